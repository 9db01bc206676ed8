# SPDX-License-Identifier: GPL-2.0-only
# Included by the top-level Makefile. PREFIX and DESTDIR are honoured.

install:
	@PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)' packaging/install

uninstall:
	@PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)' packaging/uninstall

DEB_DIR ?= build/deb

deb:
	@packaging/build-debs '$(DEB_DIR)'

.PHONY: install uninstall deb
