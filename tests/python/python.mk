# SPDX-License-Identifier: GPL-2.0-only
# See docs/contributing/python.md.

FUZZ_SECONDS ?= 300

bench: bench-python

bench-python:
	@tools/install-deps $(TEST_DEPS) python
	@$(PYTHON) -B tests/python/bench_python.py

fuzz-python:
	@tools/install-deps test
	EPD_FUZZ_SECONDS=$(FUZZ_SECONDS) $(PYTHON) -B -m pytest tests/python -k random_traffic

.PHONY: bench-python fuzz-python
