# SPDX-License-Identifier: GPL-2.0-only

FUZZ_SECONDS ?= 300

fuzz-epdctl:
	tools/install-deps epdctl test fuzz
	EPD_FUZZ_SECONDS=$(FUZZ_SECONDS) /usr/bin/python3 -B -m pytest -s \
		tests/epdctl/test_epdctl_fuzz.py

.PHONY: fuzz-epdctl
