// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "child/run-channel.h"
#include "cli.h"
#include "pictures/preview.h"
#include "screen/open.h"
#include "target.h"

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
	struct target target = {};

	target.drawing.asked_at = g_get_monotonic_time();
	target.drawing.refresh = refresh_named(refresh ?: default_refresh);
	target.drawing.paced = !refresh;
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

/* A preview for --panel is made all the same, unless it would need both greys and a colour. */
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

/* The pixel at @start plus @length. Only the sum is rounded, so boxes in percent leave no gap. */
static gint64 edge(struct measure start, struct measure length, int side)
{
	double hundredths = start.value * (start.in_percent ? side : 100) +
			    length.value * (length.in_percent ? side : 100);

	return (hundredths + 1e-6) / 100;
}

static void place_canvas(struct target *target)
{
	struct canvas whole = screen_describe(target->screen, target->drawing.refresh);
	gint64 left = edge(corner[0], (struct measure){}, whole.width);
	gint64 top = edge(corner[1], (struct measure){}, whole.height);
	gint64 right = edge(corner[0], box_size[0], whole.width);
	gint64 bottom = edge(corner[1], box_size[1], whole.height);

	if (left >= whole.width || top >= whole.height)
		die(EXIT_USAGE, "--at %s is outside the screen, which is %dx%d", at, whole.width,
		    whole.height);
	target->drawing.x = left;
	target->drawing.y = top;
	target->canvas = whole;
	if (!box)
		return;
	if (right > whole.width || bottom > whole.height)
		die(EXIT_USAGE, "--box %s at %s does not fit on the screen, which is %dx%d", box,
		    at ?: "0,0", whole.width, whole.height);
	if (right == left || bottom == top)
		die(EXIT_USAGE, "--box %s is empty", box);
	target->canvas.width = right - left;
	target->canvas.height = bottom - top;
}

void target_open(struct target *target)
{
	target->screen = screen_open(preview, preview_panel);
	check_refresh(target->screen, target->drawing.refresh);
	place_canvas(target);
	/* The file may be one that was meant to be shown, if --preview was taken for a flag. */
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
	screen_wait(target->screen, frame, "'--refresh full' does not wait");
	return EXIT_SUCCESS;
}

void take_render_option(struct render_options *options, const char *name, const char *value)
{
	char *wrong = value ? render_option_set(options, name, value) : NULL;

	if (wrong)
		die(EXIT_USAGE, "--%s", wrong);
}
