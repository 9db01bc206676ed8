// SPDX-License-Identifier: GPL-2.0-only
/* show, clear and test: the commands that put a picture on the glass. */
#include <stdlib.h>

#include "cli.h"
#include "device/kms.h"
#include "device/settle.h"
#include "panel-list.h"
#include "pictures/layout.h"
#include "pictures/picture-load.h"
#include "pictures/pixels.h"
#include "pictures/test-card.h"

#define REFRESH_NAMES "auto partial full fast gray"

static char *refresh, *preview, *preview_panel;
static char *scale_name = "fit", *rotate_name = "0", *dither_name = "diffusion";

static const GOptionEntry target_options[] = {
	TEXT_OPTION("refresh", 'r', &refresh, "auto, partial, full, fast or gray", "MODE"),
	TEXT_OPTION("preview", 0, &preview, "Write the result to a PNG file, not to the panel",
		    "FILE"),
	TEXT_OPTION("panel", 0, &preview_panel, "The panel to make the preview for",
		    "NAME"),
	{}
};

static const GOptionEntry show_options[] = {
	TEXT_OPTION("scale", 's', &scale_name, "fit (default), fill, stretch or none", "HOW"),
	TEXT_OPTION("rotate", 0, &rotate_name, "Turn clockwise: 0, 90, 180, 270 or auto", "ANGLE"),
	TEXT_OPTION("dither", 0, &dither_name, "diffusion (default) or none", "HOW"),
	{}
};

/* Where the picture goes */
struct target {
	const struct device *device;
	struct kms kms;
	const char *panel;
	int width;
	int height;
	enum inks inks;
};

static void open_device(struct target *target)
{
	const struct device *device = device_get();

	g_autofree char *modes = device_read(device, "refresh_modes");
	g_autofree char *colors = device_read(device, "colors");

	if (!has_word(modes, refresh))
		die(EXIT_USAGE, "this panel has no %s refresh; it has: %s", refresh, modes);
	kms_open(&target->kms, device);
	target->device = device;
	target->panel = device_read(device, "panel");
	target->width = target->kms.mode.hdisplay;
	target->height = target->kms.mode.vdisplay;
	target->inks = choose("the panel's colors", colors, INK_NAMES);
	if (g_str_equal(refresh, "auto") && device_reads(device, "refresh_mode", "gray"))
		target->inks = INKS_GRAY;
}

static void open_listed_panel(struct target *target)
{
	const struct panel *panel = panel_find(preview_panel);

	if (!panel)
		die(EXIT_USAGE, "'%s' is not in 'epdctl panels'", preview_panel);
	target->panel = panel->name;
	target->width = panel->width;
	target->height = panel->height;
	target->inks = choose("the panel's colors", panel->colors, INK_NAMES);
	if (g_str_equal(refresh, "gray") && target->inks != INKS_BW)
		die(EXIT_USAGE, "this panel has no gray refresh");
}

static void open_target(struct target *target, char *default_refresh)
{
	refresh = refresh ?: default_refresh;
	choose("--refresh", refresh, REFRESH_NAMES);
	if (!preview != !preview_panel)
		die(EXIT_USAGE, "--preview and --panel go together; --device picks a real panel");
	if (preview)
		open_listed_panel(target);
	else
		open_device(target);
	if (g_str_equal(refresh, "gray"))
		target->inks = INKS_GRAY;
}

/* Consumes @picture. */
static int deliver(const struct target *target, GdkPixbuf *picture, bool diffuse)
{
	g_autoptr(GError) error = NULL;

	dither(picture, target->inks, diffuse);
	if (preview) {
		if (!gdk_pixbuf_save(picture, preview, "png", &error, NULL))
			die(EXIT_FAILURE, "%s", error->message);
	} else {
		kms_show(&target->kms, picture, refresh);
		/* The fault may have been put right: do not wait out the driver's back-off. */
		if (device_reads(target->device, "state", "failed"))
			device_try_write(target->device, "refresh", "1");
		settle(target->device, "'--refresh full' does not wait");
	}
	g_object_unref(picture);
	return EXIT_SUCCESS;
}

static int show(char **arguments)
{
	g_autoptr(GString) file = NULL;
	g_autoptr(GdkPixbuf) source = NULL;
	enum scale scale = choose("--scale", scale_name, SCALE_NAMES);
	int turns = choose("--rotate", rotate_name, ROTATE_NAMES);
	bool diffuse = choose("--dither", dither_name, "none diffusion");
	struct target target = {};
	int min_side;

	/* A slow pipe must not keep others off the panel. */
	file = picture_read(arguments[0]);
	open_target(&target, "auto");
	min_side = scale == SCALE_NONE ? G_MAXINT : MAX(target.width, target.height);
	source = picture_decode(file, arguments[0], min_side);
	return deliver(&target, layout(source, target.width, target.height, scale, turns), diffuse);
}

static int clear(G_GNUC_UNUSED char **arguments)
{
	struct target target = {};

	open_target(&target, "full");
	return deliver(&target, white_picture(target.width, target.height), false);
}

static int test(G_GNUC_UNUSED char **arguments)
{
	struct target target = {};

	open_target(&target, "full");
	return deliver(&target, test_card(target.width, target.height, target.inks, target.panel),
		       true);
}

const struct command show_command = {
	.name = "show",
	.arguments = "FILE|-",
	.summary = "Show a PNG, JPEG, BMP, GIF or PNM picture",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { show_options, target_options, no_wait_options, timeout_options,
		     device_options },
	.run = show,
};

const struct command clear_command = {
	.name = "clear",
	.summary = "Make the panel white",
	.options = { target_options, no_wait_options, timeout_options, device_options },
	.run = clear,
};

const struct command test_command = {
	.name = "test",
	.summary = "Show a test card",
	.options = { target_options, no_wait_options, timeout_options, device_options },
	.run = test,
};
