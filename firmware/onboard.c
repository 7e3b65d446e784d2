#include "onboard.h"

#include <stdlib.h>

#include "config.h"
#include "forces.h"

/* As in the host's VelocityController, Pid and CarFrameMapper, in thousandths. */
enum { LOOK_AHEAD = 300, STEERING_SLOWDOWN = 400, MAX_INTEGRAL = 500, MAX_TURN_RATE = 500 };

enum { HEADING_GAIN = 2, THOUSANDTHS_PER_MARGIN = 10 };

/* The tests read it from the chip's memory. */
static struct intent last_intent;

static struct vector at_most(struct vector vector, int32_t length) {
    struct polar polar = polar_of(vector);
    struct vector capped = {0, 0};
    add_along(&capped, polar.unit, length);
    return polar.length / 16 > length ? capped : vector;
}

/* In m/s, in the room's frame. */
static struct vector velocity_for(const struct intent *intent, const struct settings *settings, struct vector velocity, uint16_t elapsed) {
    if (intent->kind == ACCELERATION) {
        struct vector acceleration = at_most(intent->value, from_thousandths(10L * settings->max_accel));
        int32_t seconds = from_thousandths(STEERED ? LOOK_AHEAD : elapsed);
        velocity = (struct vector){velocity.x + times(acceleration.x, seconds), velocity.y + times(acceleration.y, seconds)};
    } else if (intent->kind == COURSE) {
        velocity = (struct vector){0, 0};
        add_along(&velocity, polar_of(intent->value).unit, from_thousandths(intent->speed));
    } else {
        velocity = intent->value;
    }
    return at_most(velocity, from_thousandths(settings->max_speed));
}

/* A PID controller on the heading's error, in mrad. It starts afresh after a stop. */
static int16_t steering_for(int16_t error, const struct settings *settings, uint16_t elapsed, bool was_stopped) {
    static int32_t integral; /* mrad ms */
    static int16_t before;
    integral = clamp((was_stopped ? 0 : integral) + (int32_t)error * elapsed, -1000L * MAX_INTEGRAL, 1000L * MAX_INTEGRAL);
    int32_t damping = was_stopped ? 0 : (int32_t)settings->kd * wrap(error - before) / elapsed;
    before = error;
    int32_t steering = ((int32_t)settings->kp * error + settings->ki * (integral / 1000)) / 1000 + damping;
    return clamp(steering, -settings->max_steering, settings->max_steering);
}

/* Fills in the three values of a command. False if the car has no behaviour of its own. */
static bool wish(const struct world *world, const struct frame *before, uint16_t elapsed, int16_t command[3]) {
    const struct settings *settings = &world->settings;
    int16_t heading = world_find(world, settings->self)->heading;
    struct vector forwards = unit_at(heading), velocity = {0, 0};
    if (before->kind != STOP)
        velocity = rotate((struct vector){from_thousandths(before->value[0]), STEERED ? 0 : from_thousandths(before->value[1])}, forwards);
    forces_decide(world, velocity, &last_intent);
    if (last_intent.kind == NO_INTENT)
        return false;

    velocity = velocity_for(&last_intent, settings, velocity, elapsed);
    if (STEERED) {
        struct polar course = polar_of(last_intent.kind == COURSE ? last_intent.value : velocity);
        command[1] = steering_for(course.length == 0 ? 0 : wrap(mrad_of(course.unit) - heading), settings, elapsed, before->kind == STOP);
        command[0] = times(polar_of(velocity).length / 16, 1000 - (int32_t)STEERING_SLOWDOWN * abs(command[1]) / 1000);
    } else {
        velocity = rotate(velocity, (struct vector){forwards.x, -forwards.y});
        command[0] = times(velocity.x, 1000);
        command[1] = times(velocity.y, 1000);
        command[2] = clamp(HEADING_GAIN * wrap(settings->heading - heading), -MAX_TURN_RATE, MAX_TURN_RATE);
    }
    return true;
}

enum choice onboard_choose(const struct world *world, const struct frame *before, uint16_t elapsed, struct frame *frame) {
    uint8_t margins[2] = {frame->value[2] >> 7 & 0x7F, frame->value[2] & 0x7F};
    int16_t wished[3] = {0};
    frame->kind = STEERED ? STEER : TWIST;
    frame->value[2] = 0;
    if (!world_is_complete(world) || !wish(world, before, clamp(elapsed, 1, TIMEOUT_MS), wished))
        return HOSTS;

    for (uint8_t i = 0; i < 2; i++) {
        int16_t margin = margins[i] * THOUSANDTHS_PER_MARGIN;
        frame->value[i] = clamp(wished[i], frame->value[i] - margin, frame->value[i] + margin);
    }
    frame->value[2] = wished[2];
    return frame->value[0] == wished[0] && frame->value[1] == wished[1] ? OWN : CLAMPED;
}
