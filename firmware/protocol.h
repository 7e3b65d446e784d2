/* The car protocol: the frame format, and which frames a car obeys. docs/car-protocol.md specifies it. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { FRAME_LENGTH = 11, EVERYONE = 127, FIRMWARE_VERSION = 2 };

/* The later kinds end in the two bits of ANSWER, so firmware of version 1 ignores them. */
enum kind { STOP, TWIST, STEER, ANSWER, POSE = 7, LIMITS = 11, SETTINGS = 15, CHOICE = 19, RANGES = 23 };

struct frame {
    uint8_t address;
    uint8_t kind;
    uint8_t sequence;
    bool wants_answer;
    bool lamp;
    int16_t value[3];
};

struct frame_reader {
    uint8_t bytes[FRAME_LENGTH];
    uint8_t count;
};

struct receiver {
    struct frame acting;
    uint16_t heard_at; /* ms */
    uint8_t sequence;
    bool has_sequence;
    bool is_live; /* false until the first command, and after a time-out */
};

/* Takes the next byte. True if it ends a frame that passes its check, whose bytes then stay in the reader. */
bool frame_read(struct frame_reader *reader, uint8_t byte, struct frame *frame);

void frame_write(const struct frame *frame, uint8_t bytes[FRAME_LENGTH]);

/* Handles a received frame. One for another car is ignored. */
void receiver_take(struct receiver *receiver, const struct frame *frame, uint16_t now);

/* Stops the car if its command has timed out. The clock wraps, so call this at least once a minute. */
void receiver_expire(struct receiver *receiver, uint16_t now);
