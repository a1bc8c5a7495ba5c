#include "output.h"

static int16_t clamp(int value, int least, int most)
{
    return (int16_t)(value < least ? least : value > most ? most : value);
}

bool output_accepts(uint8_t mode, int16_t value)
{
    // Clamping a senseless pulse would send the servo to the end of its travel.
    return mode == OUTPUT_SERVO ? value >= SERVO_MIN_PULSE_US && value <= SERVO_MAX_PULSE_US : mode <= OUTPUT_MOTOR;
}

void output_command(output_t *output, output_mode_t mode, int16_t value)
{
    output->mode = mode;
    output->target = value;
    if (mode != OUTPUT_MOTOR)
    {
        output->duty_permille = 0;
    }

    // Nothing tells where a servo is before its first pulse, so there is nowhere to slew from.
    if (mode == OUTPUT_SERVO && output->last_pulse_us == 0)
    {
        output->last_pulse_us = value;
    }
}

void output_hold(output_t *output)
{
    output->target = output_pulse_us(output);
    output->duty_permille = 0;
}

static void tick_servo(output_t *servo)
{
    const int16_t from_us = servo->last_pulse_us;
    servo->last_pulse_us = clamp(servo->target, from_us - SERVO_SLEW_US_PER_MS, from_us + SERVO_SLEW_US_PER_MS);
}

static void tick_motor(output_t *motor)
{
    const int16_t wanted = clamp(motor->target, -MOTOR_MAX_DUTY_PERMILLE, MOTOR_MAX_DUTY_PERMILLE);
    const bool backwards = wanted < 0;
    if (wanted == 0 || (backwards != motor->last_ran_backwards && motor->dead_time_left_ms > 0))
    {
        motor->duty_permille = 0;
        return;
    }

    const int reach = (backwards ? -motor->duty_permille : motor->duty_permille) + MOTOR_RAMP_PERMILLE_PER_MS;
    motor->duty_permille = clamp(wanted, -reach, reach);
    motor->last_ran_backwards = backwards;
    motor->dead_time_left_ms = MOTOR_DEAD_TIME_MS;
}

void output_tick(output_t *output)
{
    if (output->mode == OUTPUT_SERVO)
    {
        tick_servo(output);
    }
    else if (output->mode == OUTPUT_MOTOR)
    {
        tick_motor(output);
    }

    if (output->duty_permille == 0 && output->dead_time_left_ms > 0)
    {
        output->dead_time_left_ms--;
    }
}

int16_t output_pulse_us(const output_t *output)
{
    return output->mode == OUTPUT_SERVO ? output->last_pulse_us : 0;
}
