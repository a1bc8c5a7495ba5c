// Converts A0 onwards in turn, once a millisecond, against the 5 V supply. Mid-scale is only the protocol's origin:
// every count from 0 V to the supply is sent, so an envelope loses nothing.
#include "board.h"
#include "bridge.h"

#include <avr/interrupt.h>
#include <avr/io.h>

enum
{
    SCAN_PERIOD_TICKS = 1000000 / BRIDGE_RATE_HZ * TIMER1_TICKS_PER_US,
    MID_SCALE_COUNTS = 512,
    // The main loop is never a whole scan late, unless it has hung, and then the watchdog acts.
    QUEUED_SCANS = 4,
};

static volatile int16_t queue[QUEUED_SCANS][CHANNELS];
static volatile uint8_t scans_made;
static uint8_t scans_taken;
static uint8_t converting;

void electrodes_start(void)
{
    // At 250 kHz eight conversions take half a millisecond. At the next slower clock they would leave no margin.
    ADMUX = _BV(REFS0);
    ADCSRA = _BV(ADEN) | _BV(ADIE) | _BV(ADPS2) | _BV(ADPS1);
    // Digital inputs that sit at mid-scale draw current and make noise. A6 and A7 have none.
    DIDR0 = 0x3F;
    OCR1A = SCAN_PERIOD_TICKS;
    TIMSK1 |= _BV(OCIE1A);
}

static inline void convert(uint8_t channel)
{
    converting = channel;
    ADMUX = _BV(REFS0) | channel;
    ADCSRA |= _BV(ADSC);
}

ISR(TIMER1_COMPA_vect)
{
    OCR1A += SCAN_PERIOD_TICKS;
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
