// The Arduino Nano's hardware, as the main loop sees it. Each part has a file of its own.
#pragma once

#include <stdbool.h>
#include <stdint.h>

// Timer 1 runs freely at an eighth of the clock. Its compare unit A paces the electrodes, and B the servos.
#define TIMER1_TICKS_PER_US ((uint16_t)(F_CPU / 8 / 1000000))

void uart_start(void);
bool uart_receive(uint8_t *byte);
// Never waits: with no room for all the bytes, it drops them all.
void uart_send(const uint8_t *bytes, uint8_t count);

void electrodes_start(void);
// Returns whether a scan was waiting. One comes every millisecond.
bool electrodes_take(int16_t scan[CHANNELS]);

void servos_start(void);
// Zero ends the pulses.
void servo_set(uint8_t output, int16_t pulse_us);

void motors_start(void);
void motor_set(uint8_t output, int16_t duty_permille);

// The lines borrow the pins and timers that servos_start() and motors_start() have set up.
// A positive duty is for the close line, and a negative one for the open line.
void analogue_set(uint8_t output, int16_t duty_permille);

// Timers 0 and 2 count to 256. 256/1000 is 32/125, which keeps the product within 16 bits.
static inline uint8_t pwm_ticks(int16_t duty_permille)
{
    return (uint8_t)((uint16_t)(duty_permille < 0 ? -duty_permille : duty_permille) * 32 / 125);
}
