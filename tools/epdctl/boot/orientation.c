// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "orientation.h"

int orientation_rotation(const struct panel *panel, enum orientation orientation)
{
	if (orientation == LANDSCAPE ? panel->width < panel->height : panel->width > panel->height)
		return 360 - panel->turn;
	/* The one panel on which Waveshare's library turns even a picture that fits as it is */
	return g_strcmp0(panel->name, "epd2in13-v2") ? 0 : 180;
}
