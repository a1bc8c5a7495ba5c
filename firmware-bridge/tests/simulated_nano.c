// Runs the compiled firmware in simavr, with its serial port on a pty and a probe on each of its output pins.
//
// Usage: simulated-nano FIRMWARE.elf PORT [MILLIVOLTS... | --play FILE]
// PORT becomes a link to the pty, and the voltages are held on A0 onwards. A file has a line of such voltages for each
// millisecond, and is played over and over. SIGUSR1 hangs the firmware's main loop.
//
// Every 10 ms of simulated time it prints a line. First come four times in microseconds: now, the latest byte
// received, the latest moment of power to any motor, and the hang. Then come the reports sent so far, each servo's
// pulse in microseconds, each motor's signed duty in thousandths, and the pulse on each direction pin, which a further
// servo may borrow. The rest is from filtered_lines.h.
// Before the first of those lines it tells the clock of the ADC.
#define _GNU_SOURCE

#include "filtered_lines.h"

#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>

#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum
{
    INPUTS = 8,
    OUTPUTS = 4,
    CYCLES_PER_US = 16,
    SUPPLY_MV = 5000,
    SLICE_US = 1000,
    SLICES_PER_LINE = 10,
    // What 500000 baud can carry.
    BYTES_PER_SLICE = 50,
    // A servo that has had no pulse for this long has missed its turn.
    SERVO_GAP_US = 25000,
    // One of the controller's heartbeats.
    MOST_MADE_UP_US = 20000,
};

// From the ATmega328P's datasheet.
enum
{
    SLEEP_OPCODE = 0x9588,
    SMCR = 0x53,
    SMCR_ENABLE = 0x01,
    ADCSRA = 0x7A,
    ADCSRA_ENABLE = 0x80,
    ADCSRA_START = 0x40,
    ADCSRA_PRESCALER = 0x07,
};

typedef struct
{
    char port;
    int bit;
    bool is_high;
    long changed_at_us;
    long pulse_us;
    long period_us;
} probe_t;

// From the wiring table in docs/devices/bridge.md.
static probe_t servos[OUTPUTS] = {{.port = 'B', 0}, {.port = 'B', 1}, {.port = 'B', 2}, {.port = 'B', 4}};
static probe_t motors[OUTPUTS] = {{.port = 'D', 3}, {.port = 'D', 5}, {.port = 'D', 6}, {.port = 'B', 3}};
static probe_t directions[OUTPUTS] = {{.port = 'D', 2}, {.port = 'D', 4}, {.port = 'D', 7}, {.port = 'B', 5}};

static avr_t *avr;
static int pty;
static uint8_t sent[4 * BYTES_PER_SLICE];
static size_t sent_count;
static long delimiters_sent;
static long heard_at_us;
static long hung_at_us;
static volatile sig_atomic_t must_hang;

static long now_us(void)
{
    return (long)(avr->cycle / CYCLES_PER_US);
}

static void set_level(probe_t *probe, bool is_high)
{
    if (is_high == probe->is_high)
    {
        return;
    }

    const long lasted_us = now_us() - probe->changed_at_us;
    if (is_high)
    {
        probe->period_us = probe->pulse_us + lasted_us;
    }
    else
    {
        probe->pulse_us = lasted_us;
    }
    probe->is_high = is_high;
    probe->changed_at_us = now_us();
}

static void on_pin(avr_irq_t *irq, uint32_t value, void *probe)
{
    (void)irq;
    set_level(probe, value & 1);
}

static void on_byte_sent(avr_irq_t *irq, uint32_t byte, void *unused)
{
    (void)irq, (void)unused;
    delimiters_sent += byte == 0;
    if (sent_count < sizeof sent)
    {
        sent[sent_count++] = (uint8_t)byte;
    }
}

// A reset lets go of the pins, and the wiring's pull-down resistors take over.
static void on_reset(avr_t *chip)
{
    (void)chip;
    lines_let_go();
    for (int i = 0; i < OUTPUTS; i++)
    {
        set_level(&servos[i], false);
        set_level(&motors[i], false);
    }
}

