// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "panel-list.h"
#include "panel-table.h"

const struct panel *panel_find(const char *name)
{
	for (const struct panel *panel = panels; panel->name; panel++)
		if (g_str_equal(panel->name, name))
			return panel;
	return NULL;
}

const struct controller *controller_find(const char *name)
{
	for (const struct controller *chip = controllers; chip->name; chip++)
		if (g_str_equal(chip->name, name))
			return chip;
	return NULL;
}
