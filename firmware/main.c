/* The main loop: obeys the newest command until it times out, answers when asked, and in a chain forwards other frames. */
#include <string.h>

#include "board.h"
#include "config.h"
#include "onboard.h"
#include "wheel.h"
#include "xbee.h"

_Static_assert(ADDRESS >= 1 && ADDRESS < EVERYONE, "ADDRESS must be from 1 to 126");
_Static_assert(RADIO_MODE >= 0 && RADIO_MODE <= 2, "RADIO_MODE must be 0, 1 or 2");
_Static_assert(!ONBOARD || (ENCODER_COUNTS_PER_METRE && RADIO_MODE), "ONBOARD needs encoders and an API mode");
_Static_assert(RANGE_FULL_SCALE >= 0 && RANGE_FULL_SCALE <= 8191, "RANGE_FULL_SCALE must be from 0 to 8191");

enum { IS_CHAINED = RADIO_MODE == 0, IN_USE_MS = 5000, RANGE_PERIOD_MS = 10, REPORT_SLOT_MS = 4 };

static struct xbee_reader packet;
static struct frame_reader frames;
static struct receiver receiver;

/* Latched, so that a bump between two requests for an answer is still reported. */
static bool was_bumped;

/* Whether a controller has driven it, or has lit its lamp, within IN_USE_MS. */
static bool is_in_use;

static void note_use(const struct frame *command) {
    static uint16_t used_at;
    if (command->kind != STOP || command->lamp) {
        is_in_use = true;
        used_at = board_milliseconds();
    } else if ((uint16_t)(board_milliseconds() - used_at) >= IN_USE_MS) {
        is_in_use = false;
    }
}

/* In mm: ahead, and behind. */
static int16_t ranges[2];

static void read_ranges(void) {
    static uint16_t read_at;
    if ((uint16_t)(board_milliseconds() - read_at) < RANGE_PERIOD_MS)
        return;
    read_at = board_milliseconds();
    ranges[0] = board_range(false);
    ranges[1] = board_range(true);
}

static bool is_blocked(const struct frame *command) {
    return RANGE_FULL_SCALE && command->value[0] != 0 && ranges[command->value[0] < 0] < RANGE_STOP_MM;
}

/* A frame as it is written to the radio. */
struct reply {
    uint8_t wire[XBEE_LONGEST_REPLY], length;
};

static void prepare(struct reply *reply, const struct frame *frame) {
    uint8_t bytes[FRAME_LENGTH];
    frame_write(frame, IS_CHAINED ? reply->wire : bytes);
    reply->length = IS_CHAINED ? FRAME_LENGTH : xbee_reply(&packet, bytes, reply->wire);
}

static void send(const struct frame *frame) {
    struct reply reply;
    prepare(&reply, frame);
    board_send(reply.wire, reply.length);
}

static void answer(const struct frame *question) {
    int16_t status = was_bumped | STEERED << 1 | is_in_use << 2 | FIRMWARE_VERSION << 3 | ONBOARD << 10;
    send(&(struct frame){ADDRESS, ANSWER, question->sequence, .value = {board_battery(), status, TIMEOUT_MS}});
    if (RANGE_FULL_SCALE)
        send(&(struct frame){ADDRESS, RANGES, question->sequence, .value = {ranges[0], ranges[1]}});
    was_bumped = false;
}

static struct world world;

/* Every car gets its limits at the same moment, so each reports in its own time slot. */
static struct reply report;
static uint16_t report_due;

static void choose(struct frame *frame, uint16_t now) {
    enum choice choice = onboard_choose(&world, &receiver.acting, now - receiver.heard_at, frame);
    board_send(report.wire, report.length);
    prepare(&report, &(struct frame){ADDRESS, CHOICE, frame->sequence, .value = {frame->value[0], frame->value[1], choice}});
    report_due = board_milliseconds() + REPORT_SLOT_MS * (ADDRESS % 8);
}

static void tend_onboard(void) {
    static uint16_t tended_at;
    uint16_t now = board_milliseconds();
    if (now == tended_at)
        return;
    tended_at = now;
    world_expire(&world, now);
    if (report.length > 0 && (int16_t)(now - report_due) >= 0) {
        board_send(report.wire, report.length);
        report.length = 0;
    }
}

static void read_frames(uint8_t byte) {
    struct frame frame;
    if (!frame_read(&frames, byte, &frame))
        return;

    uint16_t now = board_milliseconds();
    if (ONBOARD) {
        world_take(&world, &frame, now);
        if (frame.kind == LIMITS && frame.address == ADDRESS)
            choose(&frame, now);
    }
    receiver_take(&receiver, &frame, now);
    if (frame.address == ADDRESS && frame.wants_answer)
        answer(&frame);
    else if (frame.address != ADDRESS && IS_CHAINED)
        board_send(frames.bytes, FRAME_LENGTH);
}

static void read_packets(uint8_t byte) {
    for (uint8_t i = xbee_read(&packet, byte); i > 0 && i < packet.length; i++)
        read_frames(packet.body[i]);
}

#if ENCODER_COUNTS_PER_METRE
enum { WHEELS = STEERED ? 1 : 4 };

static struct wheel wheels[WHEELS];
static struct drive outputs = {.servo = SERVO_CENTRE};

static void drive_wheels(void) {
    for (uint8_t i = 0; i < WHEELS; i++)
        outputs.duty[i] = wheel_duty(&wheels[i]);
    board_drive(&outputs);
}

/* A new command, and so a stop, reaches the motors without waiting for the next period. */
static void obey(const struct drive *drive) {
    for (uint8_t i = 0; i < WHEELS; i++)
        wheel_command(&wheels[i], drive->speed[i]);
    outputs.servo = drive->servo;
    drive_wheels();
}

static void regulate(void) {
    static uint16_t updated_at;
    if ((uint16_t)(board_milliseconds() - updated_at) < WHEEL_PERIOD_MS)
        return;
    updated_at += WHEEL_PERIOD_MS;
    for (uint8_t i = 0; i < WHEELS; i++)
        wheel_update(&wheels[i], board_take_counts(i));
    drive_wheels();
}
#else
static void obey(const struct drive *drive) { board_drive(drive); }

static void regulate(void) {}
#endif

int main(void) {
    board_start();
    for (struct frame driven = {.kind = STOP};; board_idle()) {
        uint8_t byte;
        if (board_receive(&byte))
            (IS_CHAINED ? read_frames : read_packets)(byte);
        receiver_expire(&receiver, board_milliseconds());
        if (ONBOARD)
            tend_onboard();
        if (RANGE_FULL_SCALE)
            read_ranges();

        struct frame wanted = receiver.acting;
        note_use(&wanted);
        if (board_is_bumped()) {
            was_bumped = true;
            wanted.kind = STOP;
        }
        if (is_blocked(&wanted))
            wanted.kind = STOP;

        /* Computing the motor outputs takes as long as receiving a byte, so it is done only when the command changes. */
        if (memcmp(&wanted, &driven, sizeof wanted) != 0) {
            struct drive drive = drive_for(&wanted);
            obey(&drive);
            board_lamp(wanted.lamp);
            driven = wanted;
        }
        regulate();
    }
}
