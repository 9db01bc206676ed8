# SPDX-License-Identifier: GPL-2.0-only

gallery:
	@tools/install-deps vm epdctl test python examples clients
	$(PYTHON) -B tests/examples/gallery.py docs/examples.png docs/toolkit.png

.PHONY: gallery
