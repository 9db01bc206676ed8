// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"
#include "hint.h"
#include "panel-list.h"

static const struct failure hints[] = {
	{
		"slow", "a refresh took much longer than this panel's should",
		"That is normal in the cold. In a warm room, compare the screen's colours and label\n"
		"with 'epdctl panels': a red or yellow screen that is set up as a black one is slow,\n"
		"and may get a coloured background. An Inky can tell: sudo epdctl setup auto"
	}, {
		"no-partial", "the screen made no partial refresh when asked for one",
		"This batch has none. Run 'sudo epdctl set --save allow_partial=0'."
	}, {
		"no-busy", "with no BUSY wire, faults cannot be seen",
		"The driver waits a fixed time, and reports success even if no screen is there."
	}, {
		"gave-up", "the driver has stopped trying, to spare the screen",
		"Once the fault is mended, draw again or run 'epdctl refresh'."
	}, {
		"restless", "a program has kept the screen refreshing for minutes without a rest",
		"A screen is rated for a million refreshes, which is twelve days at one a second.\n"
		"Turn off the program's animations, or have it draw less often."
	}, {
		"gray", "the picture has greys, so every change flashes the whole screen",
		"For changes without a flash, show a whole picture that has none, or 'epdctl clear'."
	}, {
		"frozen", "the picture was put away for a power-off that did not come",
		"Run 'sudo epdctl keep load'."
	},
};

const struct failure *hint_find(const struct device *device)
{
	g_autofree char *hint = device_try_read(device, "hint");

	for (size_t i = 0; i < G_N_ELEMENTS(hints); i++)
		if (!g_strcmp0(hint, hints[i].error))
			return &hints[i];
	return NULL;
}

const char *hint_mode_withheld(const struct device *device, const char *refresh)
{
	g_autofree char *name = device_read(device, "panel");
	const struct panel *panel = panel_find(name);

	if (panel && has_word(panel->modes, refresh) && device_reads(device, "hint", "no-busy"))
		return "quick changes on a colour screen need the BUSY wire";
	return NULL;
}

const char *hint_keeping_in_vain(const struct device *device)
{
	g_autofree char *lib = system_path("/var/lib");
	g_autofree char *store = g_build_filename(lib, "ssd16xx-epd", NULL);
	const char *folder = file_exists(store, NULL) ? store : lib;

	if (!device_reads(device, "keep_picture", "1"))
		return NULL;
	if (device_reads(device, "clear_on_shutdown", "1"))
		return "keep_picture has no effect while clear_on_shutdown is set";
	if (access(folder, W_OK) && errno == EROFS)
		return "keep_picture has no effect while /var/lib is read-only";
	if (is_on_overlay(folder))
		return "keep_picture has no effect on an overlay (read-only) root";
	return NULL;
}
