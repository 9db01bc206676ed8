# SPDX-License-Identifier: GPL-2.0-only
# Renews every list that is written from the rows of panels.c.
.PHONY: panels
panels:
	@PYTHONPATH=tools $(PYTHON) -m panels.generate
