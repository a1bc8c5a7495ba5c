#include "board.h"

#include <avr/interrupt.h>
#include <avr/io.h>

// Divides both the Nano's 16 MHz and a CH340's 12 MHz exactly. Eight channels fill 46% of it.
#define BAUD 500000UL

_Static_assert(F_CPU % (16 * BAUD) == 0, "the baud rate must be exact");

// One side of each ring is an interrupt. Its one-byte indices change atomically, and wrap by themselves.
typedef struct
{
    uint8_t bytes[256];
    uint8_t written;
    uint8_t taken;
} ring_t;

static volatile ring_t incoming;
static volatile ring_t outgoing;

static inline uint8_t room_in(const volatile ring_t *ring)
{
    return (uint8_t)(ring->taken - ring->written - 1);
}

void uart_start(void)
{
    UBRR0 = F_CPU / (16 * BAUD) - 1;
    // The bootloader leaves double speed on.
    UCSR0A = 0;
    UCSR0C = _BV(UCSZ01) | _BV(UCSZ00);
    UCSR0B = _BV(RXEN0) | _BV(TXEN0) | _BV(RXCIE0);
}

ISR(USART_RX_vect)
{
    const uint8_t byte = UDR0;
    if (room_in(&incoming) > 0)
    {
        incoming.bytes[incoming.written++] = byte;
    }
}

bool uart_receive(uint8_t *byte)
{
    if (incoming.taken == incoming.written)
    {
        return false;
    }

    *byte = incoming.bytes[incoming.taken];
    incoming.taken++;
    return true;
}

ISR(USART_UDRE_vect)
{
    if (outgoing.taken == outgoing.written)
    {
        UCSR0B &= ~_BV(UDRIE0);
    }
    else
    {
        UDR0 = outgoing.bytes[outgoing.taken++];
    }
}

void uart_send(const uint8_t *bytes, uint8_t count)
{
    if (count == 0 || count > room_in(&outgoing))
    {
        return;
    }

    uint8_t at = outgoing.written;
    for (uint8_t i = 0; i < count; i++)
    {
        outgoing.bytes[at++] = bytes[i];
    }
    outgoing.written = at;
    UCSR0B |= _BV(UDRIE0);
}
