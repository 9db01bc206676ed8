# SPDX-License-Identifier: GPL-2.0-only
# The module itself is described by Kbuild. "make help" lists the targets.

KDIR ?= /lib/modules/$(shell uname -r)/build
BUILD ?= build
# Debian's, whatever else is on PATH: it is the one that sees apt's modules.
PYTHON ?= /usr/bin/python3
PYTEST = $(PYTHON) -B -m pytest --numprocesses=2 --dist=loadfile $(PYTEST_ARGS)
TEST_DEPS := vm epdctl overlay replay test guest-tests pictures python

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

test:
	@tools/install-deps $(TEST_DEPS)
	$(PYTEST) -m 'not slow'

test-slow: test-kernels
	$(PYTEST) -m slow

test-all: test-kernels
	$(PYTEST)

test-arm:
	@tools/install-deps $(TEST_DEPS) cross
	@status=0; for kernel in armhf arm64; do \
		EPD_KERNEL=$$kernel $(PYTEST) tests/cases || status=1; \
	done; for board in pi0 pi3 pi4; do \
		EPD_BOARD=$$board $(PYTEST) tests/cases || status=1; \
	done; exit $$status

pi-kernels:
	@test -n '$(LINUX)' || { echo "Name its source: make pi-kernels LINUX=PATH" >&2; exit 2; }
	@tools/install-deps vm kernel cross test
	EPD_PI_LINUX='$(LINUX)' $(PYTEST) --dist=load tests/driver/pi_kernels.py

# Built first, so that the wait is not mistaken for a test that hangs.
test-kernels:
	@tools/install-deps all
	@for kernel in $(or $(EPD_KERNEL),debug newest); do \
		EPD_VERBOSE=1 tools/epd-vm --kernel "$$kernel" --prepare >/dev/null || exit; \
	done

lint:
	@tools/install-deps vm kernel overlay test lint
	$(PYTEST) --dist=load tests/project/test_lint.py

igt:
	@test -n '$(IGT)' || { echo "Name a built IGT: make igt IGT=PATH" >&2; exit 2; }
	@tools/install-deps vm
	@tools/run-igt '$(IGT)' '$(BUILD)/igt'

clean:
	rm -rf '$(BUILD)'

help:
	@echo 'all        the module (for the running kernel, or KDIR=), epdctl and the overlay'
	@echo 'install    install them, the module through DKMS; uninstall removes them'
	@echo '           with DESTDIR= and KDIR=: stage them, and the built module, for an image'
	@echo 'deb        Debian packages'
	@echo 'demo       pictures of virtual panels; needs no hardware'
	@echo 'test       the quick tests (EPD_KERNEL= chooses the kernel)'
	@echo 'test-all   those and test-slow: other kernels, real clients, linters'
	@echo 'test-arm   all the cases on 32-bit and 64-bit ARM, and on three Raspberry Pi boards'
	@echo "pi-kernels the module, built against the Raspberry Pi's kernel source at LINUX="
	@echo 'test-system'
	@echo '           boots of a whole Debian 13, with desktop, splash screen and upgrades'
	@echo 'panels     renew the lists that come from panels.c'
	@echo 'lint       the linters alone'
	@echo 'igt        the tests of tests/clients/igt.list, from the built IGT at IGT='
	@echo 'bench      speed and memory, beside their targets'
	@echo 'stress     the stress tests at full length'
	@echo "coverage   the share of the driver's lines that the tests run"
	@echo 'clean      remove $(BUILD)/'

.PHONY: all module epdctl overlay demo test test-slow test-all test-arm pi-kernels test-kernels \
	lint igt clean help

include packaging/install.mk
-include $(wildcard tests/*/*.mk)
