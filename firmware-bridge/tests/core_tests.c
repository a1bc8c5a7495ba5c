// Unit tests of the portable core. Usage: core-tests VECTORS TEST
#include "bridge.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __LINE__)

enum
{
    HELLO = 1,
    HOLD = 2,
    DRIVE = 3,
    CUT = 4,
};

typedef struct
{
    uint8_t bytes[FRAME_MAX_WIRE_BYTES];
    uint8_t count;
} wire_t;

static const char *vectors_path;
static bridge_t bridge;
static const output_t *const first = &bridge.outputs[0];
static uint16_t sequence = 100;

static void check(bool holds, const char *condition, int line)
{
    if (!holds)
    {
        fprintf(stderr, "core_tests.c:%d: not true: %s\n", line, condition);
        exit(EXIT_FAILURE);
    }
}

static wire_t vector(const char *name)
{
    FILE *const file = fopen(vectors_path, "r");
    CHECK(file != NULL);
    wire_t wire = {0};
    char line[256];
    while (fgets(line, sizeof line, file))
    {
        if (strcmp(strtok(line, " "), name) == 0)
        {
            const char *const hex = strtok(NULL, " ");
            while (sscanf(&hex[2 * wire.count], "%2hhx", &wire.bytes[wire.count]) == 1)
            {
                wire.count++;
            }
        }
    }
    fclose(file);
    CHECK(wire.count > 0);
    return wire;
}

static void receive(wire_t wire)
{
    for (uint8_t i = 0; i < wire.count; i++)
    {
        bridge_receive(&bridge, wire.bytes[i]);
    }
}

static void send(uint8_t type, const uint8_t *payload, uint8_t payload_bytes)
{
    wire_t wire;
    wire.count = frame_write(&(frame_t){type, ++sequence, payload, payload_bytes}, wire.bytes);
    receive(wire);
}

static void drive_first(uint8_t mode, int16_t value)
{
    uint8_t settings[12] = {mode};
    put_u16(&settings[1], (uint16_t)value);
    send(DRIVE, settings, sizeof settings);
}

static void unlock(void)
{
    receive(vector("hold"));
}

static void pass_ms(int ms)
{
    const int16_t scan[BRIDGE_MAX_CHANNELS] = {0};
    uint8_t wire[FRAME_MAX_WIRE_BYTES];
    for (int i = 0; i < ms; i++)
    {
        bridge_tick(&bridge, scan, wire);
    }
}

static void check_next_report(const char *name)
{
    const int16_t scans[4][2] = {{0, -1}, {511, -512}, {256, 1}, {-256, 100}};
    wire_t sent = {0};
    for (int i = 0; i < 4; i++)
    {
        CHECK(sent.count == 0);
        sent.count = bridge_tick(&bridge, scans[i], sent.bytes);
    }
    const wire_t expected = vector(name);
    CHECK(sent.count == expected.count && memcmp(sent.bytes, expected.bytes, sent.count) == 0);
}

static void check_all_off(void)
{
    for (int i = 0; i < BRIDGE_OUTPUTS; i++)
    {
        CHECK(output_pulse_us(&bridge.outputs[i]) == 0 && bridge.outputs[i].duty_permille == 0);
    }
}

static void shared_commands_give_the_shared_report(void)
{
    bridge_start(&bridge, 2);
    unlock();
    receive(vector("drive"));
    check_next_report("report");
}

static void it_tells_of_its_analogue_lines_only_while_it_acknowledges_the_question(void)
{
    bridge_start(&bridge, 2);
    receive(vector("question"));
    check_next_report("answer");
    unlock();
    receive(vector("analogue-drive"));
    check_next_report("analogue-report");
}

static void once_its_lines_have_fallen_it_reports_only_what_release_0_1_0_reads(void)
{
    bridge_start(&bridge, 2);
    unlock();
    receive(vector("analogue-drive"));
    receive(vector("question"));
    pass_ms(100);
    receive(vector("hello"));
    check_next_report("idle-report");
}

static void nothing_moves_until_a_hold_of_this_version_unlocks_it(void)
{
    receive(vector("hello"));
    receive(vector("future"));
    receive(vector("drive"));
    pass_ms(10);
    check_all_off();
    CHECK(bridge.state == BRIDGE_LOCKED && bridge.acknowledged == 0x1234);
}

