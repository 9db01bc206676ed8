// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "cli.h"
#include "device/commit.h"
#include "device/hint.h"
#include "device/settle.h"
#include "device/snapshot.h"
#include "pictures/screen.h"
#include "run-channel.h"
#include "target.h"

#define REFRESH_NAMES "auto partial full fast gray"

/* A coordinate or a length */
struct measure {
	double value;
	bool in_percent;
};

static char *refresh, *preview, *preview_panel, *at, *box;
static struct measure corner[2], box_size[2];

const GOptionEntry target_options[] = {
	TEXT_OPTION("refresh", 'r', &refresh, "auto, partial, full, fast or gray", "MODE"),
	TEXT_OPTION("preview", 0, &preview, "Write the result as a PNG, and leave the screen alone",
		    "FILE|-"),
	TEXT_OPTION("panel", 0, &preview_panel,
		    "Make the preview for this panel, as in epd2in13-v4,landscape", "NAME"),
	{}
};

const GOptionEntry box_options[] = {
	TEXT_OPTION("at", 0, &at, "Draw with the top left corner there, and leave the rest", "X,Y"),
	TEXT_OPTION("box", 0, &box, "Draw into a box of this size: 120x40, or 50%x100%", "WxH"),
	{}
};

static bool parse_measure(char *text, struct measure *measure)
{
	char *end;

	if (!g_ascii_isdigit(*g_strstrip(text)))
		return false;
	measure->value = g_ascii_strtod(text, &end);
	measure->in_percent = g_str_equal(end, "%");
	return measure->in_percent ? measure->value <= 100 :
	       g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT, NULL, NULL);
}

static bool parse_pair(const char *text, const char *separators, struct measure *pair)
{
	g_auto(GStrv) parts = g_strsplit_set(text, separators, -1);

	return g_strv_length(parts) == 2 && parse_measure(parts[0], &pair[0]) &&
	       parse_measure(parts[1], &pair[1]);
}

bool target_is_part(void)
{
	return at || box;
}

struct target target_begin(const char *default_refresh)
{
	struct target target = { g_get_monotonic_time(), refresh ?: default_refresh };

	target.paced = !refresh;
	if (g_str_equal(target.refresh, "grey"))
		target.refresh = "gray";
	choose("--refresh", target.refresh, REFRESH_NAMES);
	if (preview_panel && !preview)
		die(EXIT_USAGE, "--panel needs --preview; --device picks an attached panel");
	if (at && !parse_pair(at, ",", corner))
		die(EXIT_USAGE, "--at cannot be '%s'; give pixels from the left and the top: %s",
		    at, "10,20 or 0,50%");
	if (box && !parse_pair(box, "xX", box_size))
		die(EXIT_USAGE, "--box cannot be '%s'; give its width and height: %s", box,
		    "120x40 or 50%x100%");
	target.boxed = box;
	target.unscaled = at && !box;
	return target;
}

void target_require_box(const struct target *target)
{
	if (target->unscaled)
		die(EXIT_USAGE, "give the size as well, as in: --at %s --box 100x30", at);
}

static void open_preview_panel(struct target *target, const char *words)
{
	struct preview_panel named = preview_panel_get(words);
	const struct panel *panel = &named.panel;

	if (!g_str_equal(target->refresh, "auto") && !has_word(panel->modes, target->refresh)) {
		note("this panel has no %s refresh; it has: auto %s", target->refresh,
		     panel->modes);
		/*
		 * Still make an explicit --preview, unless it would need both greys and a colour.
		 */
		if (!preview ||
		    (g_str_equal(target->refresh, "gray") && !g_str_equal(panel->colors, "bw")))
			exit(EXIT_USAGE);
	}
	target->panel = panel->name;
	target->screen = screen_of_preview(&named, target->refresh);
}

static void open_device(struct target *target)
{
	g_autofree char *modes = NULL;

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

/* The pixel at @start plus @length. Only the sum is rounded, so boxes in percent leave no gap. */
static gint64 edge(struct measure start, struct measure length, int side)
{
	double hundredths = start.value * (start.in_percent ? side : 100) +
			    length.value * (length.in_percent ? side : 100);

	return (hundredths + 1e-6) / 100;
}

static void place_canvas(struct target *target)
{
	const struct screen *screen = &target->screen;
	gint64 right = edge(corner[0], box_size[0], screen->width);
	gint64 bottom = edge(corner[1], box_size[1], screen->height);

	target->x = edge(corner[0], (struct measure){}, screen->width);
	target->y = edge(corner[1], (struct measure){}, screen->height);
	target->canvas = *screen;
	if (target->x >= screen->width || target->y >= screen->height)
		die(EXIT_USAGE, "--at %s is outside the screen, which is %dx%d", at, screen->width,
		    screen->height);
	if (!box)
		return;
	if (right > screen->width || bottom > screen->height)
		die(EXIT_USAGE, "--box %s at %s does not fit on the screen, which is %dx%d", box,
		    at ?: "0,0", screen->width, screen->height);
	if (right == target->x || bottom == target->y)
		die(EXIT_USAGE, "--box %s is empty", box);
	target->canvas.width = right - target->x;
	target->canvas.height = bottom - target->y;
}

void target_open(struct target *target)
{
	const char *words = preview_panel ?: preview_words_of_run();

	if (words)
		open_preview_panel(target, words);
	else
		open_device(target);
	place_canvas(target);
}

/* If @file holds no picture yet, a box is drawn over what the screen, or run's preview, shows. */
static void write_preview(const struct target *target, const char *file, const GdkPixbuf *picture)
{
	g_autoptr(GdkPixbuf) shown = NULL;

	if (target_is_part() && target->device)
		shown = snapshot_take(target->device, SNAPSHOT_NEWEST);
	else if (target_is_part() && preview && !preview_panel)
		shown = preview_read(preview_file_of_run(), &target->screen);
	preview_draw_over(file, &target->screen, picture, target->x, target->y, shown);
}

int target_deliver(const struct target *target, GdkPixbuf *picture)
{
	const char *file = preview ?: preview_file_of_run();

	run_channel_tell_screen_used();
	if (file) {
		write_preview(target, file, picture);
	} else {
		gint64 frame = commit_picture(target->device, picture, target->x, target->y,
					      target->refresh, target->paced, target->asked_at);

		settle_frame(target->device, frame, "'--refresh full' does not wait");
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
