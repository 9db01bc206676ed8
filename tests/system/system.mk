# SPDX-License-Identifier: GPL-2.0-only

# The other targets collect only test_*.py, so the remaining files run only here.
test-system:
	@tools/install-deps vm epdctl test system
	$(PYTEST) tests/system/test_desktop_boot.py tests/system/daily_use.py tests/system/upgrades.py \
		tests/system/small_install.py

.PHONY: test-system
