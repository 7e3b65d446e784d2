/* An onboard car's steering loop: from its behaviour's intent to a command within the guard's limits. */
#pragma once

#include "world.h"

/* Why a car chose its command, as it reports it. */
enum choice { OWN, CLAMPED, HOSTS };

/* Turns a frame of limits into the command that the car chooses within them.
 * It has been obeying `before` for `elapsed` ms. */
enum choice onboard_choose(const struct world *world, const struct frame *before, uint16_t elapsed, struct frame *frame);
