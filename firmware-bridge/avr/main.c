#include "board.h"
#include "bridge.h"

#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>

_Static_assert(CHANNELS >= 1 && CHANNELS <= BRIDGE_MAX_CHANNELS, "give make a CHANNELS from 1 to 8");

static bridge_t bridge;

static void pass_one_millisecond(const int16_t scan[CHANNELS])
{
    uint8_t wire[FRAME_MAX_WIRE_BYTES];
    const uint8_t wire_bytes = bridge_tick(&bridge, scan, wire);
    for (uint8_t i = 0; i < BRIDGE_SERVOS; i++)
    {
        servo_set(i, output_pulse_us(&bridge.outputs[i]));
    }
    for (uint8_t i = 0; i < BRIDGE_OUTPUTS; i++)
    {
        motor_set(i, output_duty_permille(&bridge.outputs[i], OUTPUT_MOTOR));
        analogue_set(i, output_duty_permille(&bridge.outputs[i], OUTPUT_ANALOGUE));
    }
    uart_send(wire, wire_bytes);

    // Only here, so that the chip resets if anything keeps the time-out from being counted and applied.
    wdt_reset();
}

int main(void)
{
    MCUSR = 0;
    wdt_enable(WDTO_30MS);

    bridge_start(&bridge, CHANNELS);
    motors_start();
    servos_start();
    electrodes_start();
    uart_start();
    TCNT1 = 0;
    TCCR1A = 0;
    TCCR1B = _BV(CS11);
    set_sleep_mode(SLEEP_MODE_IDLE);
    sei();

    for (;;)
    {
        // Scans come first, so that a flood of bytes cannot stop time.
        int16_t scan[CHANNELS];
        uint8_t byte;
        if (electrodes_take(scan))
        {
            pass_one_millisecond(scan);
        }
        else if (uart_receive(&byte))
        {
            bridge_receive(&bridge, byte);
        }
        else
        {
            // This does nothing during a scan: electrodes.c says when the chip may sleep.
            sleep_cpu();
        }
    }
}