static void after_100_ms_of_silence_motors_stop_and_late_commands_are_ignored(void)
{
    unlock();
    drive_first(OUTPUT_MOTOR, 500);
    pass_ms(99);
    CHECK(first->duty_permille == 500);
    pass_ms(1);
    CHECK(first->duty_permille == 0);
    drive_first(OUTPUT_MOTOR, 500);
    pass_ms(10);
    CHECK(first->duty_permille == 0 && bridge.state == BRIDGE_LOCKED);
}

static void after_100_ms_of_silence_a_servo_stays_where_it_got_to(void)
{
    unlock();
    drive_first(OUTPUT_SERVO, 1000);
    drive_first(OUTPUT_SERVO, 2000);
    pass_ms(1000);
    CHECK(output_pulse_us(first) == 1000 + 99 * 4);
}

static void only_a_fresh_and_valid_drive_puts_off_the_time_out(void)
{
    unlock();
    drive_first(OUTPUT_MOTOR, 500);
    pass_ms(90);
    sequence--;
    drive_first(OUTPUT_MOTOR, 500);
    drive_first(OUTPUT_SERVO, 499);
    drive_first(OUTPUT_SERVO, 2501);
    drive_first(OUTPUT_ANALOGUE + 1, 0);
    const uint8_t too_few[11] = {0};
    send(DRIVE, too_few, sizeof too_few);
    send(HELLO, too_few, 0);
    CHECK(first->duty_permille == 500);
    pass_ms(10);
    CHECK(bridge.state == BRIDGE_LOCKED);
}

static void switching_a_servo_off_and_on_does_not_evade_its_slew_limit(void)
{
    unlock();
    drive_first(OUTPUT_SERVO, 2500);
    drive_first(OUTPUT_OFF, 0);
    check_all_off();
    drive_first(OUTPUT_SERVO, 500);
    pass_ms(10);
    CHECK(output_pulse_us(first) == 2460);
}

static void a_motor_ramps_up_to_its_limit_and_slows_at_once(void)
{
    unlock();
    drive_first(OUTPUT_MOTOR, INT16_MIN);
    pass_ms(5);
    CHECK(first->duty_permille == -50);
    pass_ms(90);
    CHECK(first->duty_permille == -900);
    drive_first(OUTPUT_MOTOR, -100);
    pass_ms(1);
    CHECK(first->duty_permille == -100);
}

static void a_motor_rests_for_20_ms_before_it_reverses(void)
{
    unlock();
    drive_first(OUTPUT_MOTOR, 300);
    pass_ms(50);
    drive_first(OUTPUT_MOTOR, -300);
    for (int ms = 0; ms < 20; ms++)
    {
        pass_ms(1);
        CHECK(first->duty_permille == 0);
    }
    pass_ms(1);
    CHECK(first->duty_permille == -10);
}

static void a_line_follows_at_once_up_to_its_limit(void)
{
    unlock();
    drive_first(OUTPUT_ANALOGUE, INT16_MIN);
    pass_ms(1);
    CHECK(output_duty_permille(first, OUTPUT_ANALOGUE) == -900 && output_duty_permille(first, OUTPUT_MOTOR) == 0);
    drive_first(OUTPUT_ANALOGUE, -100);
    pass_ms(1);
    CHECK(first->duty_permille == -100);
}

static void a_line_falls_after_70_ms_of_silence(void)
{
    unlock();
    drive_first(OUTPUT_ANALOGUE, 300);
    pass_ms(69);
    CHECK(first->duty_permille == 300);
    for (int ms = 0; ms < 600; ms++)
    {
        pass_ms(1);
        CHECK(first->duty_permille == 0);
    }
    unlock();
    pass_ms(10);
    check_all_off();
}

static void whatever_is_sent_a_line_is_low_for_25_ms_before_its_pins_serve_anything_else(void)
{
    srand(1);
    int16_t last_permille = 0;
    int low_ms = 0;
    int changes = 0;
    for (int ms = 0; ms < 200000; ms++)
    {
        const int draw = rand() % 60;
        if (draw < 6)
        {
            drive_first((uint8_t)(draw < 3 ? draw : OUTPUT_ANALOGUE), (int16_t)(rand() % 2400 - 1200));
        }
        else if (draw < 8)
        {
            send(draw == 6 && ms % 4 == 0 ? CUT : HOLD, (const uint8_t[1]){0}, 0);
        }
        pass_ms(1);

        const int16_t line_permille = output_duty_permille(first, OUTPUT_ANALOGUE);
        if (last_permille != 0 && first->duty_permille != 0 && line_permille * last_permille <= 0)
        {
            CHECK(low_ms >= 25);
            changes++;
        }
        low_ms = first->duty_permille == 0 ? low_ms + 1 : 0;
        last_permille = first->duty_permille == 0 ? last_permille : line_permille;
    }
    CHECK(changes > 500);
}