static void on_conversion(avr_irq_t *irq, uint32_t input, void *unused)
{
    (void)irq, (void)input, (void)unused;
    static bool has_told;
    if (!has_told)
    {
        printf("ADC at %d kHz\n", (CYCLES_PER_US * 1000) >> (avr->data[ADCSRA] & ADCSRA_PRESCALER));
    }
    has_told = true;
}

static void on_signal(int signal_number)
{
    (void)signal_number;
    must_hang = true;
}

// keep_pace() does the waiting, in place of simavr.
static void skip_sleep(avr_t *chip, avr_cycle_count_t cycles)
{
    (void)chip, (void)cycles;
}

static void attach(probe_t probes[OUTPUTS])
{
    for (probe_t *probe = probes; probe < &probes[OUTPUTS]; probe++)
    {
        avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(probe->port), probe->bit), on_pin, probe);
    }
}

static void build_board(const char *firmware_path)
{
    static elf_firmware_t firmware;
    avr = avr_make_mcu_by_name("atmega328p");
    if (elf_read_firmware(firmware_path, &firmware) != 0 || avr_init(avr) != 0)
    {
        errx(EXIT_FAILURE, "%s: cannot be loaded; run make first", firmware_path);
    }

    avr_load_firmware(avr, &firmware);
    avr->frequency = CYCLES_PER_US * 1000000;
    avr->vcc = avr->avcc = SUPPLY_MV;
    avr->sleep = skip_sleep;
    avr->reset = on_reset;

    // Otherwise simavr polls D2 and D3 on every cycle for interrupts that are not used, and cannot keep up with the clock.
    avr_extint_set_strict_lvl_trig(avr, 0, 0);
    avr_extint_set_strict_lvl_trig(avr, 1, 0);

    uint32_t no_console = 0;
    avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_console);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), on_byte_sent, NULL);
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_OUT_TRIGGER), on_conversion, NULL);
    attach(servos);
    attach(motors);
    attach(directions);
    lines_attach(avr);
}

static void open_port(const char *path)
{
    struct termios settings;
    pty = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    if (pty < 0 || unlockpt(pty) != 0 || tcgetattr(pty, &settings) != 0 || symlink(ptsname(pty), path) != 0)
    {
        err(EXIT_FAILURE, "%s", path);
    }
    cfmakeraw(&settings);
    tcsetattr(pty, TCSANOW, &settings);
}

static void exchange_bytes(void)
{
    // As on a wire, bytes that nobody takes are lost.
    (void)!write(pty, sent, sent_count);
    sent_count = 0;

    uint8_t bytes[BYTES_PER_SLICE];
    const ssize_t count = read(pty, bytes, sizeof bytes);
    for (ssize_t i = 0; i < count; i++)
    {
        avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT), bytes[i]);
        heard_at_us = now_us();
    }
}

// Sends the main loop to an instruction that jumps to itself. Interrupts, and with them the pulses, carry on.
static void hang(void)
{
    avr->pc = avr->flashend - 1;
    avr->flash[avr->pc] = 0xFF;
    avr->flash[avr->pc + 1] = 0xCF;
    avr->state = cpu_Running;
    hung_at_us = now_us();
    must_hang = false;
}

// The datasheet's "Idle Mode": if the ADC is enabled, a conversion starts when the mode is entered. simavr leaves that out.
static void convert_if_falling_asleep(void)
{
    const uint8_t adc = avr->data[ADCSRA];
    if (avr->state == cpu_Running && (avr->flash[avr->pc] | avr->flash[avr->pc + 1] << 8) == SLEEP_OPCODE &&
        (avr->data[SMCR] & SMCR_ENABLE) && (adc & (ADCSRA_ENABLE | ADCSRA_START)) == ADCSRA_ENABLE)
    {
        const int io = AVR_DATA_TO_IO(ADCSRA);
        avr->io[io].w.c(avr, ADCSRA, adc | ADCSRA_START, avr->io[io].w.param);
    }
}

