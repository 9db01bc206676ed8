// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "cli.h"
#include "device/commit.h"
#include "device/hint.h"
#include "device/settle.h"
#include "device/snapshot.h"
#include "files.h"
#include "panel-name.h"
#include "pictures/pixels.h"
#include "pictures/screen.h"
#include "target.h"

#define REFRESH_NAMES "auto partial full fast gray"

static char *refresh, *preview, *preview_panel;

const GOptionEntry target_options[] = {
	TEXT_OPTION("refresh", 'r', &refresh, "auto, partial, full, fast or gray", "MODE"),
	TEXT_OPTION("preview", 0, &preview, "Write the result as a PNG, and leave the screen alone",
		    "FILE|-"),
	TEXT_OPTION("panel", 0, &preview_panel, "Make the preview for this panel, attached or not",
		    "NAME"),
	{}
};

struct target target_begin(const char *default_refresh)
{
	struct target target = { g_get_monotonic_time(), refresh ?: default_refresh };

	if (g_str_equal(target.refresh, "grey"))
		target.refresh = "gray";
	choose("--refresh", target.refresh, REFRESH_NAMES);
	if (preview_panel && !preview)
		die(EXIT_USAGE, "--panel needs --preview; --device picks an attached panel");
	return target;
}

void target_open(struct target *target)
{
	g_autofree char *modes = NULL;

	if (preview_panel) {
		const struct panel *panel = panel_get(preview_panel);

		if (g_str_equal(target->refresh, "gray") && !g_str_equal(panel->colors, "bw"))
			die(EXIT_USAGE, "this panel has no gray refresh");
		target->panel = panel->name;
		target->screen = screen_of_panel(panel, target->refresh);
		return;
	}
	if (preview && !device_wanted() && !device_list()->len)
		die(EXIT_USAGE, "no panel is attached; name one for the preview with --panel");
	target->device = device_get();
	modes = device_read(target->device, "refresh_modes");
	if (!has_word(modes, target->refresh))
		die(EXIT_USAGE, "%s", hint_mode_withheld(target->device, target->refresh) ?:
		    g_strdup_printf("this panel has no %s refresh; it has: %s", target->refresh,
				    modes));
	target->panel = device_read(target->device, "panel");
	target->screen = screen_of_device(target->device, target->refresh);
}

static void write_preview(const struct target *target, const GdkPixbuf *picture, int x, int y)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);

	g_autoptr(GdkPixbuf) whole = NULL;
	g_autoptr(GError) error = NULL;
	g_autofree char *png = NULL;
	size_t length;

	if (target->device && (width < target->screen.width || height < target->screen.height))
		whole = snapshot_take(target->device, SNAPSHOT_NEWEST);
	whole = whole ?: white_picture(target->screen.width, target->screen.height);
	gdk_pixbuf_copy_area(picture, 0, 0, width, height, whole, x, y);
	/* Dithering compresses badly however hard one tries. */
	if (!gdk_pixbuf_save_to_buffer(whole, &png, &length, "png", &error, "compression", "1",
				       NULL))
		die(EXIT_FAILURE, "%s", error->message);
	write_output(preview, png, length);
}

int target_deliver(const struct target *target, GdkPixbuf *picture, int x, int y)
{
	if (preview) {
		write_preview(target, picture, x, y);
	} else {
		commit_picture(target->device, picture, x, y, target->refresh, target->asked_at);
		settle(target->device, "'--refresh full' does not wait");
	}
	g_object_unref(picture);
	return EXIT_SUCCESS;
}

void take_render_option(struct render_options *options, const char *name, const char *value)
{
	char *wrong = value ? render_option_set(options, name, value) : NULL;

	if (wrong)
		die(EXIT_USAGE, "--%s", wrong);
}
