/* Runs compiled firmware in simavr, paced by its cycles, behind a pseudo-terminal: chain CAR.elf...
 *
 * Each car's UART feeds the next, and the last feeds the terminal. It prints "port PATH", and then a line for each event:
 *   byte CAR CYCLE VALUE                         the car's UART was given a byte
 *   drive CAR CYCLE PWM0 PWM1 PWM2 PWM3 LAMP     its outputs changed; a PWM is negative while its direction pin is high
 * On standard input, B presses every bump switch, b lets go, and the end of the input ends the run.
 *
 * chain --script FILE CAR.elf runs one car with motors, unpaced and with no terminal. It fails if the chip resets.
 * Each line of the file starts with its time in ms, in order, and the run ends at the last:
 *   MS motor WHEEL TOP_SPEED DEAD_BAND LAG       fits or changes a motor; motor.h gives the units
 *   MS encoder WHEEL COUNTS_PER_METRE STRAY      fits or changes its encoder
 *   MS send HEX                                  queues bytes for the UART
 *   MS bump PRESSED                              1 or 0
 *   MS range AHEAD BEHIND                        the range sensors' voltages, in mV
 *   MS peek ADDRESS COUNT                        prints "memory 0 CYCLE VALUE...": 32-bit numbers from there
 *   MS profile ADDRESS                           prints "call 0 CYCLE CYCLES STACK" after each call of the function there
 *   MS sync                                      prints "sync", for a caller that writes the file as the run goes
 *   MS end
 * It prints these events as well:
 *   wheels CAR CYCLE V0 V1 V2 V3                 the wheels' true speeds in mm/s, every 5 ms
 *   sent CAR CYCLE VALUE                         the car sent a byte
 *   waited CAR CYCLE CYCLES                      a received byte waited longer for its interrupt than any before it */
#define _GNU_SOURCE
#include <avr_adc.h>
#include <avr_ioport.h>
#include <avr_uart.h>
#include <fcntl.h>
#include <inttypes.h>
#include <poll.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#include "motor.h"

enum { HERTZ = 16000000, BAUD = 57600, MOST_CARS = 8, QUEUE = 4096, BATTERY_MILLIVOLTS = 2600 };

/* An encoder can change once in each step of its motor, which allows 25000 counts a second. */
enum { WHEELS = 4, MOTOR_STEP_CYCLES = 640, FIRST_ENCODER_PIN = 1, UART_RECEIVE_VECTOR = 18 };

/* Addresses in the ATmega328P's data space. */
enum { PORTB = 0x25, PORTD = 0x2B, OCR0A = 0x47, OCR0B = 0x48, OCR1A = 0x88, OCR1B = 0x8A };

static struct car {
    avr_t *avr;
    uint8_t queue[QUEUE];
    unsigned in, out;
    int outputs[5];
} cars[MOST_CARS];

static struct wheel {
    struct motor motor;
    avr_irq_t *pin;
} wheels[WHEELS];

static int car_count, terminal = -1;

static void give(struct car *car, uint8_t byte) {
    if (car->in - car->out < QUEUE)
        car->queue[car->in++ % QUEUE] = byte;
}

static void on_sent(avr_irq_t *irq, uint32_t value, void *sender) {
    (void)irq;
    struct car *next = (struct car *)sender + 1;
    uint8_t byte = value;
    if (next < cars + car_count)
        give(next, byte);
    else if (terminal < 0)
        printf("sent 0 %" PRIu64 " %d\n", cars->avr->cycle, byte);
    else if (write(terminal, &byte, 1) < 0)
        perror("write");
}

static int pwm(const uint8_t *data, int duty, int port, int bit) { return data[port] >> bit & 1 ? -duty : duty; }

/* Runs once in the time of each byte on the line. */
static avr_cycle_count_t on_byte_time(avr_t *avr, avr_cycle_count_t when, void *which) {
    struct car *car = which;
    if (car->in != car->out) {
        uint8_t byte = car->queue[car->out++ % QUEUE];
        avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), byte);
        printf("byte %td %" PRIu64 " %d\n", car - cars, avr->cycle, byte);
    }
    return when + 11 * HERTZ / BAUD; /* simavr's UART counts eleven bits to a byte */
}

/* The firmware sets its outputs one by one, so they are sampled only when it has gone to sleep. */
static void on_sleep(avr_t *avr, avr_cycle_count_t cycles) {
    (void)cycles;
    struct car *car = cars;
    while (car->avr != avr)
        car++;
    const uint8_t *data = avr->data;
    int now[5] = {pwm(data, data[OCR0A], PORTD, 7), pwm(data, data[OCR0B], PORTD, 4),
                  pwm(data, data[OCR1A] | data[OCR1A + 1] << 8, PORTB, 0), pwm(data, data[OCR1B], PORTB, 4),
                  data[PORTB] >> 5 & 1};
    if (memcmp(now, car->outputs, sizeof now) != 0)
        printf("drive %td %" PRIu64 " %d %d %d %d %d\n", car - cars, avr->cycle, now[0], now[1], now[2], now[3], now[4]);
    memcpy(car->outputs, now, sizeof now);
}

