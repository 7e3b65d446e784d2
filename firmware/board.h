/* The hardware interface. Only board.c is specific to the ATmega328P. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "drive.h"

/* Leaves the motors stopped. */
void board_start(void);

/* Sleeps until something happens, for at most a millisecond. If this is not called for 30 ms, the chip resets. */
void board_idle(void);

uint16_t board_milliseconds(void);

bool board_receive(uint8_t *byte);

/* Queues all of the bytes, or none. */
void board_send(const uint8_t *bytes, uint8_t count);

void board_drive(const struct drive *drive);

/* The counts of a motor's encoder since the last call, modulo 256. Only for a car with encoders. */
uint8_t board_take_counts(uint8_t motor);

void board_lamp(bool on);

/* From the first touch of the bump switch, which cuts the motors by itself, until it has been free for BUMP_HOLD_MS. */
bool board_is_bumped(void);

/* In hundredths of a volt. */
int16_t board_battery(void);

/* In mm. Only for a car with range sensors. */
int16_t board_range(bool behind);
