// SPDX-License-Identifier: GPL-2.0-only
/* screenshot: what the panel shows, whoever drew it. */
#include <stdlib.h>

#include "cli.h"
#include "device/snapshot.h"
#include "files.h"
#include "pictures/screen.h"

static GdkPixbuf *picture_of_preview(void)
{
	struct preview_panel preview = preview_panel_get(preview_words_of_run());
	struct screen screen = screen_of_preview(&preview, "auto");
	GdkPixbuf *picture = preview_read(preview_file_of_run(), &screen);

	if (!picture)
		die(EXIT_FAILURE, "nothing has been drawn into %s", preview_file_of_run());
	return picture;
}

static GdkPixbuf *picture_of_device(void)
{
	const struct device *device = device_get();
	GdkPixbuf *picture = snapshot_take(device, SNAPSHOT_SHOWN);

	if (!picture)
		die(EXIT_FAILURE, "%s has shown nothing since the system started, %s", device->name,
		    "and an earlier picture cannot be read back");
	return picture;
}

static int screenshot(char **arguments)
{
	g_autoptr(GdkPixbuf) picture = NULL;
	g_autoptr(GError) error = NULL;
	g_autofree char *png = NULL;
	gsize length;

	picture = preview_file_of_run() ? picture_of_preview() : picture_of_device();
	if (!gdk_pixbuf_save_to_buffer(picture, &png, &length, "png", &error, NULL))
		die(EXIT_FAILURE, "%s", error->message);
	write_output(arguments[0], png, length);
	return EXIT_SUCCESS;
}

const struct command screenshot_command = {
	.name = "screenshot",
	.arguments = "FILE|-",
	.summary = "Save what the screen shows as a PNG file",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { device_options },
	.run = screenshot,
};
