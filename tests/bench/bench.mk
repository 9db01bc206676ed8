# SPDX-License-Identifier: GPL-2.0-only
# See docs/contributing/performance.md.

bench: bench-start
	@tools/install-deps $(TEST_DEPS) bench clients cross vendors
	@$(PYTHON) -B tests/bench/bench.py

bench-start:
	@tools/install-deps $(TEST_DEPS) cross
	@$(PYTHON) -B tests/bench/bench_start.py

.PHONY: bench bench-start