static void set_bump_switches(int pressed) {
    for (int i = 0; i < car_count; i++) {
        avr_ioport_external_t level = {.name = 'D', .mask = 1 << 2, .value = !pressed << 2};
        avr_ioctl(cars[i].avr, AVR_IOCTL_IOPORT_SET_EXTERNAL('D'), &level);
        avr_raise_irq(avr_io_getirq(cars[i].avr, AVR_IOCTL_IOPORT_GETIRQ('D'), 2), !pressed);
    }
}

static void load(struct car *car, const char *path) {
    elf_firmware_t firmware = {0};
    if (elf_read_firmware(path, &firmware) != 0)
        exit(2);
    firmware.frequency = HERTZ;
    firmware.avcc = 5000;
    avr_t *avr = car->avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr_load_firmware(avr, &firmware);
    avr->sleep = on_sleep;

    uint32_t no_console = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_sent, car);
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0), BATTERY_MILLIVOLTS);
    avr_cycle_timer_register(avr, HERTZ / 1000, on_byte_time, car);
}

/* The slave side is kept open, so that the pseudo-terminal stays valid when a client closes it. */
static void open_terminal(void) {
    struct termios raw;
    terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    int near = terminal < 0 || unlockpt(terminal) != 0 ? -1 : open(ptsname(terminal), O_RDWR | O_NOCTTY);
    if (tcgetattr(near, &raw) != 0) {
        perror("pseudo-terminal");
        exit(1);
    }
    cfmakeraw(&raw);
    tcsetattr(near, TCSANOW, &raw);
    printf("port %s\n", ptsname(terminal));
}

static int take_input(void) {
    uint8_t bytes[256];
    for (ssize_t i = 0, count = read(terminal, bytes, sizeof bytes); i < count; i++)
        give(cars, bytes[i]);

    char key;
    if (poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 0) <= 0)
        return 1;
    if (read(STDIN_FILENO, &key, 1) != 1)
        return 0;
    set_bump_switches(key == 'B');
    return 1;
}

/* The motor follows the outputs as they were last sampled. */
static avr_cycle_count_t on_motor_step(avr_t *avr, avr_cycle_count_t when, void *which) {
    (void)avr;
    struct wheel *wheel = which;
    bool level = motor_step(&wheel->motor, cars->outputs[wheel - wheels] / 255.0, (double)MOTOR_STEP_CYCLES / HERTZ);
    if (level != wheel->pin->value)
        avr_raise_irq(wheel->pin, level);
    return when + MOTOR_STEP_CYCLES;
}

static avr_cycle_count_t on_report_time(avr_t *avr, avr_cycle_count_t when, void *unused) {
    (void)unused;
    printf("wheels 0 %" PRIu64, avr->cycle);
    for (int i = 0; i < WHEELS; i++)
        printf(" %.0f", wheels[i].motor.speed * 1000);
    printf("\n");
    return when + HERTZ / 200;
}

/* simavr's UART buffers 64 bytes and the chip's only two, so an overrun shows here as a long wait, and not as a lost byte. */
static void on_receive_pending(avr_irq_t *irq, uint32_t is_pending, void *unused) {
    (void)unused;
    static avr_cycle_count_t since, longest;
    avr_cycle_count_t now = cars->avr->cycle;
    if (is_pending && !irq->value)
        since = now;
    else if (!is_pending && irq->value && now - since > longest)
        printf("waited 0 %" PRIu64 " %" PRIu64 "\n", now, longest = now - since);
}

static unsigned profiled = UINT32_MAX;

/* Call it after each instruction. Interrupts count, and the stack is the deepest so far, in bytes. */
static void profile(avr_t *avr) {
    static avr_cycle_count_t called_at;
    static unsigned caller_stack, deepest;
    unsigned stack = avr->ramend - (avr->data[R_SPL] | avr->data[R_SPH] << 8);
    if (caller_stack == 0 && avr->pc == profiled) {
        called_at = avr->cycle;
        caller_stack = stack;
    } else if (caller_stack != 0 && avr->sreg[S_I]) {
        /* The two halves of the stack pointer are written with interrupts off. */
        deepest = stack > deepest ? stack : deepest;
        if (stack < caller_stack) {
            printf("call 0 %" PRIu64 " %" PRIu64 " %u\n", avr->cycle, avr->cycle - called_at, deepest);
            caller_stack = 0;
        }
    }
}

