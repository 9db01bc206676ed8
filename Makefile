# SPDX-License-Identifier: GPL-2.0-only
# The module itself is described by Kbuild. "make help" lists the targets.

KDIR ?= /lib/modules/$(shell uname -r)/build
BUILD ?= build

# Kbuild reads ARCH and CROSS_COMPILE itself.
ifeq ($(origin CC),default)
export CC := $(if $(CROSS_COMPILE),$(CROSS_COMPILE)gcc,cc)
endif

export PYTHONDONTWRITEBYTECODE := 1

all: module epdctl overlay

# Kbuild leaves its products beside the sources, so it is given links to them.
module:
	@test -d '$(KDIR)' || { \
		echo "No kernel headers in $(KDIR): install them, or set KDIR." >&2; exit 1; }
	@for file in $$(packaging/driver-sources); do \
		mkdir -p '$(BUILD)/module/'$$(dirname $$file) && \
		ln -sfr $$file '$(BUILD)/module/'$$file || exit; \
	done
	$(MAKE) -C '$(KDIR)' M='$(abspath $(BUILD))/module' modules

epdctl:
	$(MAKE) -C tools/epdctl O='$(abspath $(BUILD))/epdctl'

overlay: $(BUILD)/ssd16xx-epd.dtbo

# Both warnings are about the Pi's overlay conventions.
$(BUILD)/ssd16xx-epd.dtbo: overlays/ssd16xx-epd-overlay.dts
	@mkdir -p $(@D)
	dtc -@ -Wno-unit_address_vs_reg -Wno-gpios_property -o $@ $<

demo:
	@tools/demo '$(BUILD)/demo'

clean:
	rm -rf '$(BUILD)'

help:
	@printf '%-16s%s\n' \
	all 'The module (for the running kernel, or KDIR=), epdctl and the overlay' \
	module 'Only that; so are epdctl and overlay' \
	install 'Install them, the module through DKMS. With DESTDIR= and KDIR=, stage them' \
	uninstall 'Remove them' \
	deb 'Debian packages' \
	demo 'Pictures of virtual panels; needs no hardware' \
	clean 'Remove $(BUILD)/' \
	'' '' \
	test 'The quick tests (EPD_KERNEL= chooses the kernel, PYTEST_ARGS= the tests)' \
	test-slow 'The others: other kernels, real clients, installation, linters' \
	test-all 'Both' \
	test-kernels 'Only build the kernels that test-slow needs' \
	test-arm "The guest's cases on 32-bit and 64-bit ARM, and on three Raspberry Pi boards" \
	test-system 'Boots of a whole Debian 13, with desktop, splash screen and upgrades' \
	pi-kernels "Build the module against the Raspberry Pi's kernel source at LINUX=" \
	lint 'The linters alone' \
	igt "IGT's tests, from the built IGT at IGT=" \
	stress 'The stress tests at full length' \
	coverage "The share of the driver's lines that the tests run" \
	mutants 'Plant bugs, and check that the tests notice each' \
	fuzz-epdctl 'Fuzz its parsers for FUZZ_SECONDS; so do fuzz-python and fuzz-replay' \
	bench 'Speed and memory; in parts: bench-start, bench-pictures, bench-python' \
	'' '' \
	panels 'Renew the lists that come from panels.c' \
	gallery "Renew the README's pictures" \
	picture-sheets 'Sample pictures on each kind of glass, to look at'

.PHONY: all module epdctl overlay demo clean help

include packaging/install.mk
-include tests/tests.mk