static void run_until(long end_us)
{
    while (now_us() < end_us)
    {
        if (must_hang && avr->state == cpu_Sleeping)
        {
            hang();
        }

        convert_if_falling_asleep();
        const int state = avr_run(avr);
        if (state == cpu_Done || state == cpu_Crashed)
        {
            errx(EXIT_FAILURE, "the firmware crashed");
        }
    }
}

// A sleeping chip can overrun the slice by some microseconds, so the line is given the time at which it was due.
static void print_line(long due_us)
{
    long powered_at_us = 0;
    for (int i = 0; i < OUTPUTS; i++)
    {
        const long at_us = motors[i].is_high ? now_us() : motors[i].changed_at_us;
        powered_at_us = at_us > powered_at_us ? at_us : powered_at_us;
    }
    printf("%ld %ld %ld %ld %ld", due_us, heard_at_us, powered_at_us, hung_at_us, delimiters_sent / 2);

    for (int i = 0; i < OUTPUTS; i++)
    {
        printf(" %ld", now_us() - servos[i].changed_at_us < SERVO_GAP_US ? servos[i].pulse_us : 0);
    }

    for (int i = 0; i < OUTPUTS; i++)
    {
        const probe_t *const motor = &motors[i];
        const bool is_switching = now_us() - motor->changed_at_us < SLICE_US && motor->period_us > 0;
        const long permille = is_switching ? 1000 * motor->pulse_us / motor->period_us : 1000 * motor->is_high;
        printf(" %ld", directions[i].is_high ? -permille : permille);
    }
    for (int i = 0; i < OUTPUTS; i++)
    {
        printf(" %ld", now_us() - directions[i].changed_at_us < SERVO_GAP_US ? directions[i].pulse_us : 0);
    }
    lines_print();
    printf("\n");
    fflush(stdout);
}

static void set_input(int channel, long millivolts)
{
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, ADC_IRQ_ADC0 + channel), (uint32_t)millivolts);
}

static void play_next(FILE *recording)
{
    char line[128];
    if (!fgets(line, sizeof line, recording))
    {
        rewind(recording);
        return;
    }

    const char *word = strtok(line, " \n");
    for (int channel = 0; word && channel < INPUTS; channel++, word = strtok(NULL, " \n"))
    {
        set_input(channel, atol(word));
    }
}

// A busy machine's short delays are made up, so that the board keeps its rate. Long ones are not, since a board that
// raced for long would time out on a sound controller.
static void keep_pace(void)
{
    static long due_us;
    struct timespec wall;
    clock_gettime(CLOCK_MONOTONIC, &wall);
    const long wall_us = wall.tv_sec * 1000000 + wall.tv_nsec / 1000;
    due_us += SLICE_US;
    if (due_us > wall_us)
    {
        usleep((useconds_t)(due_us - wall_us));
    }
    else if (due_us < wall_us - MOST_MADE_UP_US)
    {
        due_us = wall_us - MOST_MADE_UP_US;
    }
}

int main(int count, char **arguments)
{
    if (count < 3 || count > 3 + INPUTS)
    {
        errx(2, "usage: simulated-nano FIRMWARE.elf PORT [up to 8 MILLIVOLTS | --play FILE]");
    }

    build_board(arguments[1]);
    open_port(arguments[2]);
    signal(SIGUSR1, on_signal);
    FILE *recording = NULL;
    if (count == 5 && strcmp(arguments[3], "--play") == 0 && !(recording = fopen(arguments[4], "r")))
    {
        err(EXIT_FAILURE, "%s", arguments[4]);
    }

    for (int i = 3; !recording && i < count; i++)
    {
        set_input(i - 3, atol(arguments[i]));
    }

    for (long slice = 1;; slice++)
    {
        if (recording)
        {
            play_next(recording);
        }
        run_until(slice * SLICE_US);
        exchange_bytes();
        if (slice % SLICES_PER_LINE == 0)
        {
            print_line(slice * SLICE_US);
        }
        keep_pace();
    }
}
