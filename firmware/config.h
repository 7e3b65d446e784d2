/* All that differs from car to car. Each can also be given to make: make DEFINES='-DADDRESS=2 -DRADIO_MODE=0' */
#pragma once

/* The lab file's address for this car, from 1 to 126. */
#ifndef ADDRESS
#define ADDRESS 1
#endif

/* The XBee's AP setting: 0 for the transparent daisy chain, or API mode 1 or 2. */
#ifndef RADIO_MODE
#define RADIO_MODE 2
#endif

/* 0 for four mecanum wheels, or 1 for a steering servo and one motor. */
#ifndef STEERED
#define STEERED 0
#endif

#ifndef F_CPU
#define F_CPU 16000000UL
#endif

/* 57600 is 0.8% off at 16 MHz. At 8 MHz use 38400. The build fails on a rate that is over 2% off. */
#ifndef BAUD
#define BAUD 57600
#endif

/* How long one command is obeyed. The lab file's radio.timeout must say the same. */
#ifndef TIMEOUT_MS
#define TIMEOUT_MS 100
#endif

/* How long the motors stay off after the bump switch is free again. */
#ifndef BUMP_HOLD_MS
#define BUMP_HOLD_MS 250
#endif

/* The commanded speed that gives full duty, in mm/s. It can stay as it is, since `swarm calibrate` measures the real speed.
 * A car built with another value needs `firmware_speed` in the lab file. */
#ifndef FULL_SPEED
#define FULL_SPEED 1500
#endif

/* 0 for no encoders. Otherwise each wheel's speed is closed-loop, and this is the number of edges, rising and falling, on one
 * channel of its encoder in a metre of travel: from 500 to 6666 at the default FULL_SPEED and F_CPU. */
#ifndef ENCODER_COUNTS_PER_METRE
#define ENCODER_COUNTS_PER_METRE 0
#endif

/* 1 for a car that can also work out its own commands. It needs encoders, an API mode and broadcasts. */
#ifndef ONBOARD
#define ONBOARD 0
#endif

/* 0 for no range sensors. Otherwise one looks ahead on ADC6 (A6) and one behind on ADC7 (A7), each from the car's rim and with a
 * voltage in proportion to the distance. This is the distance in mm at which they would give the ADC's full scale. */
#ifndef RANGE_FULL_SCALE
#define RANGE_FULL_SCALE 0
#endif

/* The car does not drive towards anything that a range sensor finds nearer than this, in mm. */
#ifndef RANGE_STOP_MM
#define RANGE_STOP_MM 0
#endif

/* Mecanum: half the wheelbase plus half the track, in mm. */
#ifndef TURNING_ARM
#define TURNING_ARM 150
#endif

/* A bit for each motor that is wired to run backwards, in the order of the table below. */
#ifndef REVERSED
#define REVERSED 0x0
#endif

/* Steered: the servo's pulse for straight ahead, its change for one radian to the left, and its limit each way, in µs. */
#ifndef SERVO_CENTRE
#define SERVO_CENTRE 1500
#endif
#ifndef SERVO_PER_RADIAN
#define SERVO_PER_RADIAN 600
#endif
#ifndef SERVO_TRAVEL
#define SERVO_TRAVEL 500
#endif

/* The battery's voltage, in hundredths, at which ADC0 (A0) reads full scale: 5 V behind a divider of three. */
#ifndef BATTERY_FULL_SCALE
#define BATTERY_FULL_SCALE 1500
#endif

/* Pins, as a port's letter and a bit. A motor's driver takes PWM and a direction, and must brake when the PWM is low.
 * Every pin floats during a reset and while flashing, so tie each PWM input to ground with about 10 kΩ.
 * The PWM pins are the timers' own and the bump switch has INT0, so those cannot be moved.
 * The XBee is on the UART, PD0 and PD1.
 * The encoders share port C's pin-change interrupt, so each is a bit of that port, from 1 to 5. They have pull-ups.
 *
 *   motor            PWM            encoder        direction, high for backwards
 *   0  front left    PD6 (D6)       PC1 (A1)       PD7 (D7)      the only one of a steered car
 *   1  front right   PD5 (D5)       PC2 (A2)       PD4 (D4)
 *   2  rear left     PB1 (D9)       PC3 (A3)       PB0 (D8)      a steered car has its servo on PB1
 *   3  rear right    PB2 (D10)      PC4 (A4)       PB4 (D12)
 */
#define DIRECTION_0 D, 7
#define DIRECTION_1 D, 4
#define DIRECTION_2 B, 0
#define DIRECTION_3 B, 4
#define ENCODER_0 1
#define ENCODER_1 2
#define ENCODER_2 3
#define ENCODER_3 4
#define BUMP_SWITCH D, 2 /* D2; it closes to ground */
#define LAMP B, 5        /* D13, the LED on most boards */