static void peek(avr_t *avr, unsigned address, unsigned count) {
    printf("memory 0 %" PRIu64, avr->cycle);
    for (int32_t value; count-- > 0 && address + sizeof value <= avr->ramend; address += sizeof value) {
        memcpy(&value, avr->data + address, sizeof value);
        printf(" %" PRId32, value);
    }
    printf("\n");
}

static bool follow(const char *line) {
    unsigned wheel, pressed, first, second;
    int used = 0;
    double a, b, c;
    if (sscanf(line, " motor %u %lf %lf %lf", &wheel, &a, &b, &c) == 4 && wheel < WHEELS) {
        wheels[wheel].motor.top_speed = a;
        wheels[wheel].motor.dead_band = b;
        wheels[wheel].motor.lag = c;
    } else if (sscanf(line, " encoder %u %lf %lf", &wheel, &a, &b) == 3 && wheel < WHEELS) {
        wheels[wheel].motor.counts_per_metre = a;
        wheels[wheel].motor.stray_counts = b;
    } else if (sscanf(line, " bump %u", &pressed) == 1) {
        set_bump_switches(pressed != 0);
    } else if (sscanf(line, " range %u %u", &first, &second) == 2) {
        avr_raise_irq(avr_io_getirq(cars->avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC6), first);
        avr_raise_irq(avr_io_getirq(cars->avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC7), second);
    } else if (sscanf(line, " peek %u %u", &first, &second) == 2) {
        peek(cars->avr, first, second);
    } else if (sscanf(line, " profile %u", &first) == 1) {
        profiled = first;
    } else if (strncmp(line, " sync", 5) == 0) {
        printf("sync\n");
        fflush(stdout);
    } else if (strncmp(line, " send ", 6) == 0) {
        uint8_t byte;
        for (line += 6; sscanf(line, "%2hhx%n", &byte, &used) == 1; line += used)
            give(cars, byte);
    } else {
        return strncmp(line, " end", 4) == 0;
    }
    return true;
}

static int run_script(const char *path, const char *elf) {
    FILE *script = fopen(path, "r");
    if (!script) {
        perror(path);
        return 2;
    }
    car_count = 1;
    load(cars, elf);
    set_bump_switches(0);
    avr_t *avr = cars->avr;
    avr_irq_register_notify(avr_get_interrupt_irq(avr, UART_RECEIVE_VECTOR) + AVR_INT_IRQ_PENDING, on_receive_pending, NULL);
    avr_cycle_timer_register(avr, HERTZ / 200, on_report_time, NULL);

    /* The motors step at different times, so that each edge costs an interrupt of its own. */
    for (int i = 0; i < WHEELS; i++) {
        wheels[i].pin = avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ('C'), FIRST_ENCODER_PIN + i);
        avr_cycle_timer_register(avr, (i + 1) * MOTOR_STEP_CYCLES / WHEELS, on_motor_step, &wheels[i]);
    }

    char *line = NULL, *rest;
    for (size_t size = 0; getline(&line, &size, script) > 0;) {
        for (avr_cycle_count_t until = strtoull(line, &rest, 10) * (HERTZ / 1000); avr->cycle < until;) {
            if (avr_run(avr) == cpu_Crashed || avr->pc == 0) {
                fprintf(stderr, "The chip crashed or was reset at cycle %" PRIu64 ".\n", avr->cycle);
                return 1;
            }
            profile(avr);
        }
        if (!follow(rest)) {
            fprintf(stderr, "%s: this line is not understood: %s", path, line);
            return 2;
        }
    }
    return 0;
}

int main(int count, char **arguments) {
    if (count == 4 && strcmp(arguments[1], "--script") == 0)
        return run_script(arguments[2], arguments[3]);

    car_count = count - 1;
    if (car_count < 1 || car_count > MOST_CARS) {
        fprintf(stderr, "Give from 1 to %d .elf files.\n", MOST_CARS);
        return 2;
    }
    for (int i = 0; i < car_count; i++)
        load(&cars[i], arguments[i + 1]);
    set_bump_switches(0);
    open_terminal();

    struct timespec due;
    clock_gettime(CLOCK_MONOTONIC, &due);
    for (avr_cycle_count_t until = HERTZ / 1000; take_input(); until += HERTZ / 1000) {
        for (int i = 0; i < car_count; i++) {
            while (cars[i].avr->cycle < until) {
                if (avr_run(cars[i].avr) == cpu_Crashed)
                    return 1;
            }
        }
        fflush(stdout);
        due.tv_sec += (due.tv_nsec + 1000000) / 1000000000;
        due.tv_nsec = (due.tv_nsec + 1000000) % 1000000000;
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &due, NULL);
    }
    return 0;
}
