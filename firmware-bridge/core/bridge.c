#include "bridge.h"

#include <string.h>

enum
{
    MESSAGE_HELLO = 0x01,
    MESSAGE_HOLD = 0x02,
    MESSAGE_DRIVE = 0x03,
    MESSAGE_CUT = 0x04,
    MESSAGE_REPORT = 0x81,
};

enum
{
    // A hello may carry this question, and the reports that acknowledge it then have this bit in their state.
    ASK_ANALOGUE = 0x01,
    HAS_ANALOGUE = 0x80,
    // Likewise. The settings in those reports are the further servos'.
    ASK_FURTHER = 0x02,
    SHOWS_FURTHER = 0x40,
};

enum
{
    SETTING_BYTES = 3,
    SAMPLE_BYTES = 2,
    REPORT_STATE_AT = 0,
    REPORT_CHANNELS_AT = 1,
    REPORT_RATE_AT = 2,
    REPORT_ACKNOWLEDGED_AT = 4,
    REPORT_SETTINGS_AT = 6,
    REPORT_SAMPLES_AT = REPORT_SETTINGS_AT + BRIDGE_OUTPUTS * SETTING_BYTES,
};

_Static_assert(REPORT_SAMPLES_AT + BRIDGE_SCANS_PER_REPORT * BRIDGE_MAX_CHANNELS * SAMPLE_BYTES <=
                   FRAME_MAX_PAYLOAD_BYTES,
               "a report must fit in a frame");

void bridge_start(bridge_t *bridge, uint8_t channels)
{
    memset(bridge, 0, sizeof *bridge);
    bridge->channels = channels;
}

static void hold(bridge_t *bridge, bridge_state_t state)
{
    bridge->state = state;
    for (uint8_t i = 0; i < BRIDGE_SERVOS; i++)
    {
        output_hold(&bridge->outputs[i]);
    }
}

static void cut(bridge_t *bridge)
{
    bridge->state = BRIDGE_CUT;
    for (uint8_t i = 0; i < BRIDGE_SERVOS; i++)
    {
        output_command(&bridge->outputs[i], OUTPUT_OFF, 0);
    }
}

static bool uses_direction_pin(uint8_t mode)
{
    return mode == OUTPUT_MOTOR || mode == OUTPUT_ANALOGUE;
}

static bool may_drive(const bridge_t *bridge, const frame_t *frame)
{
    // A sender that is stuck repeating one frame is no sign of life.
    bool valid = (bridge->state == BRIDGE_READY || bridge->state == BRIDGE_DRIVING) &&
                 frame->sequence != bridge->acknowledged &&
                 (frame->payload_bytes == BRIDGE_OUTPUTS * SETTING_BYTES ||
                  frame->payload_bytes == BRIDGE_SERVOS * SETTING_BYTES);
    for (uint8_t i = 0; valid && i * SETTING_BYTES < frame->payload_bytes; i++)
    {
        const uint8_t *const setting = &frame->payload[i * SETTING_BYTES];
        valid = output_accepts(setting[0], (int16_t)get_u16(&setting[1]));
        if (valid && i >= BRIDGE_OUTPUTS && setting[0] != OUTPUT_OFF)
        {
            const uint8_t lenders_mode = frame->payload[(i - BRIDGE_OUTPUTS) * SETTING_BYTES];
            valid = setting[0] == OUTPUT_SERVO && !uses_direction_pin(lenders_mode);
        }
    }
    return valid;
}

static void drive(bridge_t *bridge, const frame_t *frame)
{
    bridge->state = BRIDGE_DRIVING;
    bridge->since_command_ms = 0;
    for (uint8_t i = 0; i < BRIDGE_SERVOS; i++)
    {
        if (i * SETTING_BYTES < frame->payload_bytes)
        {
            const uint8_t *const setting = &frame->payload[i * SETTING_BYTES];
            output_command(&bridge->outputs[i], (output_mode_t)setting[0], (int16_t)get_u16(&setting[1]));
        }
        else if (i >= BRIDGE_OUTPUTS && uses_direction_pin(bridge->outputs[i - BRIDGE_OUTPUTS].mode))
        {
            // A controller that knows nothing of a further servo leaves it holding, unless it needs that pin.
            output_command(&bridge->outputs[i], OUTPUT_OFF, 0);
        }
    }
}

