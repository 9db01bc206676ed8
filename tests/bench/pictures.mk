# SPDX-License-Identifier: GPL-2.0-only
# See docs/contributing/pictures.md.

bench: bench-pictures

bench-pictures:
	@tools/install-deps epdctl test pictures
	@$(PYTHON) -B tests/bench/bench_pictures.py

picture-sheets:
	@tools/install-deps epdctl test pictures
	$(PYTHON) -B tests/bench/picture_sheet.py '$(BUILD)/sheets'

.PHONY: bench-pictures picture-sheets
