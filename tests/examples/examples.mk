# SPDX-License-Identifier: GPL-2.0-only

gallery:
	@tools/install-deps vm epdctl test python examples
	$(PYTHON) -B tests/examples/gallery.py docs/examples.png

.PHONY: gallery
