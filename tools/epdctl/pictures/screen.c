// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "screen.h"

/* Unlisted panels turn pictures as Waveshare's library does. */
#define USUAL_TURN 90

/*
 * The turns that make a sideways picture land on the glass as with the maker's library. The driver
 * adds @rotation clockwise, so that is taken off. At 90 and 270, a sideways picture has the shape
 * of the unrotated glass and belongs on it unturned.
 */
static int sideways_turns(const struct panel *panel, int rotation)
{
	int on_glass = rotation % 180 ? 0 : 360 - (panel ? panel->turn : USUAL_TURN);

	return (360 + on_glass - rotation) / 90 % 4;
}

struct screen screen_of_device(const struct device *device, const char *refresh)
{
	g_autofree char *name = device_read(device, "panel");
	g_autofree char *colors = device_read(device, "colors");
	g_autofree char *rotation = device_try_read(device, "rotation");
	g_autofree char *mode = device_read_mode(device);
	struct screen screen = {
		.inks = choose("the panel's colors", colors, INK_NAMES),
		.sideways_turns = sideways_turns(panel_find(name), atoi(rotation ?: "0")),
	};

	if (!mode || sscanf(mode, "%dx%d", &screen.width, &screen.height) != 2)
		die(EXIT_NO_PANEL, "cannot read the size of %s", device->name);
	if (g_str_equal(refresh, "gray") ||
	    (g_str_equal(refresh, "auto") && device_reads(device, "refresh_mode", "gray")))
		screen.inks = INKS_GRAY;
	return screen;
}

struct screen screen_of_preview(const struct preview_panel *preview, const char *refresh)
{
	const struct panel *panel = &preview->panel;
	bool sideways = preview->rotation % 180;

	return (struct screen){
		.width = sideways ? panel->height : panel->width,
		.height = sideways ? panel->width : panel->height,
		.inks = g_str_equal(refresh, "gray") ? (int)INKS_GRAY :
			choose("the panel's colors", panel->colors, INK_NAMES),
		.sideways_turns = sideways_turns(panel, preview->rotation),
	};
}
