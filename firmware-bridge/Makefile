# make                          builds the firmware for an Arduino Nano
# make flash PORT=/dev/ttyUSB0  writes it to the board, with avrdude
# make test-programs            builds the core's unit tests and the simulated board, for tests/run
# make lint                     runs cppcheck

# How many electrodes are wired, from A0 on.
CHANNELS ?= 8
PORT ?= /dev/ttyUSB0
# Optiboot's. The Nano's old bootloader listens at 57600.
BOOTLOADER_BAUD ?= 115200

OUT := ../artifacts/firmware
FIRMWARE := $(OUT)/bridge-$(CHANNELS)ch
CORE := $(wildcard core/*.c)
COMMON := $(CORE) $(wildcard core/*.h) Makefile
STRICT := -std=c11 -Wall -Wextra -Wshadow -Wstrict-prototypes -Werror -Icore

.PHONY: all flash test-programs lint clean
.DELETE_ON_ERROR:

all: $(FIRMWARE).hex

$(FIRMWARE).elf: $(wildcard avr/*) $(COMMON) | $(OUT)
	avr-gcc $(STRICT) -mmcu=atmega328p -DF_CPU=16000000UL -DCHANNELS=$(CHANNELS) -O2 -o $@ $(filter %.c,$^)
	avr-size $@

$(FIRMWARE).hex: $(FIRMWARE).elf
	avr-objcopy -O ihex -j .text -j .data $< $@

flash: $(FIRMWARE).hex
	avrdude -p atmega328p -c arduino -P $(PORT) -b $(BOOTLOADER_BAUD) -D -U flash:w:$<:i

test-programs: $(OUT)/core-tests $(OUT)/simulated-nano

$(OUT)/core-tests: tests/core_tests.c $(COMMON) | $(OUT)
	$(CC) $(STRICT) -Wconversion -g -O1 -fsanitize=undefined,bounds-strict -fno-sanitize-recover=all -o $@ $(filter %.c,$^)

$(OUT)/simulated-nano: tests/simulated_nano.c $(wildcard tests/filtered_lines.*) Makefile | $(OUT)
	$(CC) $(STRICT) -O2 -isystem /usr/include/simavr -o $@ $(filter %.c,$^) -lsimavr -lelf -lm

lint:
	cppcheck --quiet --error-exitcode=1 --enable=warning,style,performance,portability --std=c11 --library=avr \
		-Icore -DF_CPU=16000000UL -DCHANNELS=$(CHANNELS) core avr tests

clean:
	rm -rf $(OUT)

$(OUT):
	mkdir -p $@
