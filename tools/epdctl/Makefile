# SPDX-License-Identifier: GPL-2.0-only
# make [O=DIR] builds DIR/epdctl. `make fuzzers` needs clang.

O ?= ../../build/epdctl
PREFIX ?= /usr/local
PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
FUZZ_CC ?= clang

version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' ../../dkms.conf)
libraries := libdrm gdk-pixbuf-2.0 libjpeg
# `text` loads Pango when it runs, so that Pango's many libraries do not slow the other commands.
packages := $(libraries) pangocairo
own_cflags := -std=gnu11 -iquote . -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DEPDCTL_VERSION='"$(version)"' \
	-DPREFIX='"$(PREFIX)"' -Wall -Wextra -Wno-missing-field-initializers -Wshadow -Wmissing-prototypes \
	$(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --silence-errors --cflags $(packages)))
objects := $(patsubst %.c,$(O)/%.o,$(filter-out fuzz/%,$(wildcard *.c */*.c)))
headers := $(wildcard *.h */*.h)

$(O)/epdctl: $(objects)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(shell $(PKG_CONFIG) --libs $(libraries)) -lm

$(O)/%.o: %.c Makefile ../../dkms.conf | libraries
	@mkdir -p $(@D)
	$(CC) $(own_cflags) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<

-include $(objects:.o=.d)

# An epdctl that is not installed finds the Python package through this link beside the binary.
$(O)/epdctl: | $(O)/python-package
$(O)/python-package: | $(O)
	ln -sfn '$(abspath ../python/src)' $@

$(O):
	mkdir -p $@

libraries:
	@$(PKG_CONFIG) --exists $(packages) || { echo "epdctl needs some libraries: sudo apt install" \
		"pkg-config libdrm-dev libgdk-pixbuf-2.0-dev libjpeg-dev libpango1.0-dev" >&2; exit 1; }

include fuzz/fuzz.mk

$(O)/fuzz-%: fuzz/%.c $(headers) | $(O)
	$(FUZZ_CC) $(own_cflags) -O1 -g -fsanitize=fuzzer,address,undefined \
		-fno-sanitize-recover=all -o $@ $(filter %.c,$^) $(shell $(PKG_CONFIG) --libs glib-2.0)

.PHONY: libraries fuzzers
