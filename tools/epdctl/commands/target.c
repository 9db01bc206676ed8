// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "child/run-channel.h"
#include "cli.h"
#include "pictures/dither.h"
#include "pictures/preview.h"
#include "screen/open.h"
#include "target.h"

static char *refresh, *preview, *preview_panel, *at, *box;
static struct screen *given_screen;
static void (*on_drawn)(gint64 frame);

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

bool target_is_part(void)
{
	return at || box;
}

struct target target_begin(const char *default_refresh)
{
	struct target target = {};

	target.drawing.asked_at = g_get_monotonic_time();
	target.drawing.refresh = refresh_named(refresh ?: default_refresh);
	target.drawing.paced = !refresh;
	if (preview_panel && !preview)
		die(EXIT_USAGE, "--panel needs --preview; --device picks an attached panel");
	target.place = place_parse(at, box);
	target.boxed = box;
	target.unscaled = at && !box;
	return target;
}

void target_require_box(const struct target *target)
{
	if (target->unscaled)
		die(EXIT_USAGE, "give the size as well, as in: --at %s --box 100x30", at);
}

/*
 * Dies if the screen lacks the refresh @mode. A preview for a named panel (--panel) gets only a
 * warning, unless it would need both greys and a colour.
 */
static void check_refresh(struct screen *screen, const char *mode)
{
	g_autofree char *lack = screen_lacks_refresh(screen, mode);

	if (!lack)
		return;
	if (!preview || (!preview_panel && !preview_words_of_run()) ||
	    (g_str_equal(mode, "gray") && screen_describe(screen, "full").inks != INKS_BW))
		die(EXIT_USAGE, "%s", lack);
	note("%s", lack);
}

void target_open(struct target *target)
{
	target->screen = given_screen ?: screen_open(preview, preview_panel);
	check_refresh(target->screen, target->drawing.refresh);
	target->canvas = screen_describe(target->screen, target->drawing.refresh);
	place_apply(&target->place, &target->canvas, &target->drawing);
	/* A user who mistook --preview for a flag may have given it the picture to be shown. */
	if (preview && !target_is_part())
		preview_require_replaceable(preview, &target->canvas, false);
}

int target_deliver(const struct target *target, GdkPixbuf *picture)
{
	struct drawing drawing = target->drawing;
	gint64 frame;

	run_channel_tell_screen_used();
	drawing.picture = picture;
	frame = screen_draw(target->screen, &drawing);
	g_object_unref(picture);
	if (on_drawn)
		on_drawn(frame);
	else
		screen_wait(target->screen, frame, "'--refresh full' does not wait");
	return EXIT_SUCCESS;
}

void target_redirect(struct screen *screen, void (*drawn)(gint64 frame))
{
	given_screen = screen;
	on_drawn = drawn;
}

uint32_t take_color(const char *name)
{
	static const uint32_t colors[] = { BLACK, WHITE, RED, YELLOW };

	return colors[choose("--color", name, "black white red yellow")];
}

uint32_t target_ink(const struct target *target, uint32_t color)
{
	return color == WHITE || color == BLACK ? color : color_ink(target->canvas.inks);
}

void take_render_option(struct render_options *options, const char *name, const char *value)
{
	char *wrong = value ? render_option_set(options, name, value) : NULL;

	if (wrong)
		die(EXIT_USAGE, "--%s", wrong);
}
