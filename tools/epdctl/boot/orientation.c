// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "orientation.h"

int orientation_rotation(const struct panel *panel, enum orientation orientation)
{
	if (orientation == LANDSCAPE ? panel->width < panel->height : panel->width > panel->height)
		return 360 - panel->turn;
	/* For this one panel, Waveshare's library turns even a portrait picture by 180 degrees. */
	return g_strcmp0(panel->name, "epd2in13-v2") ? 0 : 180;
}
