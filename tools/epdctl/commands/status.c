// SPDX-License-Identifier: GPL-2.0-only
/* status: everything the driver says about a panel. */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/controls.h"
#include "device/device.h"
#include "device/hint.h"
#include "json.h"
#include "pictures/screen.h"

static gboolean json;

static const GOptionEntry options[] = {
	FLAG_OPTION("json", 'j', &json, "Print one JSON object"),
	{}
};

/* JSON has the same keys for every panel; the table leaves out what has no value. */
static void print_field(const char *name, const char *value, enum control_type type)
{
	if (!json) {
		if (value)
			printf("%-24s%s\n", name, value);
	} else if (value && control_type_is_number(type)) {
		json_number(name, strtoll(value, NULL, 10));
	} else if (value && type == CONTROL_LIST) {
		json_words(name, value);
	} else {
		json_string(name, value);
	}
}

/* What a program should draw: `size`, with its sides swapped at a rotation of 90 or 270. */
static void print_screen_size(const struct device *device)
{
	g_autofree char *mode = device_read_mode(device);

	g_auto(GStrv) sides = g_strsplit(mode ?: "", "x", 2);

	print_field("width", sides[0], CONTROL_NUMBER);
	print_field("height", sides[0] ? sides[1] : NULL, CONTROL_NUMBER);
}

/* Inside `epdctl run --preview`: enough for a script to lay its picture out */
static int print_preview(void)
{
	struct preview_panel preview = preview_panel_get(preview_words_of_run());
	struct screen screen = screen_of_preview(&preview, "auto");
	g_autofree char *width = g_strdup_printf("%d", screen.width);
	g_autofree char *height = g_strdup_printf("%d", screen.height);
	g_autofree char *rotation = g_strdup_printf("%d", preview.rotation);
	g_autofree char *modes = g_strconcat("auto ", preview.panel.modes, NULL);

	if (json)
		json_begin_object(NULL);
	print_field("device", "preview", CONTROL_WORD);
	print_field("width", width, CONTROL_NUMBER);
	print_field("height", height, CONTROL_NUMBER);
	print_field("panel", preview.panel.name, CONTROL_WORD);
	print_field("rotation", rotation, CONTROL_NUMBER);
	print_field("colors", preview.panel.colors, CONTROL_WORD);
	print_field("refresh_modes", modes, CONTROL_LIST);
	print_field("state", "settled", CONTROL_WORD);
	if (json)
		json_end_object();
	return EXIT_SUCCESS;
}

static int print_device(void)
{
	const struct device *device = device_get();
	g_autofree char *error = device_read(device, "error");
	bool failed = device_reads(device, "state", "failed");
	const struct failure *advice = failed ? failure_find(error) : hint_find(device);
	g_autofree char *hint = NULL;

	if (json)
		json_begin_object(NULL);
	print_field("device", device->name, CONTROL_WORD);
	print_field("card", device->card, CONTROL_WORD);
	print_field("framebuffer", device->framebuffer, CONTROL_WORD);
	print_screen_size(device);
	for (const struct control *control = controls; control->path; control++) {
		g_autofree char *value = device_try_read(device, control->path);

		print_field(control_name(control), value, control->type);
	}
	if (advice)
		hint = g_strdelimit(g_strjoin(". ", advice->cause, advice->cure, NULL), "\n", ' ');
	print_field("hint", hint, CONTROL_WORD);
	if (json)
		json_end_object();
	return failed ? EXIT_PANEL_FAILED : EXIT_SUCCESS;
}

static int status(G_GNUC_UNUSED char **arguments)
{
	return preview_file_of_run() ? print_preview() : print_device();
}

const struct command status_command = {
	.name = "status",
	.summary = "Print the panel's state and settings",
	.options = { options, device_options },
	.run = status,
};
