# SPDX-License-Identifier: GPL-2.0-only
# Included by the top-level Makefile. PREFIX and DESTDIR are honoured.

# A system image has no DKMS. So with both DESTDIR and KDIR, install the built module instead of its
# source.
for_image := $(and $(DESTDIR),$(filter-out file,$(origin KDIR)))

install: $(if $(for_image),module)
	@PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)' WITHOUT_DKMS='$(for_image)' packaging/install
ifneq ($(for_image),)
	$(MAKE) -C '$(KDIR)' M='$(abspath $(BUILD))/module' \
		INSTALL_MOD_PATH='$(abspath $(DESTDIR))' modules_install
endif

uninstall:
	@PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)' packaging/uninstall

DEB_DIR ?= build/deb

deb:
	@packaging/build-debs '$(DEB_DIR)'

.PHONY: install uninstall deb
