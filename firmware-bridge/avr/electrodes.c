// Converts A0 onwards in turn, once a millisecond, against the 5 V supply. Mid-scale is only the protocol's origin:
// every count from 0 V to the supply is sent, so an envelope loses nothing.
//
// Falling asleep with the ADC on starts a conversion, and scans are the firmware's clock. So the ADC is on only during
// a scan, and the chip may sleep only between scans.
#include "board.h"
#include "bridge.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>

enum
{
    SCAN_PERIOD_TICKS = 1000000 / BRIDGE_RATE_HZ * TIMER1_TICKS_PER_US,
    MID_SCALE_COUNTS = 512,
    // The main loop is never a whole scan late, unless it has hung, and then the watchdog acts.
    QUEUED_SCANS = 4,
    // The ADC has its full accuracy up to 200 kHz. A scan takes 12 of its cycles and 14 for each channel, so at 125 kHz
    // more than six would leave no margin in the millisecond. Those get 250 kHz.
    ADC_PRESCALER = CHANNELS <= 6 ? _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0) : _BV(ADPS2) | _BV(ADPS1),
};

static volatile int16_t queue[QUEUED_SCANS][CHANNELS];
static volatile uint8_t scans_made;
static uint8_t scans_taken;
static uint8_t converting;

void electrodes_start(void)
{
    // Digital inputs that sit at mid-scale draw current and make noise. A6 and A7 have none.
    DIDR0 = 0x3F;
    OCR1A = SCAN_PERIOD_TICKS;
    TIMSK1 |= _BV(OCIE1A);
}

static inline void convert(uint8_t channel)
{
    converting = channel;
    ADMUX = _BV(REFS0) | channel;
    ADCSRA = _BV(ADEN) | _BV(ADSC) | _BV(ADIE) | ADC_PRESCALER;
}

ISR(TIMER1_COMPA_vect)
{
    OCR1A += SCAN_PERIOD_TICKS;
    sleep_disable();
    convert(0);
}

ISR(ADC_vect)
{
    queue[scans_made % QUEUED_SCANS][converting] = (int16_t)ADC - MID_SCALE_COUNTS;
    if (converting + 1 < CHANNELS)
    {
        convert(converting + 1);
    }
    else
    {
        ADCSRA = 0;
        sleep_enable();
        scans_made++;
    }
}

bool electrodes_take(int16_t scan[CHANNELS])
{
    if (scans_taken == scans_made)
    {
        return false;
    }

    for (uint8_t channel = 0; channel < CHANNELS; channel++)
    {
        scan[channel] = queue[scans_taken % QUEUED_SCANS][channel];
    }
    scans_taken++;
    return true;
}
