/* The behaviours that a car can run by itself. Each is the host's class of the same name, in fixed point. */
#pragma once

#include "fixed.h"
#include "world.h"

enum intent_kind { NO_INTENT, VELOCITY, ACCELERATION, COURSE };

struct intent {
    struct vector value; /* in the room's frame and SI units; for a course only its direction counts */
    int32_t speed;       /* mm/s, for a course */
    uint8_t kind;
};

/* The world must be complete. The velocity is the car's own, in m/s. There is no intent for a model that it does not know. */
void forces_decide(const struct world *world, struct vector velocity, struct intent *intent);
