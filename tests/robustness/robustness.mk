# SPDX-License-Identifier: GPL-2.0-only
# See docs/contributing/robustness.md.

stress:
	@tools/install-deps $(TEST_DEPS) kernel
	EPD_STRESS=full $(PYTHON) -B -m pytest -rP $(PYTEST_ARGS) tests/cases/robustness/stress.py

coverage:
	@tools/install-deps $(TEST_DEPS) kernel
	$(PYTHON) -B tests/robustness/line_coverage.py '$(BUILD)/coverage'

mutants:
	@tools/install-deps $(TEST_DEPS)
	$(PYTHON) -B tests/robustness/mutate.py '$(BUILD)/mutants'

.PHONY: stress coverage mutants
