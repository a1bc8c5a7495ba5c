// PWM at 7.8 kHz from timers 0 and 2, and a direction pin, for each motor's driver.
#include "board.h"
#include "bridge.h"

#include <avr/io.h>
#include <util/atomic.h>

typedef struct
{
    volatile uint8_t *port;
    uint8_t mask;
} pin_t;

typedef struct
{
    pin_t pwm;
    pin_t backwards;
    // The bit that hands the PWM pin to its timer.
    pin_t connection;
    volatile uint8_t *compare;
} motor_t;

static const motor_t motors[BRIDGE_OUTPUTS] = {
    {{&PORTD, _BV(PD3)}, {&PORTD, _BV(PD2)}, {&TCCR2A, _BV(COM2B1)}, &OCR2B}, // D3, D2
    {{&PORTD, _BV(PD5)}, {&PORTD, _BV(PD4)}, {&TCCR0A, _BV(COM0B1)}, &OCR0B}, // D5, D4
    {{&PORTD, _BV(PD6)}, {&PORTD, _BV(PD7)}, {&TCCR0A, _BV(COM0A1)}, &OCR0A}, // D6, D7
    {{&PORTB, _BV(PB3)}, {&PORTB, _BV(PB5)}, {&TCCR2A, _BV(COM2A1)}, &OCR2A}, // D11, D13
};

static void set(const pin_t *pin, bool high)
{
    // The servos' interrupt writes port B too.
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        *pin->port = high ? *pin->port | pin->mask : *pin->port & ~pin->mask;
    }
}

void motors_start(void)
{
    DDRD |= _BV(PD2) | _BV(PD3) | _BV(PD4) | _BV(PD5) | _BV(PD6) | _BV(PD7);
    DDRB |= _BV(PB3) | _BV(PB5);
    TCCR0A = _BV(WGM01) | _BV(WGM00);
    TCCR0B = _BV(CS01);
    TCCR2A = _BV(WGM21) | _BV(WGM20);
    TCCR2B = _BV(CS21);
    // Half a period apart, the two timers' overflows do not keep each other waiting when they make analogue lines.
    TCNT2 = 128;
}

void motor_set(uint8_t output, int16_t duty_permille)
{
    static int16_t applied_permille[BRIDGE_OUTPUTS];
    if (duty_permille == applied_permille[output])
    {
        return;
    }
    applied_permille[output] = duty_permille;

    const uint8_t high_ticks = pwm_ticks(duty_permille);
    const motor_t *const motor = &motors[output];
    if (high_ticks == 0)
    {
        // Even a compare value of zero gives a spike in every period, so the pin is taken from the timer.
        set(&motor->connection, false);
        set(&motor->pwm, false);
        *motor->compare = 0;
        // The pin may next be an analogue line.
        set(&motor->backwards, false);
    }
    else
    {
        set(&motor->backwards, duty_permille < 0);
        *motor->compare = high_ticks - 1;
        set(&motor->connection, true);
    }
}
