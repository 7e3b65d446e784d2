/* As much of the XBee API as a car needs: the payload of a received packet, and a packet back to its sender. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "protocol.h"

/* In bytes: a received frame with a 100-byte payload, and a reply in which every byte is escaped. */
enum { XBEE_LONGEST = 112, XBEE_LONGEST_REPLY = 2 * (18 + FRAME_LENGTH) };

struct xbee_reader {
    uint8_t body[XBEE_LONGEST];
    uint8_t length;
    uint8_t seen; /* bytes since the delimiter, itself included; 0 between frames */
    uint8_t sum;
    bool is_escaping;
};

/* Takes the next byte. If it ends a received packet, gives where the payload starts in the reader's body; otherwise 0. */
uint8_t xbee_read(struct xbee_reader *reader, uint8_t byte);

/* Wraps a frame for the sender of the packet that was just read, and gives the number of bytes. */
uint8_t xbee_reply(const struct xbee_reader *reader, const uint8_t frame[FRAME_LENGTH], uint8_t wire[XBEE_LONGEST_REPLY]);
