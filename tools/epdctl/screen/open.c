// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "batch.h"
#include "cli.h"
#include "open.h"
#include "panel.h"
#include "preview.h"

/* Without --device, use the panel of the `epdctl batch` or `run` that started this process. */
static const struct device *usual_device(void)
{
	const char *name = batch_inherited_key() ?: getenv("EPDCTL_RUN_PANEL");
	const GPtrArray *devices = name && !device_wanted() ? device_list() : NULL;

	for (guint i = 0; devices && i < devices->len; i++) {
		const struct device *device = devices->pdata[i];

		if (g_str_equal(device->name, name))
			return device;
	}
	return device_get();
}

struct screen *screen_open(const char *file, const char *words)
{
	struct screen *model;

	if (!file && !preview_file_of_run())
		return batch_inherited(panel_screen(usual_device()));
	if (!file)
		return screen_open(preview_file_of_run(), preview_words_of_run());

	if (!words && !preview_file_of_run() && !device_wanted() && !device_list()->len)
		die(EXIT_USAGE, "no panel is attached; name one for the preview with --panel");
	model = words ? named_screen(preview_panel_get(words)) : screen_open(NULL, NULL);
	return batch_inherited(preview_screen(model, file));
}

struct screen *screen_open_for_program(const char *file, const char *words)
{
	struct screen *screen;

	if (!file != !words || (file && device_wanted()))
		die(EXIT_USAGE, "--preview and --panel go together; --device picks a real screen");
	if (!g_strcmp0(file, "-"))
		die(EXIT_USAGE, "--preview needs a file name: standard output is the program's");
	screen = screen_open(file, words);
	if (file) {
		g_autofree char *path = g_canonicalize_filename(file, NULL);
		struct canvas canvas = screen_describe(screen, "auto");

		preview_require_replaceable(file, &canvas, true);
		setenv("EPDCTL_RUN_PREVIEW", path, 1);
	}
	if (words || screen->device)
		setenv("EPDCTL_RUN_PANEL", words ?: screen->device->name, 1);
	return screen;
}
