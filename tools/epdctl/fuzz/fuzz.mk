# SPDX-License-Identifier: GPL-2.0-only
# What each fuzzer is built from, besides its own file.

fuzzers: $(patsubst fuzz/%.c,$(O)/fuzz-%,$(wildcard fuzz/*.c))

overlay_sources := boot/overlay-params.c panel-name.c panel-list.c cli.c
tree_sources := $(wildcard devicetree/*.c)

$(O)/fuzz-config-txt: boot/config-txt.c boot/config-edit.c $(tree_sources) $(overlay_sources)
$(O)/fuzz-epdctl-conf: settings/conf.c settings/value.c device/controls.c $(overlay_sources)
$(O)/fuzz-setup-words: boot/typed-params.c boot/orientation.c $(overlay_sources)
$(O)/fuzz-inky-eeprom: boot/inky-eeprom.c panel-list.c
$(O)/fuzz-picture-format: load/picture-format.c
$(O)/fuzz-overlay-file: $(tree_sources) cli.c
