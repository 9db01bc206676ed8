// SPDX-License-Identifier: GPL-2.0-only
/* screenshot: what the panel shows, whoever drew it. */
#include <stdlib.h>

#include "cli.h"
#include "files.h"
#include "screen/open.h"

static int screenshot(char **arguments)
{
	g_autoptr(GdkPixbuf) picture = screen_require_picture(screen_open(NULL, NULL));
	g_autoptr(GError) error = NULL;
	g_autofree char *png = NULL;
	gsize length;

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