static void a_cut_ends_every_output_and_refuses_to_drive(void)
{
    unlock();
    receive(vector("drive"));
    pass_ms(10);
    receive(vector("cut"));
    check_all_off();
    drive_first(OUTPUT_MOTOR, 500);
    pass_ms(200);
    check_all_off();
    CHECK(bridge.state == BRIDGE_CUT);
}

static void a_further_servo_holds_for_an_older_controller_until_its_pin_is_needed(void)
{
    const output_t *const further = &bridge.outputs[BRIDGE_OUTPUTS];
    uint8_t settings[21] = {OUTPUT_MOTOR, [12] = OUTPUT_SERVO};
    put_u16(&settings[13], 1500);
    unlock();
    send(DRIVE, settings, sizeof settings);
    CHECK(further->mode == OUTPUT_OFF);
    settings[0] = OUTPUT_OFF;
    send(DRIVE, settings, sizeof settings);
    CHECK(further->mode == OUTPUT_SERVO);
    drive_first(OUTPUT_SERVO, 1200);
    CHECK(further->mode == OUTPUT_SERVO);
    drive_first(OUTPUT_MOTOR, 100);
    CHECK(further->mode == OUTPUT_OFF);
}

static void no_flipped_bit_gets_through(void)
{
    const wire_t sound = vector("drive");
    unlock();
    for (int bit = 0; bit < 8 * sound.count; bit++)
    {
        wire_t damaged = sound;
        damaged.bytes[bit / 8] ^= (uint8_t)(1 << bit % 8);
        receive(damaged);
        CHECK(bridge.state == BRIDGE_READY);
    }
}

static void the_first_frame_after_any_garbage_is_read(void)
{
    srand(1);
    for (int round = 0; round < 20000; round++)
    {
        // Small bytes make plausible chains of distances; a lack of zeros overflows the reader.
        const int least = round % 2;
        const int span = round % 3 == 0 ? 8 : 255;
        for (int left = rand() % 400; left > 0; left--)
        {
            bridge_receive(&bridge, (uint8_t)(least + rand() % span));
        }
        send(HOLD, (const uint8_t[1]){0}, 0);
        CHECK(bridge.acknowledged == sequence);
        check_all_off();
    }
}

// clang-format off
#define TEST(function) {#function, function}
// clang-format on

static const struct
{
    const char *name;
    void (*run)(void);
} tests[] = {
    TEST(shared_commands_give_the_shared_report),
    TEST(it_tells_of_its_analogue_lines_only_while_it_acknowledges_the_question),
    TEST(once_its_lines_have_fallen_it_reports_only_what_release_0_1_0_reads),
    TEST(nothing_moves_until_a_hold_of_this_version_unlocks_it),
    TEST(after_100_ms_of_silence_motors_stop_and_late_commands_are_ignored),
    TEST(after_100_ms_of_silence_a_servo_stays_where_it_got_to),
    TEST(only_a_fresh_and_valid_drive_puts_off_the_time_out),
    TEST(switching_a_servo_off_and_on_does_not_evade_its_slew_limit),
    TEST(a_motor_ramps_up_to_its_limit_and_slows_at_once),
    TEST(a_motor_rests_for_20_ms_before_it_reverses),
    TEST(a_line_follows_at_once_up_to_its_limit),
    TEST(a_line_falls_after_70_ms_of_silence),
    TEST(whatever_is_sent_a_line_is_low_for_25_ms_before_its_pins_serve_anything_else),
    TEST(a_cut_ends_every_output_and_refuses_to_drive),
    TEST(a_further_servo_holds_for_an_older_controller_until_its_pin_is_needed),
    TEST(no_flipped_bit_gets_through),
    TEST(the_first_frame_after_any_garbage_is_read),
};

int main(int count, char **arguments)
{
    for (size_t i = 0; count == 3 && i < sizeof tests / sizeof *tests; i++)
    {
        if (strcmp(arguments[2], tests[i].name) == 0)
        {
            vectors_path = arguments[1];
            bridge_start(&bridge, BRIDGE_MAX_CHANNELS);
            tests[i].run();
            return EXIT_SUCCESS;
        }
    }
    fputs("usage: core-tests VECTORS TEST\n", stderr);
    return EXIT_FAILURE;
}
