/* Runs a chip with its bootloader in simavr, in steps that its caller paces: boot BOOTLOADER.hex FIRMWARE.hex
 *
 * Each line of standard input is a command:
 *   send HEX     queues bytes for the UART
 *   reset        pulls the reset pin for a moment
 *   power        cuts the power for a moment
 *   run MS       then prints "DUTY HEX": the greatest PWM output in that time, and the bytes that the chip sent
 *   flash        prints the flash below the bootloader, in hexadecimal */
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_hex.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Debian's Optiboot is 532 bytes, and overruns the end of the flash. Its jumps are relative, so it runs from the 1 kB boot section. */
enum { HERTZ = 16000000, BOOTLOADER = 0x7C00, QUEUE = 4096 };

/* A little slower than either baud rate that is in use. */
enum { CYCLES_PER_BYTE = 11 * HERTZ / 57600 };

/* Addresses in the ATmega328P's data space, and the causes of a reset. */
enum { PIND = 0x29, MCUSR = 0x54, OCR0A = 0x47, OCR0B = 0x48, OCR1A = 0x88, OCR1B = 0x8A, POWER_ON = 1, RESET_PIN = 2 };

static avr_t *avr;
static uint8_t queue[QUEUE], sent[QUEUE];
static unsigned queued, delivered, sent_count;

static void on_sent(avr_irq_t *irq, uint32_t value, void *unused) {
    (void)irq, (void)unused;
    if (sent_count < QUEUE)
        sent[sent_count++] = value;
}

static void on_sleep(avr_t *chip, avr_cycle_count_t cycles) { (void)chip, (void)cycles; }

static void load(const char *path, unsigned address) {
    ihex_chunk_p chunks;
    if (read_ihex_chunks(path, &chunks) <= 0)
        exit(2);
    memcpy(avr->flash + address, chunks->data, chunks->size);
}

static void reset(uint8_t cause) {
    avr_reset(avr);
    avr->data[MCUSR] = cause;
    delivered = queued;
}

static void print_hex(const uint8_t *bytes, unsigned count) {
    for (unsigned i = 0; i < count; i++)
        printf("%02X", bytes[i]);
    printf("\n");
    fflush(stdout);
}

static void run(unsigned milliseconds) {
    int duty = 0;
    for (int step = milliseconds * (HERTZ / 1000) / CYCLES_PER_BYTE; step > 0; step--) {
        if (delivered != queued)
            avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), queue[delivered++ % QUEUE]);

        /* simavr starts its count of cycles afresh at some resets. */
        for (avr_cycle_count_t from = avr->cycle; avr->cycle - from < CYCLES_PER_BYTE;) {
            avr->data[PIND] |= 1 << 2; /* simavr forgets the bump switch's pull-up at a reset */
            if (avr_run(avr) == cpu_Crashed)
                exit(1);
        }
        const uint8_t outputs[] = {OCR0A, OCR0B, OCR1A, OCR1B};
        for (unsigned i = 0; i < sizeof outputs; i++)
            duty = avr->data[outputs[i]] > duty ? avr->data[outputs[i]] : duty;
    }
    printf("%d ", duty);
    print_hex(sent, sent_count);
    sent_count = 0;
}

int main(int count, char **arguments) {
    if (count != 3)
        return 2;
    avr = avr_make_mcu_by_name("atmega328p");
    avr_init(avr);
    avr->frequency = HERTZ;
    avr->avcc = 5000;
    avr->sleep = on_sleep;
    avr->reset_pc = BOOTLOADER;
    avr->codeend = avr->flashend;
    load(arguments[1], BOOTLOADER);
    load(arguments[2], 0);
    reset(POWER_ON);
    uint32_t no_console = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_sent, NULL);

    char *line = NULL;
    for (size_t size = 0; getline(&line, &size, stdin) > 0;) {
        int used;
        if (strncmp(line, "send ", 5) == 0) {
            for (char *digits = line + 5; sscanf(digits, "%2hhx%n", &queue[queued % QUEUE], &used) == 1; digits += used)
                queued++;
        } else if (strncmp(line, "run ", 4) == 0) {
            run(atoi(line + 4));
        } else if (strncmp(line, "flash", 5) == 0) {
            print_hex(avr->flash, BOOTLOADER);
        } else {
            reset(strncmp(line, "reset", 5) == 0 ? RESET_PIN : POWER_ON);
        }
    }
    return 0;
}
