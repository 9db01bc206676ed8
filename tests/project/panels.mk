# SPDX-License-Identifier: GPL-2.0-only
# Regenerates every panel list that is derived from the table in panels.c.
.PHONY: panels
panels:
	@PYTHONPATH=tools $(PYTHON) -m panels.generate
