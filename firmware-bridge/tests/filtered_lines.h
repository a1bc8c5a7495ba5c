// The analogue lines of the simulated Nano, as a hand sees them behind the filters of docs/devices/bridge.md.
#pragma once

#include <sim_avr.h>

void lines_attach(avr_t *avr);

// For a reset. The pins then float until the firmware drives them again, which a bootloader puts off.
void lines_let_go(void);

// Prints the latest moment at which any line was above 10 mV, in microseconds. Then come millivolts: the most that
// both lines of a pair have ever had at once, and for each output its close and its open line.
void lines_print(void);
