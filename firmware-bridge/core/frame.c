#include "frame.h"

#include <string.h>

_Static_assert(FRAME_MAX_STUFFED_BYTES < 255, "longer frames would need COBS's rule for runs of 254 bytes");

// CRC-16/CCITT-FALSE. The shifts divide by x^16 + x^12 + x^5 + 1 a byte at a time, with no table to take up RAM.
static uint16_t crc_of(const uint8_t *bytes, uint8_t count)
{
    uint16_t crc = 0xFFFF;
    for (uint8_t i = 0; i < count; i++)
    {
        uint8_t top = (uint8_t)(crc >> 8) ^ bytes[i];
        top ^= top >> 4;
        const uint16_t quotient = top;
        crc = (uint16_t)(crc << 8 ^ quotient << 12 ^ quotient << 5 ^ quotient);
    }
    return crc;
}

// COBS: the spare first byte, and every zero, becomes the distance to the next zero or to the end.
static void stuff(uint8_t *bytes, uint8_t count)
{
    uint8_t link = 0;
    for (uint8_t i = 1; i < count; i++)
    {
        if (bytes[i] == 0)
        {
            bytes[link] = (uint8_t)(i - link);
            link = i;
        }
    }
    bytes[link] = (uint8_t)(count - link);
}

// Returns whether the chain of distances ended where the bytes do. None is zero, so the loop always advances.
static bool unstuff(uint8_t *bytes, uint8_t count)
{
    uint16_t link = 0;
    while (link < count)
    {
        const uint8_t distance = bytes[link];
        bytes[link] = 0;
        link = (uint16_t)(link + distance);
    }
    return link == count;
}

uint8_t frame_write(const frame_t *frame, uint8_t wire[FRAME_MAX_WIRE_BYTES])
{
    uint8_t *const body = &wire[2];
    const uint8_t checked_bytes = (uint8_t)(FRAME_HEADER_BYTES + frame->payload_bytes);
    body[0] = FRAME_VERSION;
    body[1] = frame->type;
    put_u16(&body[2], frame->sequence);
    memcpy(&body[FRAME_HEADER_BYTES], frame->payload, frame->payload_bytes);
    put_u16(&body[checked_bytes], crc_of(body, checked_bytes));

    // The leading zero ends any garbage on the line, which would otherwise cost this frame too.
    const uint8_t stuffed_bytes = (uint8_t)(1 + checked_bytes + FRAME_CRC_BYTES);
    wire[0] = 0;
    stuff(&wire[1], stuffed_bytes);
    wire[1 + stuffed_bytes] = 0;
    return (uint8_t)(stuffed_bytes + 2);
}

static bool unwrap(uint8_t *stuffed, uint8_t count, frame_t *frame)
{
    if (count < 1 + FRAME_HEADER_BYTES + FRAME_CRC_BYTES || !unstuff(stuffed, count))
    {
        return false;
    }

    const uint8_t *const body = &stuffed[1];
    const uint8_t checked_bytes = (uint8_t)(count - 1 - FRAME_CRC_BYTES);
    frame->type = body[1];
    frame->sequence = get_u16(&body[2]);
    frame->payload = &body[FRAME_HEADER_BYTES];
    frame->payload_bytes = (uint8_t)(checked_bytes - FRAME_HEADER_BYTES);
    return body[0] == FRAME_VERSION && get_u16(&body[checked_bytes]) == crc_of(body, checked_bytes);
}

bool frame_read(frame_reader_t *reader, uint8_t byte, frame_t *frame)
{
    if (byte == 0)
    {
        const bool sound = !reader->overflowed && unwrap(reader->bytes, reader->count, frame);
        reader->count = 0;
        reader->overflowed = false;
        return sound;
    }

    if (reader->count < sizeof reader->bytes)
    {
        reader->bytes[reader->count++] = byte;
    }
    else
    {
        reader->overflowed = true;
    }
    return false;
}
