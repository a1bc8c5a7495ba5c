#include "output.h"

static int16_t clamp(int value, int least, int most)
{
    return (int16_t)(value < least ? least : value > most ? most : value);
}

bool output_accepts(uint8_t mode, int16_t value)
{
    // Clamping a senseless pulse would send the servo to the end of its travel.
    return mode == OUTPUT_SERVO ? value >= SERVO_MIN_PULSE_US && value <= SERVO_MAX_PULSE_US : mode <= OUTPUT_ANALOGUE;
}

void output_command(output_t *output, output_mode_t mode, int16_t value)
{
    if (mode != output->mode)
    {
        output->duty_permille = 0;
    }
    output->mode = mode;
    output->target = value;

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

static void run(output_t *output, int16_t duty_permille, uint8_t dead_time_ms)
{
    const bool backwards = duty_permille < 0;
    const bool carries_on = output->mode == output->last_ran_as && backwards == output->last_ran_backwards;
    if (duty_permille == 0 || (!carries_on && output->dead_time_left_ms > 0))
    {
        output->duty_permille = 0;
        return;
    }

    output->duty_permille = duty_permille;
    output->last_ran_as = output->mode;
    output->last_ran_backwards = backwards;
    output->dead_time_left_ms = dead_time_ms;
}

static void tick_motor(output_t *motor)
{
    const int16_t wanted = clamp(motor->target, -MOTOR_MAX_DUTY_PERMILLE, MOTOR_MAX_DUTY_PERMILLE);
    const int so_far = wanted < 0 ? -motor->duty_permille : motor->duty_permille;
    const int reach = (so_far > 0 ? so_far : 0) + MOTOR_RAMP_PERMILLE_PER_MS;
    run(motor, clamp(wanted, -reach, reach), MOTOR_DEAD_TIME_MS);
}

// There is no ramp: the hand has its own, and may read a slow rise as another order than a quick one.
static void tick_analogue(output_t *lines, uint8_t since_command_ms)
{
    const int16_t wanted = clamp(lines->target, -ANALOGUE_MAX_DUTY_PERMILLE, ANALOGUE_MAX_DUTY_PERMILLE);
    run(lines, since_command_ms < ANALOGUE_TIMEOUT_MS ? wanted : 0, ANALOGUE_DECAY_MS);
}

void output_tick(output_t *output, uint8_t since_command_ms)
{
    if (output->mode == OUTPUT_SERVO)
    {
        tick_servo(output);
    }
    else if (output->mode == OUTPUT_MOTOR)
    {
        tick_motor(output);
    }
    else if (output->mode == OUTPUT_ANALOGUE)
    {
        tick_analogue(output, since_command_ms);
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

int16_t output_duty_permille(const output_t *output, output_mode_t mode)
{
    return output->mode == mode ? output->duty_permille : 0;
}
