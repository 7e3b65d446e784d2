# make                      builds $(OUT)/car.hex with the settings in config.h
# make DEFINES=-DADDRESS=2  overrides some of them
# make sim                  builds the simavr hosts that the tests use
OUT ?= ../artifacts/firmware
WARNINGS = -std=gnu11 -Wall -Wextra -Wshadow -Werror
DROP_UNUSED = -ffunction-sections -fdata-sections -Wl,--gc-sections

# Both are always rebuilt, so that a stale build cannot give a car another car's address.
.PHONY: car sim

car:
	mkdir -p "$(OUT)"
	avr-gcc -mmcu=atmega328p -Os $(WARNINGS) $(DROP_UNUSED) $(DEFINES) -o "$(OUT)/car.elf" $(wildcard *.c)
	avr-objcopy -O ihex -j .text -j .data "$(OUT)/car.elf" "$(OUT)/car.hex"
	avr-size "$(OUT)/car.elf"

sim:
	mkdir -p "$(OUT)"
	$(CC) -O2 $(WARNINGS) -isystem /usr/include/simavr -o "$(OUT)/chain" sim/chain.c sim/motor.c -lsimavr -lelf -lm
	$(CC) -O2 $(WARNINGS) -isystem /usr/include/simavr -o "$(OUT)/boot" sim/boot.c -lsimavr -lelf
