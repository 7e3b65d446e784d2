#include "board.h"

#include "config.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <stdlib.h>
#include <util/atomic.h>
#include <util/setbaud.h>

/* A pin macro expands to two arguments, the port and the bit, so these need a second level of macros. */
#define SET(pin, high) SET_BIT(PORT, pin, high)
#define MAKE_OUTPUT(pin) SET_BIT(DDR, pin, true)
#define IS_HIGH(pin) READ_BIT(pin)
#define SET_BIT(kind, port, bit, high) ((high) ? (kind##port |= _BV(bit)) : (kind##port &= ~_BV(bit)))
#define READ_BIT(port, bit) bit_is_set(PIN##port, bit)

/* Timer 1 runs at an eighth of the CPU clock. */
#define COUNTS_IN(microseconds) ((uint32_t)(microseconds) * (F_CPU / 8000) / 1000)

enum { RING = 128 };

struct ring {
    uint8_t bytes[RING];
    uint8_t in, out; /* free-running counters, which wrap */
};

static volatile struct ring received, to_send;
static volatile uint16_t milliseconds;

/* Set by the bump switch's interrupt, and kept until the switch has been free for BUMP_HOLD_MS. */
static volatile bool is_bumped;
static volatile uint16_t bumped_at;

static uint8_t held(const volatile struct ring *ring) { return ring->in - ring->out; }

static void push(volatile struct ring *ring, uint8_t byte) {
    ring->bytes[ring->in % RING] = byte;
    ring->in++;
}

static uint8_t pop(volatile struct ring *ring) {
    uint8_t byte = ring->bytes[ring->out % RING];
    ring->out++;
    return byte;
}

ISR(TIMER2_COMPA_vect) { milliseconds++; }

static void cut_motors(void) {
    OCR0A = 0;
    OCR0B = 0;
    OCR1B = 0;
    if (!STEERED)
        OCR1A = 0;
}

ISR(INT0_vect) {
    cut_motors();
    is_bumped = true;
    bumped_at = milliseconds;
}

ISR(USART_RX_vect) {
    uint8_t byte = UDR0;
    if (held(&received) < RING)
        push(&received, byte);
}

ISR(USART_UDRE_vect) {
    if (held(&to_send) > 0)
        UDR0 = pop(&to_send);
    else
        UCSR0B &= ~_BV(UDRIE0);
}

#if ENCODER_COUNTS_PER_METRE
enum { ENCODER_PINS = _BV(ENCODER_0) | (STEERED ? 0 : _BV(ENCODER_1) | _BV(ENCODER_2) | _BV(ENCODER_3)) };

static volatile uint8_t edges[4]; /* free-running counters, which wrap */

/* This has priority over the UART's interrupts, so it only counts. */
ISR(PCINT1_vect) {
    static uint8_t before = ENCODER_PINS;
    uint8_t levels = PINC & ENCODER_PINS, changed = levels ^ before;
    before = levels;
    if (changed & _BV(ENCODER_0))
        edges[0]++;
    if (changed & _BV(ENCODER_1))
        edges[1]++;
    if (changed & _BV(ENCODER_2))
        edges[2]++;
    if (changed & _BV(ENCODER_3))
        edges[3]++;
}

uint8_t board_take_counts(uint8_t motor) {
    static uint8_t taken[4];
    uint8_t counts = edges[motor] - taken[motor];
    taken[motor] += counts;
    return counts;
}

/* The pull-ups keep the pin of an unplugged encoder from floating. */
static void start_encoders(void) {
    PORTC |= ENCODER_PINS;
    PCMSK1 = ENCODER_PINS;
    PCICR = _BV(PCIE1);
}
#else
static void start_encoders(void) {}
#endif

