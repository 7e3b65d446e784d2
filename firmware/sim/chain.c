/* Runs compiled firmware in simavr, paced by its cycles, behind a pseudo-terminal: chain CAR.elf...
 *
 * Each car's UART feeds the next, and the last feeds the terminal. It prints "port PATH", and then a line for each event:
 *   byte CAR CYCLE VALUE                         the car's UART was given a byte
 *   drive CAR CYCLE PWM0 PWM1 PWM2 PWM3 LAMP     its outputs changed; a PWM is negative while its direction pin is high
 * On standard input, B presses every bump switch, b lets go, and the end of the input ends the run. */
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

enum { HERTZ = 16000000, BAUD = 57600, MOST_CARS = 8, QUEUE = 4096, BATTERY_MILLIVOLTS = 2600 };

/* Addresses in the ATmega328P's data space. */
enum { PORTB = 0x25, PORTD = 0x2B, OCR0A = 0x47, OCR0B = 0x48, OCR1A = 0x88, OCR1B = 0x8A };

static struct car {
    avr_t *avr;
    uint8_t queue[QUEUE];
    unsigned in, out;
    int outputs[5];
} cars[MOST_CARS];

static int car_count, terminal;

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

int main(int count, char **arguments) {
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
