// One servo, motor or pair of analogue lines, and the limits that no command can override.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum
{
    // The widest range that hobby servos take.
    SERVO_MIN_PULSE_US = 500,
    SERVO_MAX_PULSE_US = 2500,
    // The usual travel of 1000 us in a quarter of a second.
    SERVO_SLEW_US_PER_MS = 4,
    // Drivers with bootstrapped gates need some off time in every period.
    MOTOR_MAX_DUTY_PERMILLE = 900,
    // Softens the inrush of starting. Slowing down is never delayed.
    MOTOR_RAMP_PERMILLE_PER_MS = 10,
    // Reversing a motor that still turns draws up to twice its stall current.
    MOTOR_DEAD_TIME_MS = 20,
    // 4.5 V of a 5 V supply.
    ANALOGUE_MAX_DUTY_PERMILLE = 900,
    // A line's filter has a time constant of 3.3 ms, and so takes this long to fall from 4.5 V to under 3 mV.
    ANALOGUE_DECAY_MS = 25,
    // With the decay, a line is at 0 V within 100 ms of the last command.
    ANALOGUE_TIMEOUT_MS = 70,
};

typedef enum
{
    OUTPUT_OFF,
    OUTPUT_SERVO,
    OUTPUT_MOTOR,
    OUTPUT_ANALOGUE,
} output_mode_t;

// Starts as all zeros, which is off.
typedef struct
{
    output_mode_t mode;
    int16_t target;
    // Zero until the first pulse. It outlasts OUTPUT_OFF, so that switching off and on cannot evade the slew limit.
    int16_t last_pulse_us;
    // A motor's or a line's. Its sign chooses the line, so there is no way to raise both.
    int16_t duty_permille;
    // What the latest duty was for. Anything else waits for the dead time.
    output_mode_t last_ran_as;
    bool last_ran_backwards;
    uint8_t dead_time_left_ms;
} output_t;

bool output_accepts(uint8_t mode, int16_t value);

// `value` is a pulse in microseconds or a signed duty in thousandths, and output_accepts() has passed it.
void output_command(output_t *output, output_mode_t mode, int16_t value);

// Stops a motor or a line at once, and keeps a servo at the pulse that it has reached.
void output_hold(output_t *output);

// Lets one millisecond pass.
void output_tick(output_t *output, uint8_t since_command_ms);

// Zero for no pulse.
int16_t output_pulse_us(const output_t *output);

// Zero unless the output is in that mode.
int16_t output_duty_permille(const output_t *output, output_mode_t mode);