/* The motors' PWM is phase-correct, because only that stays low at a duty of zero. */
static void start_motors(void) {
    TCCR0A = _BV(COM0A1) | _BV(COM0B1) | _BV(WGM00);
    TCCR0B = _BV(CS01);
    if (STEERED) {
        TCCR1A = _BV(COM1A1) | _BV(WGM11);
        TCCR1B = _BV(WGM13) | _BV(WGM12);
        ICR1 = COUNTS_IN(20000) - 1;
        OCR1A = COUNTS_IN(SERVO_CENTRE);
    } else {
        TCCR1A = _BV(COM1A1) | _BV(COM1B1) | _BV(WGM10);
    }
    TCCR1B |= _BV(CS11);
    DDRD |= _BV(PD5) | _BV(PD6);
    DDRB |= _BV(PB1) | _BV(PB2);
    MAKE_OUTPUT(DIRECTION_0);
    MAKE_OUTPUT(DIRECTION_1);
    MAKE_OUTPUT(DIRECTION_2);
    MAKE_OUTPUT(DIRECTION_3);
}

void board_start(void) {
    MCUSR = 0;
    wdt_enable(WDTO_30MS);
    start_motors();
    start_encoders();
    MAKE_OUTPUT(LAMP);
    SET(BUMP_SWITCH, true); /* its pull-up */
    EICRA = _BV(ISC01);     /* on a falling edge */
    EIMSK = _BV(INT0);

    TCCR2A = _BV(WGM21);
    TCCR2B = _BV(CS22);
    OCR2A = F_CPU / 64 / 1000 - 1;
    TIMSK2 = _BV(OCIE2A);

    UCSR0A = USE_2X ? _BV(U2X0) : 0;
    UBRR0 = UBRR_VALUE;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);

    ADCSRA = _BV(ADEN) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0);
    sei();
}

void board_idle(void) {
    wdt_reset();
    if (held(&received) == 0)
        sleep_mode();
}

uint16_t board_milliseconds(void) {
    uint16_t now;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { now = milliseconds; }
    return now;
}

bool board_receive(uint8_t *byte) {
    if (held(&received) == 0)
        return false;
    *byte = pop(&received);
    return true;
}

void board_send(const uint8_t *bytes, uint8_t count) {
    if (count > RING - held(&to_send))
        return;
    for (uint8_t i = 0; i < count; i++)
        push(&to_send, bytes[i]);
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { UCSR0B |= _BV(UDRIE0); }
}

static bool runs_backwards(const struct drive *drive, uint8_t motor) {
    return (drive->duty[motor] < 0) != ((REVERSED >> motor) & 1);
}

void board_drive(const struct drive *drive) {
    SET(DIRECTION_0, runs_backwards(drive, 0));
    SET(DIRECTION_1, runs_backwards(drive, 1));
    SET(DIRECTION_2, runs_backwards(drive, 2));
    SET(DIRECTION_3, runs_backwards(drive, 3));
    uint16_t third = STEERED ? COUNTS_IN(drive->servo) : (uint16_t)abs(drive->duty[2]);

    /* A bump may have come since this command was chosen. */
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        if (!is_bumped) {
            OCR0A = abs(drive->duty[0]);
            OCR0B = abs(drive->duty[1]);
            OCR1B = abs(drive->duty[3]);
        }
        if (!is_bumped || STEERED)
            OCR1A = third;
    }
}

void board_lamp(bool on) { SET(LAMP, on); }

bool board_is_bumped(void) {
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE) {
        if (!IS_HIGH(BUMP_SWITCH)) {
            cut_motors();
            is_bumped = true;
            bumped_at = milliseconds;
        } else if ((uint16_t)(milliseconds - bumped_at) >= BUMP_HOLD_MS) {
            is_bumped = false;
        }
    }
    return is_bumped;
}

static uint16_t measure(uint8_t channel, uint16_t full_scale) {
    ADMUX = _BV(REFS0) | channel;
    ADCSRA |= _BV(ADSC);
    loop_until_bit_is_clear(ADCSRA, ADSC);
    return (uint32_t)ADC * full_scale / 1023;
}

int16_t board_battery(void) { return measure(0, BATTERY_FULL_SCALE); }

int16_t board_range(bool behind) { return measure(behind ? 7 : 6, RANGE_FULL_SCALE); }
