#include "forces.h"

#include <stddef.h>

#include "config.h"

/* In mm. */
enum { PREDATOR_RANGE = 1200, STOP_GAP = 50, BRAKE_RAMP_LENGTH = 250, WALL_ZONE = 150 };

enum { WALLS = 4, MECANUM_GAIN = 2, BRAKE_CONE_COSINE = ONE / 2 };

static const struct vector OFF_WALL[WALLS] = {{ONE, 0}, {-ONE, 0}, {0, ONE}, {0, -ONE}};

static struct polar towards(const struct pose *self, int32_t x, int32_t y) { return polar_of((struct vector){x - self->x, y - self->y}); }

/* In sixteenths of a mm, as is the next. */
static int32_t gap_to(const struct pose *self, const struct pose *other, struct polar offset) {
    return offset.length - 16L * (self->radius + other->radius);
}

static int32_t gap_to_wall(const struct settings *settings, const struct pose *self, uint8_t wall) {
    int32_t half = wall < 2 ? settings->half_width : settings->half_height, place = wall < 2 ? self->x : self->y;
    return 16 * (half * MM_PER_POSITION + (wall % 2 ? -place : place) - self->radius);
}

/* NULL for the car itself, the leader and the predator, which are no obstacles. */
static const struct pose *neighbour(const struct world *world, int16_t body) {
    const struct settings *settings = &world->settings;
    return body == settings->self || body == settings->leader || body == settings->predator ? NULL : world_find(world, body);
}

static struct vector weighted(struct vector sum, int32_t numerator, int32_t denominator) {
    return (struct vector){scaled(sum.x, numerator, denominator), scaled(sum.y, numerator, denominator)};
}

static int32_t pull_at(int32_t distance, int16_t scale, int32_t balance) { return ONE - 16L * scale * ONE / (distance + 16L * scale) - balance; }

static int32_t fear_at(int32_t distance) { return distance >= 16 * PREDATOR_RANGE ? 0 : ONE - distance * (ONE / 16) / PREDATOR_RANGE; }

static struct intent flock(const struct world *world, const struct pose *self) {
    const struct settings *settings = &world->settings;
    struct vector heading = unit_at(self->heading), pull = {0, 0}, fear = {0, 0};
    int32_t balance = from_thousandths(settings->flock.balance), nearest_ahead = 16 * (STOP_GAP + BRAKE_RAMP_LENGTH);
    for (int16_t body = 0; body < MOST_BODIES; body++) {
        const struct pose *other = body == settings->self ? NULL : world_find(world, body);
        if (other == NULL)
            continue;

        struct polar offset = towards(self, other->x, other->y);
        if (body == settings->leader || settings->peers >> body & 1)
            add_along(&pull, offset.unit, pull_at(offset.length, settings->flock.scale, balance));
        else
            add_along(&fear, offset.unit, -fear_at(offset.length - (body == settings->predator ? 0 : 16L * other->radius)));

        if (settings->flock.brakes && body < settings->cars && times(offset.unit.x, heading.x) + times(offset.unit.y, heading.y) >= BRAKE_CONE_COSINE)
            nearest_ahead = clamp(gap_to(self, other, offset), 16 * STOP_GAP, nearest_ahead);
    }

    pull = weighted(pull, settings->flock.strength, 100);
    fear = weighted(fear, settings->flock.fear, 1000);
    pull = (struct vector){pull.x + fear.x, pull.y + fear.y};
    if (STEERED) {
        int32_t speed = settings->speed * (nearest_ahead - 16 * STOP_GAP) / (16 * BRAKE_RAMP_LENGTH);
        return (struct intent){pull.x == 0 && pull.y == 0 ? heading : pull, speed, COURSE};
    }

    struct vector velocity = {MECANUM_GAIN * pull.x, MECANUM_GAIN * pull.y};
    for (uint8_t wall = 0; wall < WALLS && settings->half_width > 0; wall++) {
        int32_t depth = 16 * WALL_ZONE - gap_to_wall(settings, self, wall);
        if (depth > 0)
            add_along(&velocity, OFF_WALL[wall], depth * (ONE / 16) / WALL_ZONE);
    }
    return (struct intent){velocity, 0, VELOCITY};
}

static struct intent stay_within(const struct settings *settings, const struct pose *self, struct vector velocity) {
    struct polar centre = towards(self, settings->stay_within.centre_x * MM_PER_POSITION, settings->stay_within.centre_y * MM_PER_POSITION);
    struct vector straight_on = STEERED || (velocity.x == 0 && velocity.y == 0) ? unit_at(self->heading) : velocity;
    bool is_outside = centre.length > 16L * MM_PER_POSITION * settings->stay_within.turn_at;
    return (struct intent){is_outside ? centre.unit : straight_on, settings->speed, COURSE};
}

static struct intent social_force(const struct world *world, const struct pose *self, struct vector velocity) {
    const struct settings *settings = &world->settings;
    struct vector push = {0, 0}, lack = {-velocity.x, -velocity.y};
    for (int16_t body = 0; body < MOST_BODIES; body++) {
        const struct pose *other = neighbour(world, body);
        if (other == NULL)
            continue;

        struct polar offset = towards(self, other->x, other->y);
        int32_t gap = gap_to(self, other, offset);
        if (gap <= 16L * settings->social_force.range)
            add_along(&push, offset.unit, -decay(gap, settings->social_force.falloff));
    }

    push = rotate(push, (struct vector){ONE, from_thousandths(settings->social_force.turn)});
    for (uint8_t wall = 0; wall < WALLS && settings->half_width > 0; wall++)
        add_along(&push, OFF_WALL[wall], decay(gap_to_wall(settings, self, wall), settings->social_force.wall_falloff));

    if (settings->has_goal) {
        struct polar goal = towards(self, settings->goal_x * MM_PER_POSITION, settings->goal_y * MM_PER_POSITION);
        int32_t speed = from_thousandths(settings->speed), slow_within = settings->social_force.slow_within;
        add_along(&lack, goal.unit, goal.length >= 16 * slow_within ? speed : times(speed, goal.length * (ONE / 16) / slow_within));
    }

    push = weighted(push, settings->social_force.strength, 100);
    lack = weighted(lack, 1000, settings->social_force.relaxation);
    return (struct intent){{push.x + lack.x, push.y + lack.y}, 0, ACCELERATION};
}

void forces_decide(const struct world *world, struct vector velocity, struct intent *intent) {
    const struct pose *self = world_find(world, world->settings.self);
    switch (world->settings.model) {
    case FLOCK:
        *intent = flock(world, self);
        break;
    case STAY_WITHIN:
        *intent = stay_within(&world->settings, self, velocity);
        break;
    case SOCIAL_FORCE:
        *intent = social_force(world, self, velocity);
        break;
    default:
        intent->kind = NO_INTENT;
    }
}
