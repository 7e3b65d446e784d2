/* From a command to what the motors and the servo are to do. */
#pragma once

#include "protocol.h"

struct drive {
    int16_t duty[4]; /* from -255 to 255, forwards positive */
    uint16_t servo;  /* µs */
};

/* A stop brakes in a straight line, as the guard expects. */
struct drive drive_for(const struct frame *command);
