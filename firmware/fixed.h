/* Fixed-point arithmetic for the forces. A number without a stated unit is in units of 1 / ONE. */
#pragma once

#include <stdint.h>

enum { ONE = 16384, HALF_TURN_MRAD = 3142 };

struct vector {
    int32_t x, y;
};

struct polar {
    int32_t length;     /* in sixteenths of the vector's own unit */
    struct vector unit; /* zero for a zero vector */
};

int32_t clamp(int32_t value, int32_t least, int32_t most);

/* The factor is from -2 * ONE to 2 * ONE. */
int32_t times(int32_t value, int32_t factor);

/* value * numerator / denominator, without overflow while the result and numerator * denominator fit. */
int32_t scaled(int32_t value, int32_t numerator, int32_t denominator);

int32_t from_thousandths(int32_t value);

/* e to the power of -numerator / 16 / denominator, and at most 16. */
int32_t decay(int32_t numerator, int16_t denominator);

/* The same angle from -HALF_TURN_MRAD to HALF_TURN_MRAD, given one within a turn of that. */
int16_t wrap(int16_t mrad);

struct polar polar_of(struct vector vector);

/* Adds a length along a unit vector to a sum. */
void add_along(struct vector *sum, struct vector unit, int32_t length);

struct vector unit_at(int16_t mrad);

int16_t mrad_of(struct vector unit);

/* Turns a vector anticlockwise by the angle of a unit vector. */
struct vector rotate(struct vector vector, struct vector unit);
