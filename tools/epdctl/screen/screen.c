// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "cli.h"
#include "device/hint.h"
#include "device/loan.h"
#include "device/snapshot.h"
#include "screen.h"

const char *refresh_named(const char *typed)
{
	const char *refresh = g_str_equal(typed, "grey") ? "gray" : typed;

	choose("--refresh", refresh, REFRESH_NAMES);
	return refresh;
}

char *screen_lacks_refresh(struct screen *screen, const char *refresh)
{
	g_autofree char *modes = screen_get(screen, "refresh_modes");
	const char *withheld;

	if (has_word(modes ?: "", refresh))
		return NULL;
	withheld = screen->device ? hint_mode_withheld(screen->device, refresh) : NULL;
	return withheld ? g_strdup(withheld) :
	       g_strdup_printf("this panel has no %s refresh; it has: %s", refresh, modes);
}

void screen_require_refresh(struct screen *screen, const char *refresh)
{
	char *lack = screen_lacks_refresh(screen, refresh);

	if (lack)
		die(EXIT_USAGE, "%s", lack);
}

GdkPixbuf *screen_require_picture(struct screen *screen)
{
	GdkPixbuf *picture = screen_snapshot(screen, SCREEN_SHOWN);
	const struct device *device = screen->device;

	if (picture)
		return picture;
	if (!device)
		die(EXIT_FAILURE, "nothing has been drawn into the preview");
	if (loan_has_ended(device->name))
		die(EXIT_FAILURE, "%s: %s", device->name, snapshot_why_empty(device));
	die(EXIT_FAILURE, "%s has shown nothing since the system started, %s", device->name,
	    "and an earlier picture cannot be read back");
}

const struct control *status_line(unsigned int index)
{
	/* The width and height are `size`, with its sides swapped at a rotation of 90 or 270. */
	static const struct control first[] = {
		{ "device" }, { "card" }, { "framebuffer" }, { "width", CONTROL_NUMBER },
		{ "height", CONTROL_NUMBER },
	};
	static const struct control last = { "hint" };

	if (index < G_N_ELEMENTS(first))
		return &first[index];
	index -= G_N_ELEMENTS(first);
	for (const struct control *control = controls; control->path; control++)
		if (!index--)
			return control;
	return index ? NULL : &last;
}

const struct control *status_line_named(const char *name)
{
	const struct control *line;

	for (unsigned int i = 0; (line = status_line(i)); i++)
		if (g_str_equal(control_name(line), name))
			break;
	return line;
}
