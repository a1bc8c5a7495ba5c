#include "filtered_lines.h"

#include <avr_ioport.h>

#include <math.h>
#include <stdbool.h>
#include <stdio.h>

enum
{
    LINES = 8,
    SUPPLY_MV = 5000,
    LIVE_MV = 10,
    // 3.3 kilohms and 1 microfarad. A pin that floats adds the 3.3 kilohms of its pull-down.
    DRIVEN_TAU_US = 3300,
    FLOATING_TAU_US = 6600,
};

typedef struct
{
    char port;
    int bit;
    bool is_high;
    bool floats;
    double level_mv;
    double at_us;
} line_t;

// Close and open for each output, from the wiring table.
static line_t lines[LINES] = {{.port = 'D', 3}, {.port = 'D', 2}, {.port = 'D', 5}, {.port = 'D', 4},
                              {.port = 'D', 6}, {.port = 'D', 7}, {.port = 'B', 3}, {.port = 'B', 4}};
static const avr_t *chip;
static double live_at_us;
static double both_mv;

static void catch_up(line_t *line)
{
    const double now_us = (double)chip->cycle * 1e6 / chip->frequency;
    const double tau_us = line->floats ? FLOATING_TAU_US : DRIVEN_TAU_US;
    const double pin_mv = line->is_high ? SUPPLY_MV : 0;
    const double level_mv = pin_mv + (line->level_mv - pin_mv) * exp((line->at_us - now_us) / tau_us);
    if (level_mv > LIVE_MV)
    {
        live_at_us = now_us;
    }
    else if (line->level_mv > LIVE_MV)
    {
        live_at_us = fmax(live_at_us, line->at_us + tau_us * log(line->level_mv / LIVE_MV));
    }
    line->level_mv = level_mv;
    line->at_us = now_us;
}

static void on_pin(avr_irq_t *irq, uint32_t value, void *changed)
{
    (void)irq;
    line_t *const line = changed;
    line_t *const other = &lines[(line - lines) ^ 1];
    catch_up(line);
    catch_up(other);
    both_mv = fmax(both_mv, fmin(line->level_mv, other->level_mv));
    line->is_high = value & 1;
    line->floats &= !line->is_high;
}

void lines_attach(avr_t *avr)
{
    chip = avr;
    for (line_t *line = lines; line < &lines[LINES]; line++)
    {
        avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(line->port), line->bit), on_pin, line);
    }
}

void lines_let_go(void)
{
    for (line_t *line = lines; line < &lines[LINES]; line++)
    {
        catch_up(line);
        line->is_high = false;
        line->floats = true;
    }
}

void lines_print(void)
{
    for (line_t *line = lines; line < &lines[LINES]; line++)
    {
        catch_up(line);
    }

    printf(" %.0f %.0f", live_at_us, both_mv);
    for (const line_t *line = lines; line < &lines[LINES]; line++)
    {
        printf(" %.0f", line->level_mv);
    }
}
