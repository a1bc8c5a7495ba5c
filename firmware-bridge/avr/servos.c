// Pulses on D8, D9, D10 and D12, and for the further servos on D2, D4 and D7. The servos take turns, so that one
// compare unit serves them all at 50 Hz.
#include "board.h"
#include "bridge.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

enum
{
    OWN_PINS = _BV(PB0) | _BV(PB1) | _BV(PB2) | _BV(PB4),
    // Longer than the longest pulse. The last turn takes what is left of the 20 ms.
    TURN_US = 2850,
    TURN_TICKS = TURN_US * TIMER1_TICKS_PER_US,
    LAST_TURN_TICKS = (20000 - (BRIDGE_SERVOS - 1) * TURN_US) * TIMER1_TICKS_PER_US,
    // The interrupt comes this early and waits for the edge, so that other interrupts cannot make a servo tremble.
    // It is less than a byte on the serial line, which therefore loses nothing.
    LEAD_TICKS = 16 * TIMER1_TICKS_PER_US,
    // Keeps the turns from starting together with the scans.
    FIRST_EDGE_TICKS = 700 * TIMER1_TICKS_PER_US,
};

// Of port B, and from the further servos on of port D, which motors_start() has made outputs.
static const uint8_t pins[BRIDGE_SERVOS] = {_BV(PB0), _BV(PB1), _BV(PB2), _BV(PB4), _BV(PD2), _BV(PD4), _BV(PD7)};
static volatile uint16_t widths_ticks[BRIDGE_SERVOS];

void servos_start(void)
{
    DDRB |= OWN_PINS;
    OCR1B = FIRST_EDGE_TICKS - LEAD_TICKS;
    TIMSK1 |= _BV(OCIE1B);
}

void servo_set(uint8_t output, int16_t pulse_us)
{
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        widths_ticks[output] = (uint16_t)pulse_us * TIMER1_TICKS_PER_US;
    }
}

ISR(TIMER1_COMPB_vect)
{
    static uint8_t turn;
    static uint16_t turn_began = FIRST_EDGE_TICKS;

    const uint16_t edge = OCR1B + LEAD_TICKS;
    const uint16_t width_ticks = widths_ticks[turn];
    const bool rises = edge == turn_began && width_ticks > 0;
    // Only a pin that was raised here is lowered, as it may be a motor's or an analogue line instead.
    const uint8_t falling = edge == turn_began ? 0 : pins[turn];
    volatile uint8_t *const port = turn < BRIDGE_OUTPUTS ? &PORTB : &PORTD;
    const uint8_t levels = (*port & ~falling) | (rises ? pins[turn] : 0);
    while ((int16_t)(TCNT1 - edge) < 0)
    {
    }
    *port = levels;

    if (rises)
    {
        OCR1B += width_ticks;
    }
    else
    {
        const bool was_last = turn == BRIDGE_SERVOS - 1;
        turn = was_last ? 0 : turn + 1;
        turn_began += was_last ? LAST_TURN_TICKS : TURN_TICKS;
        OCR1B = turn_began - LEAD_TICKS;
    }
}
