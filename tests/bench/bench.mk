# SPDX-License-Identifier: GPL-2.0-only
# See docs/contributing/performance.md.

bench:
	@tools/install-deps $(TEST_DEPS) bench
	@$(PYTHON) -B tests/bench/bench.py

.PHONY: bench
