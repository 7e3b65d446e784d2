#include "fixed.h"

#include <stdbool.h>
#include <stdlib.h>

int32_t clamp(int32_t value, int32_t least, int32_t most) { return value < least ? least : value > most ? most : value; }

int32_t times(int32_t value, int32_t factor) { return (value >> 14) * factor + (((value & (ONE - 1)) * factor + ONE / 2) >> 14); }

int32_t scaled(int32_t value, int32_t numerator, int32_t denominator) {
    ldiv_t parts = ldiv(value, denominator);
    return parts.quot * numerator + parts.rem * numerator / denominator;
}

int32_t from_thousandths(int32_t value) { return value * (ONE / 8) / (1000 / 8); }

int32_t decay(int32_t numerator, int16_t denominator) {
    /* As a power of a half: a shift for the whole part, and a cubic for the rest. 1477 is ONE / 16 / ln 2. */
    int32_t halvings = clamp(scaled(numerator, 1477, denominator), -4L * ONE, 20L * ONE) + 4L * ONE;
    int32_t rest = halvings & (ONE - 1);
    return (ONE - times(rest, 11336 - times(rest, 3801 - times(rest, 657)))) << 4 >> (uint8_t)(halvings >> 14);
}

int16_t wrap(int16_t mrad) { return mrad > HALF_TURN_MRAD ? mrad - 6283 : mrad < -HALF_TURN_MRAD ? mrad + 6283 : mrad; }

static uint16_t square_root(uint32_t square) {
    uint16_t root = 0;
    for (uint16_t bit = 0x8000; bit != 0; bit >>= 1) {
        uint16_t guess = root | bit;
        if ((uint32_t)guess * guess <= square)
            root = guess;
    }
    return root;
}

struct polar polar_of(struct vector vector) {
    uint32_t bits = labs(vector.x) | labs(vector.y);
    if (bits == 0)
        return (struct polar){0, {0, 0}};

    /* The longer side is brought to 15 bits, so that short and long vectors are equally precise. */
    int8_t shift = 4;
    for (; bits >= 2UL * ONE; bits >>= 1, shift++)
        vector = (struct vector){vector.x / 2, vector.y / 2};
    for (; bits < ONE; bits <<= 1, shift--)
        vector = (struct vector){vector.x * 2, vector.y * 2};
    int32_t root = square_root(vector.x * vector.x + vector.y * vector.y);
    return (struct polar){shift < 0 ? root >> -shift : root << shift, {vector.x * ONE / root, vector.y * ONE / root}};
}

void add_along(struct vector *sum, struct vector unit, int32_t length) {
    sum->x += times(length, unit.x);
    sum->y += times(length, unit.y);
}

/* CORDIC, for the right half of the plane: turns the vector by an angle in eighths of a mrad, or else onto the x axis.
 * It grows by 1.647. Gives the angle less the turn. */
static int16_t turn(struct vector *vector, int16_t angle, bool onto_axis) {
    static const int16_t STEPS[] = {6283, 3709, 1960, 995, 499, 250, 125, 62, 31, 16, 8, 4, 2};
    for (uint8_t i = 0; i < sizeof STEPS / sizeof *STEPS; i++) {
        int16_t x = vector->x, y = vector->y;
        bool is_left = onto_axis ? y < 0 : angle > 0;
        *vector = is_left ? (struct vector){x - (y >> i), y + (x >> i)} : (struct vector){x + (y >> i), y - (x >> i)};
        angle -= is_left ? STEPS[i] : -STEPS[i];
    }
    return angle;
}

struct vector unit_at(int16_t mrad) {
    bool is_behind = abs(mrad) > HALF_TURN_MRAD / 2;
    struct vector unit = {ONE / 1.64676, 0};
    turn(&unit, 8 * (is_behind ? wrap(mrad + HALF_TURN_MRAD) : mrad), false);
    return is_behind ? (struct vector){-unit.x, -unit.y} : unit;
}

int16_t mrad_of(struct vector unit) {
    bool is_behind = unit.x < 0;
    if (is_behind)
        unit = (struct vector){-unit.x, -unit.y};
    return wrap(turn(&unit, 0, true) / 8 + (is_behind ? HALF_TURN_MRAD : 0));
}

struct vector rotate(struct vector vector, struct vector unit) {
    return (struct vector){times(vector.x, unit.x) - times(vector.y, unit.y), times(vector.x, unit.y) + times(vector.y, unit.x)};
}
