# SPDX-License-Identifier: GPL-2.0-only
# make O=DIRECTORY DIRECTORY/epd-replay, or DIRECTORY/replay-fuzz. See ../build-host.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wno-missing-field-initializers -Wno-sign-compare
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

SHARED := ../all_model.c memory.c parse.c picture.c play.c
INPUTS := $(wildcard *.[ch] ../model/*.[ch]) ../all_model.c Makefile

# Renamed into place, because the old program may be running.
define link
$(CC) -std=gnu11 $(WARNINGS) $(1) $(CPPFLAGS) $(LDFLAGS) -o $@.new $(SHARED) $(2) -lpng
mv $@.new $@
endef

$(O)/epd-replay: $(INPUTS)
	$(call link,$(CFLAGS),json.c main.c text.c)

$(O)/replay-fuzz: $(INPUTS)
	$(call link,$(SANITIZERS),fuzz.c)
