# SPDX-License-Identifier: GPL-2.0-only
# The targets for contributors. docs/contributing/testing.md describes them.

# Debian's, whatever else is on PATH: it is the one that sees apt's modules.
PYTHON ?= /usr/bin/python3
PYTEST = $(PYTHON) -B -m pytest --numprocesses=2 --dist=loadfile $(PYTEST_ARGS)
TEST_DEPS := vm epdctl overlay replay test guest-tests pictures python
ARM_GUESTS := EPD_BOARD=pi0 EPD_BOARD=pi4 EPD_BOARD=pi3 EPD_KERNEL=armhf EPD_KERNEL=arm64
FUZZ_SECONDS ?= 300
FUZZ_REPLAY_SEED ?= 0
FUZZ_REPLAY_COUNT ?= 500000

test:
	@tools/install-deps $(TEST_DEPS)
	$(PYTEST) -m 'not slow'

test-slow: test-kernels
	$(PYTEST) -m slow

test-all: test-kernels
	$(PYTEST)

test-arm:
	@tools/install-deps $(TEST_DEPS) cross
	@status=0; for guest in $(ARM_GUESTS); do \
		echo "$$guest"; env "$$guest" $(PYTEST) -m guest || status=1; \
	done; exit $$status

pi-kernels:
	@test -n '$(LINUX)' || { echo "Name its source: make pi-kernels LINUX=PATH" >&2; exit 2; }
	@tools/install-deps vm kernel cross test
	EPD_PI_LINUX='$(LINUX)' $(PYTEST) --dist=load tests/driver/kernels/pi_kernels.py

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

test-system:
	@tools/install-deps vm epdctl test system
	$(PYTEST) $(addprefix tests/install/system/,test_desktop_boot.py daily_use.py upgrades.py \
		small_install.py)

stress:
	@tools/install-deps $(TEST_DEPS) kernel
	EPD_STRESS=full $(PYTHON) -B -m pytest -rP $(PYTEST_ARGS) \
		tests/driver/robustness/guest_stress.py

coverage:
	@tools/install-deps $(TEST_DEPS) kernel
	$(PYTHON) -B -m tests.bench.line_coverage '$(BUILD)/coverage'

mutants:
	@tools/install-deps $(TEST_DEPS)
	$(PYTHON) -B -m tests.bench.mutate '$(BUILD)/mutants'

fuzz-epdctl:
	@tools/install-deps epdctl test fuzz
	EPD_FUZZ_SECONDS=$(FUZZ_SECONDS) $(PYTHON) -B -m pytest -s \
		tests/epdctl/drawing/test_epdctl_fuzz.py

fuzz-python:
	@tools/install-deps test
	EPD_FUZZ_SECONDS=$(FUZZ_SECONDS) $(PYTHON) -B -m pytest tests/python -k random_traffic

fuzz-replay:
	"$$(tools/vpanel/build-host replay-fuzz)" $(FUZZ_REPLAY_SEED) $(FUZZ_REPLAY_COUNT)

bench: bench-start bench-pictures bench-python
	@tools/install-deps $(TEST_DEPS) bench clients cross vendors
	@$(PYTHON) -B -m tests.bench.bench

bench-start:
	@tools/install-deps $(TEST_DEPS) cross
	@$(PYTHON) -B -m tests.bench.bench_start

bench-pictures:
	@tools/install-deps epdctl test pictures
	@$(PYTHON) -B -m tests.bench.bench_pictures

bench-python:
	@tools/install-deps $(TEST_DEPS)
	@$(PYTHON) -B -m tests.bench.bench_python

picture-sheets:
	@tools/install-deps epdctl test pictures
	$(PYTHON) -B -m tests.bench.picture_sheet '$(BUILD)/sheets'

gallery:
	@tools/install-deps vm epdctl test python examples clients
	$(PYTHON) -B -m tests.bench.gallery docs/examples.png docs/toolkit.png

panels:
	@PYTHONPATH=tools $(PYTHON) -m panels.generate

.PHONY: test test-slow test-all test-arm pi-kernels test-kernels lint igt test-system stress \
	coverage mutants fuzz-epdctl fuzz-python fuzz-replay bench bench-start bench-pictures \
	bench-python picture-sheets gallery panels
