// All that the bridge decides. It touches no hardware: a port hands it bytes and samples, and applies its outputs.
#pragma once

#include "frame.h"
#include "output.h"

enum
{
    BRIDGE_RATE_HZ = 1000,
    BRIDGE_MAX_CHANNELS = 8,
    BRIDGE_OUTPUTS = 4,
    // They come after those, and drive only servos. Each borrows the direction pin of one of the first outputs.
    BRIDGE_FURTHER_SERVOS = 3,
    BRIDGE_SERVOS = BRIDGE_OUTPUTS + BRIDGE_FURTHER_SERVOS,
    BRIDGE_SCANS_PER_REPORT = 4,
    // Five of the controller's heartbeats.
    BRIDGE_COMMAND_TIMEOUT_MS = 100,
};

typedef enum
{
    // After a reset or a time-out. It will not drive until told to hold, so a late command moves nothing.
    BRIDGE_LOCKED,
    BRIDGE_READY,
    BRIDGE_DRIVING,
    // Like locked, but with every output off, because somebody asked for that.
    BRIDGE_CUT,
} bridge_state_t;

typedef struct
{
    output_t outputs[BRIDGE_SERVOS];
    bridge_state_t state;
    uint8_t since_command_ms;
    uint16_t acknowledged;
    // What the acknowledged frame asked; zero if nothing.
    uint8_t question;
    frame_reader_t reader;

    uint8_t channels;
    uint8_t scans;
    uint16_t report_sequence;
    uint8_t report[FRAME_MAX_PAYLOAD_BYTES];
} bridge_t;

// `channels` is from 1 to BRIDGE_MAX_CHANNELS.
void bridge_start(bridge_t *bridge, uint8_t channels);

void bridge_receive(bridge_t *bridge, uint8_t byte);

// Lets one millisecond pass, in which `scan` was taken: a count from mid-scale for each channel.
// Returns how many bytes of `wire` to send, which is zero between reports.
uint8_t bridge_tick(bridge_t *bridge, const int16_t *scan, uint8_t wire[FRAME_MAX_WIRE_BYTES]);
