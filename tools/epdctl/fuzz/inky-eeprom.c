// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer target: any EEPROM contents either identify an Inky or are refused with a reason. */
#include <glib.h>

#include "boot/inky-eeprom.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autofree char *why = NULL;
	const struct panel *panel = inky_eeprom_parse(data, size, &why);

	g_assert(panel ? g_str_has_prefix(panel->name, "inky-") && !why : why && *why);
	return 0;
}
