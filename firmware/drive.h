/* Converts a command to motor duties and a servo pulse. */
#pragma once

#include "protocol.h"

struct drive {
    int16_t duty[4]; /* from -255 to 255, forwards positive */
    uint16_t servo;  /* µs */
};

/* A stop brakes in a straight line, as the guard expects. */
struct drive drive_for(const struct frame *command);
