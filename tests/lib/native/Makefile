# SPDX-License-Identifier: GPL-2.0-only
# The C half of the guest-side test harness: make -C tests/lib/native O=DIR

ifndef O
$(error Name the output directory with O=DIR)
endif

PKG_CONFIG ?= pkg-config
CFLAGS ?= -O2 -g
SOURCES := kms.c paint.c reference.c

all: $(O)/libepdtest.so $(O)/epd-borrower

$(O)/epd-borrower: borrower.c Makefile
	mkdir -p $(O)
	$(CC) $(CFLAGS) -Wall -Wextra -o $@ $<

$(O)/libepdtest.so: $(SOURCES) $(wildcard *.h) Makefile
	mkdir -p $(O)
	$(CC) $(CFLAGS) -Wall -Wextra -shared -fPIC -Wl,-z,now -o $@.new $(SOURCES) \
		$(shell $(PKG_CONFIG) --cflags --libs libdrm)
	mv $@.new $@

.PHONY: all
