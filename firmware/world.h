/* What an onboard car knows: the poses and the settings that the host broadcasts. docs/onboard.md specifies them. */
#pragma once

#include "protocol.h"

enum { MOST_BODIES = 13, SETTING_FRAMES = 9, MM_PER_POSITION = 2, MM_PER_RADIUS = 10 };

enum model { FLOCK, STAY_WITHIN, SOCIAL_FORCE };

struct pose {
    int16_t x, y, radius; /* mm */
    int16_t heading;      /* mrad */
    uint16_t heard_at;    /* ms */
    bool is_known;
};

/* Three to a frame, in the order of the host's OnboardSettings. Bodies count from 0, and -1 is none.
 * Numbers are thousandths of SI units, unless stated. */
struct settings {
    int16_t self, heading, speed;
    int16_t goal_x, goal_y, has_goal;     /* as positions */
    int16_t peers, max_speed, max_accel;  /* a bit for each body; max_accel is in hundredths */
    int16_t half_width, half_height, max_steering; /* the arena, as positions; 0 for none */
    int16_t kp, ki, kd;
    int16_t cars, leader, predator; /* the cars are the first bodies */
    int16_t model;
    union {
        struct {
            int16_t strength /* hundredths */, balance, scale, fear, brakes;
        } flock;
        struct {
            int16_t turn_at, centre_x, centre_y; /* as positions */
        } stay_within;
        struct {
            int16_t strength /* hundredths */, relaxation, falloff, wall_falloff, turn, slow_within, range, unused;
        } social_force;
    };
};

struct world {
    struct pose bodies[MOST_BODIES];
    union {
        struct settings settings;
        int16_t setting_frames[SETTING_FRAMES][3];
    };
    uint16_t settings_heard; /* a bit for each frame */
    uint16_t settings_heard_at;
    uint8_t settings_model; /* the one that those frames named */
};

/* Keeps a pose or a setting, and ignores any other frame. */
void world_take(struct world *world, const struct frame *frame, uint16_t now);

/* Forgets what has not been repeated. The clock wraps, so call this at least once a minute. */
void world_expire(struct world *world, uint16_t now);

/* The pose of a body, or NULL if it is not known. */
const struct pose *world_find(const struct world *world, int16_t body);

/* Whether the car has all that it needs to work out its own command. */
bool world_is_complete(const struct world *world);
