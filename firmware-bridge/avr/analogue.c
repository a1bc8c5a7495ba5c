// An open and a close line for each output, by PWM at 7.8 kHz.
//
// The Nano has four PWM pins to spare, and there are eight lines. But only one of a pair is ever live, so the output's
// compare unit raises that pin by an interrupt, and its timer's overflow lowers it. When both interrupts are kept
// waiting the compare runs first, and so a pulse can be lost but never stretched over a period.
#include "board.h"
#include "bridge.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <util/atomic.h>

typedef struct
{
    volatile uint8_t *port;
    uint8_t pins;
    volatile uint8_t *compare;
    volatile uint8_t *interrupts;
    uint8_t compare_interrupt;
} pair_t;

// These are the motors' pins, except that D12 stands in for D13, which the bootloader blinks.
static const pair_t pairs[BRIDGE_OUTPUTS] = {
    {&PORTD, _BV(PD3) | _BV(PD2), &OCR2B, &TIMSK2, _BV(OCIE2B)}, // D3, D2
    {&PORTD, _BV(PD5) | _BV(PD4), &OCR0B, &TIMSK0, _BV(OCIE0B)}, // D5, D4
    {&PORTD, _BV(PD6) | _BV(PD7), &OCR0A, &TIMSK0, _BV(OCIE0A)}, // D6, D7
    {&PORTB, _BV(PB3) | _BV(PB4), &OCR2A, &TIMSK2, _BV(OCIE2A)}, // D11, D12
};

_Static_assert(TOIE0 == TOIE2, "one bit must serve both timers");

// Has a bit for each line that is live. The interrupts can test this register without saving any other.
#define LIVE GPIOR0
#define CLOSE_BIT(output) (2 * (output))
#define OPEN_BIT(output) (2 * (output) + 1)

void analogue_set(uint8_t output, int16_t duty_permille)
{
    static int16_t applied_permille[BRIDGE_OUTPUTS];
    if (duty_permille == applied_permille[output])
    {
        return;
    }
    applied_permille[output] = duty_permille;

    const pair_t *const pair = &pairs[output];
    const uint8_t high_ticks = pwm_ticks(duty_permille);
    const uint8_t both = _BV(CLOSE_BIT(output)) | _BV(OPEN_BIT(output));
    const uint8_t line = high_ticks == 0 ? 0 : _BV(duty_permille > 0 ? CLOSE_BIT(output) : OPEN_BIT(output));
    *pair->compare = UINT8_MAX - high_ticks;

    // The overflow interrupts only while either of its timer's pairs is live.
    const uint8_t others = *pair->interrupts & ~(pair->compare_interrupt | _BV(TOIE0));
    const uint8_t compares = line == 0 ? others : others | pair->compare_interrupt;
    ATOMIC_BLOCK(ATOMIC_RESTORESTATE)
    {
        if ((LIVE & both) != line)
        {
            *pair->port &= ~pair->pins;
            LIVE = (LIVE & ~both) | line;
        }
        *pair->interrupts = compares == 0 ? 0 : compares | _BV(TOIE0);
    }
}

// Each microsecond that one of these keeps another waiting is 40 mV on a line. In C they would take more than two.
// clang-format off
#define IF_LIVE(bit, instruction, port, pin) \
    __asm__ volatile("sbic %0, %1\n" instruction " %2, %3" \
                     :: "I"(_SFR_IO_ADDR(LIVE)), "I"(bit), "I"(_SFR_IO_ADDR(port)), "I"(pin))
#define EDGE(instruction, output, port, close_pin, open_pin) \
    IF_LIVE(CLOSE_BIT(output), instruction, port, close_pin); \
    IF_LIVE(OPEN_BIT(output), instruction, port, open_pin)

ISR(TIMER2_COMPB_vect, ISR_NAKED) { EDGE("sbi", 0, PORTD, PD3, PD2); reti(); }
ISR(TIMER0_COMPB_vect, ISR_NAKED) { EDGE("sbi", 1, PORTD, PD5, PD4); reti(); }
ISR(TIMER0_COMPA_vect, ISR_NAKED) { EDGE("sbi", 2, PORTD, PD6, PD7); reti(); }
ISR(TIMER2_COMPA_vect, ISR_NAKED) { EDGE("sbi", 3, PORTB, PB3, PB4); reti(); }
ISR(TIMER0_OVF_vect, ISR_NAKED) { EDGE("cbi", 1, PORTD, PD5, PD4); EDGE("cbi", 2, PORTD, PD6, PD7); reti(); }
ISR(TIMER2_OVF_vect, ISR_NAKED) { EDGE("cbi", 0, PORTD, PD3, PD2); EDGE("cbi", 3, PORTB, PB3, PB4); reti(); }
// clang-format on
