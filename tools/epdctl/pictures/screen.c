// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "cli.h"
#include "screen.h"

struct screen screen_of_device(const struct device *device, const char *refresh)
{
	g_autofree char *colors = device_read(device, "colors");
	g_autofree char *mode = device_read_mode(device);
	struct screen screen = {
		.inks = choose("the panel's colors", colors, INK_NAMES),
		.sideways_turns = 3,
	};

	if (!mode || sscanf(mode, "%dx%d", &screen.width, &screen.height) != 2)
		die(EXIT_NO_PANEL, "cannot read the size of %s", device->name);
	if (g_str_equal(refresh, "gray") ||
	    (g_str_equal(refresh, "auto") && device_reads(device, "refresh_mode", "gray")))
		screen.inks = INKS_GRAY;
	return screen;
}

struct screen screen_of_panel(const struct panel *panel, const char *refresh)
{
	return (struct screen){
		.width = panel->width,
		.height = panel->height,
		.inks = g_str_equal(refresh, "gray") ? (int)INKS_GRAY :
			choose("the panel's colors", panel->colors, INK_NAMES),
		.sideways_turns = 3,
	};
}
