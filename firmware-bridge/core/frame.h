// The envelope of every message, as docs/devices/bridge-protocol.md lays it out.
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum
{
    FRAME_VERSION = 1,
    FRAME_HEADER_BYTES = 4,
    FRAME_CRC_BYTES = 2,
    FRAME_MAX_PAYLOAD_BYTES = 82,
    FRAME_MAX_STUFFED_BYTES = 1 + FRAME_HEADER_BYTES + FRAME_MAX_PAYLOAD_BYTES + FRAME_CRC_BYTES,
    FRAME_MAX_WIRE_BYTES = 1 + FRAME_MAX_STUFFED_BYTES + 1,
};

typedef struct
{
    uint8_t type;
    uint16_t sequence;
    const uint8_t *payload;
    uint8_t payload_bytes;
} frame_t;

// Starts as all zeros.
typedef struct
{
    uint8_t bytes[FRAME_MAX_STUFFED_BYTES];
    uint8_t count;
    bool overflowed;
} frame_reader_t;

// Returns how many bytes of `wire` it filled.
uint8_t frame_write(const frame_t *frame, uint8_t wire[FRAME_MAX_WIRE_BYTES]);

// Returns whether `byte` completed a sound frame of our version. Its payload lasts until the next call.
bool frame_read(frame_reader_t *reader, uint8_t byte, frame_t *frame);

static inline uint16_t get_u16(const uint8_t *at)
{
    return (uint16_t)(at[0] | (uint16_t)at[1] << 8);
}

static inline void put_u16(uint8_t *at, uint16_t value)
{
    at[0] = (uint8_t)value;
    at[1] = (uint8_t)(value >> 8);
}
