#include "protocol.h"

#include "config.h"

enum { START = 0x80, ANSWER_BIT = 4, LAMP_BIT = 8, CHECKED = FRAME_LENGTH - 2 };

/* CRC-14/GSM. */
static uint16_t crc_of(const uint8_t *bytes) {
    uint16_t crc = 0;
    for (uint8_t i = 0; i < CHECKED; i++) {
        crc ^= (uint16_t)bytes[i] << 6;
        for (uint8_t bit = 0; bit < 8; bit++)
            crc = ((crc << 1) ^ (crc & 0x2000 ? 0x202D : 0)) & 0x3FFF;
    }
    return crc ^ 0x3FFF;
}

static uint16_t get(const uint8_t *pair) { return (uint16_t)pair[0] << 7 | pair[1]; }

static void put(uint8_t *pair, uint16_t value) {
    pair[0] = (value >> 7) & 0x7F;
    pair[1] = value & 0x7F;
}

bool frame_read(struct frame_reader *reader, uint8_t byte, struct frame *frame) {
    if (byte & START)
        reader->count = 0;
    else if (reader->count == 0)
        return false;

    const uint8_t *bytes = reader->bytes;
    reader->bytes[reader->count++] = byte;
    if (reader->count < FRAME_LENGTH)
        return false;
    reader->count = 0;
    if (crc_of(bytes) != get(&bytes[CHECKED]))
        return false;

    *frame = (struct frame){.address = bytes[0] & ~START,
                            .kind = (bytes[1] & 3) | (bytes[1] >> 4 << 2),
                            .sequence = bytes[2],
                            .wants_answer = bytes[1] & ANSWER_BIT,
                            .lamp = bytes[1] & LAMP_BIT};
    for (uint8_t i = 0; i < 3; i++)
        frame->value[i] = (int16_t)(get(&bytes[3 + 2 * i]) ^ 0x2000) - 0x2000;
    return true;
}

void frame_write(const struct frame *frame, uint8_t bytes[FRAME_LENGTH]) {
    bytes[0] = START | frame->address;
    bytes[1] = (frame->kind & 3) | (frame->kind >> 2 << 4) | (frame->wants_answer ? ANSWER_BIT : 0) | (frame->lamp ? LAMP_BIT : 0);
    bytes[2] = frame->sequence;
    for (uint8_t i = 0; i < 3; i++)
        put(&bytes[3 + 2 * i], (uint16_t)frame->value[i]);
    put(&bytes[CHECKED], crc_of(bytes));
}

void receiver_take(struct receiver *receiver, const struct frame *frame, uint16_t now) {
    if (frame->kind >= ANSWER || (frame->address != ADDRESS && frame->address != EVERYONE))
        return;

    /* After a time-out any other sequence number is accepted, as the host may have restarted. A stop is always obeyed. */
    uint8_t ahead = (frame->sequence - receiver->sequence) & 0x7F;
    bool is_new = !receiver->has_sequence || (ahead != 0 && (ahead < 64 || !receiver->is_live));
    if (is_new && frame->address == ADDRESS) {
        *receiver = (struct receiver){*frame, now, frame->sequence, .has_sequence = true, .is_live = true};
        if (frame->kind != (STEERED ? STEER : TWIST))
            receiver->acting.kind = STOP;
    } else if (frame->kind == STOP) {
        receiver->acting.kind = STOP;
    }
}

void receiver_expire(struct receiver *receiver, uint16_t now) {
    if ((uint16_t)(now - receiver->heard_at) < TIMEOUT_MS)
        return;
    receiver->acting = (struct frame){.kind = STOP};
    receiver->is_live = false;
}