void bridge_receive(bridge_t *bridge, uint8_t byte)
{
    frame_t frame;
    if (!frame_read(&bridge->reader, byte, &frame))
    {
        return;
    }

    if (frame.type == MESSAGE_DRIVE && may_drive(bridge, &frame))
    {
        drive(bridge, &frame);
    }
    else if (frame.type == MESSAGE_HOLD)
    {
        hold(bridge, BRIDGE_READY);
    }
    else if (frame.type == MESSAGE_CUT)
    {
        cut(bridge);
    }
    else if (frame.type != MESSAGE_HELLO)
    {
        return;
    }
    bridge->acknowledged = frame.sequence;
    bridge->question = frame.type == MESSAGE_HELLO && frame.payload_bytes == 1 ? frame.payload[0] : 0;
}

static uint8_t scan_offset(const bridge_t *bridge, uint8_t scan)
{
    return (uint8_t)(REPORT_SAMPLES_AT + scan * bridge->channels * SAMPLE_BYTES);
}

static uint8_t write_report(bridge_t *bridge, uint8_t wire[FRAME_MAX_WIRE_BYTES])
{
    uint8_t *const report = bridge->report;
    static const output_t absent = {.mode = OUTPUT_OFF};
    const bool shows_further = bridge->question == ASK_FURTHER;
    report[REPORT_STATE_AT] = (uint8_t)(bridge->state | (bridge->question == ASK_ANALOGUE ? HAS_ANALOGUE : 0) |
                                        (shows_further ? SHOWS_FURTHER : 0));
    report[REPORT_CHANNELS_AT] = bridge->channels;
    put_u16(&report[REPORT_RATE_AT], BRIDGE_RATE_HZ);
    put_u16(&report[REPORT_ACKNOWLEDGED_AT], bridge->acknowledged);
    for (uint8_t i = 0; i < BRIDGE_OUTPUTS; i++)
    {
        const uint8_t shown = shows_further ? BRIDGE_OUTPUTS + i : i;
        const output_t *const output = shown < BRIDGE_SERVOS ? &bridge->outputs[shown] : &absent;
        uint8_t *const setting = &report[REPORT_SETTINGS_AT + i * SETTING_BYTES];
        // Lines at 0 V are reported as off, since a controller of the first release drops a report with their mode.
        setting[0] =
            (uint8_t)(output->mode == OUTPUT_ANALOGUE && output->duty_permille == 0 ? OUTPUT_OFF : output->mode);
        put_u16(&setting[1], (uint16_t)(output->mode == OUTPUT_SERVO ? output->last_pulse_us : output->duty_permille));
    }

    const frame_t frame = {.type = MESSAGE_REPORT,
                           .sequence = bridge->report_sequence++,
                           .payload = report,
                           .payload_bytes = scan_offset(bridge, BRIDGE_SCANS_PER_REPORT)};
    return frame_write(&frame, wire);
}

uint8_t bridge_tick(bridge_t *bridge, const int16_t *scan, uint8_t wire[FRAME_MAX_WIRE_BYTES])
{
    if (bridge->state == BRIDGE_DRIVING && ++bridge->since_command_ms >= BRIDGE_COMMAND_TIMEOUT_MS)
    {
        hold(bridge, BRIDGE_LOCKED);
    }

    for (uint8_t i = 0; i < BRIDGE_SERVOS; i++)
    {
        output_tick(&bridge->outputs[i], bridge->since_command_ms);
    }

    uint8_t *const samples = &bridge->report[scan_offset(bridge, bridge->scans)];
    for (uint8_t channel = 0; channel < bridge->channels; channel++)
    {
        put_u16(&samples[channel * SAMPLE_BYTES], (uint16_t)scan[channel]);
    }

    bridge->scans = (uint8_t)((bridge->scans + 1) % BRIDGE_SCANS_PER_REPORT);
    return bridge->scans == 0 ? write_report(bridge, wire) : 0;
}
