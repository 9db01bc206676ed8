// SPDX-License-Identifier: GPL-2.0-only
/* show, clear and test: the commands that put a picture on the glass. */
#include <unistd.h>

#include "cli.h"
#include "device/settle.h"
#include "pictures/dither.h"
#include "pictures/picture-load.h"
#include "pictures/test-card.h"
#include "target.h"

static char *scale, *rotate, *dither_name, *threshold, *gamma_value, *corner;
static gboolean invert;

static const GOptionEntry show_options[] = {
	TEXT_OPTION("scale", 's', &scale, "fit (default), fill, stretch or none", "HOW"),
	TEXT_OPTION("rotate", 0, &rotate, "Turn clockwise: 0, 90, 180, 270 or auto", "ANGLE"),
	TEXT_OPTION("at", 0, &corner, "Put it there unscaled, and leave the rest", "X,Y"),
	TEXT_OPTION("dither", 0, &dither_name, "auto (default), diffusion, ordered or none", "HOW"),
	TEXT_OPTION("threshold", 0, &threshold, "White from this grey up: 1 to 255, or as 60%",
		    "LEVEL"),
	TEXT_OPTION("gamma", 0, &gamma_value, "Above 1 lightens, below 1 darkens", "NUMBER"),
	FLAG_OPTION("invert", 0, &invert, "Swap black and white"),
	{}
};

static bool parse_coordinate(char *text, int *value)
{
	guint64 number;

	if (!g_ascii_string_to_unsigned(g_strstrip(text), 10, 0, G_MAXINT, &number, NULL))
		return false;
	*value = number;
	return true;
}

static void take_corner(struct render_options *options)
{
	g_auto(GStrv) numbers = g_strsplit(corner, ",", -1);

	if (g_strv_length(numbers) != 2 || !parse_coordinate(numbers[0], &options->x) ||
	    !parse_coordinate(numbers[1], &options->y))
		die(EXIT_USAGE, "--at cannot be '%s'; give pixels from the left and the top: 10,20",
		    corner);
	if (scale && options->scale != SCALE_NONE)
		die(EXIT_USAGE, "--at does not scale, so it cannot go with --scale %s", scale);
	options->placed = true;
}

static struct render_options take_options(void)
{
	struct render_options options = RENDER_DEFAULTS;

	take_render_option(&options, "scale", scale);
	take_render_option(&options, "rotate", rotate);
	take_render_option(&options, "dither", dither_name);
	take_render_option(&options, "threshold", threshold);
	take_render_option(&options, "gamma", gamma_value);
	options.invert = invert;
	if (corner)
		take_corner(&options);
	return options;
}

/* Only for somebody who is watching: cron would mail it every time. */
static void suggest_turning(const GdkPixbuf *part, const struct screen *screen)
{
	int width = gdk_pixbuf_get_width(part), height = gdk_pixbuf_get_height(part);

	if (!rotate && !scale && isatty(STDERR_FILENO) &&
	    (width - height) * (screen->width - screen->height) < 0 &&
	    3 * width * height < screen->width * screen->height)
		note("the picture is %dx%d on a screen of %dx%d; '--rotate auto' turns it to fit",
		     width, height, screen->width, screen->height);
}

static int show(char **arguments)
{
	struct target target = target_begin("auto");
	struct render_options options = take_options();
	struct picture_file file = picture_open(arguments[0]);
	const struct screen *screen = &target.screen;
	struct layout layout;
	GdkPixbuf *part;

	target_open(&target);
	if (options.x >= screen->width || options.y >= screen->height)
		die(EXIT_USAGE, "--at %s is outside the screen, which is %dx%d", corner,
		    screen->width, screen->height);
	part = picture_render(&file, screen, &options, &layout);
	if (options.placed)
		return target_deliver(&target, part, layout.x, layout.y);
	suggest_turning(part, screen);
	return target_deliver(&target, render_margins(part, &layout, screen, invert), 0, 0);
}

static int clear(G_GNUC_UNUSED char **arguments)
{
	struct target target = target_begin("full");
	const struct screen *screen = &target.screen;

	target_open(&target);
	return target_deliver(&target, white_picture(screen->width, screen->height), 0, 0);
}

static int test(G_GNUC_UNUSED char **arguments)
{
	struct target target = target_begin("full");
	const struct screen *screen = &target.screen;
	GdkPixbuf *card;

	target_open(&target);
	card = test_card(screen->width, screen->height, screen->inks, target.panel);
	dither(card, screen->inks, DITHER_DIFFUSION, 0);
	return target_deliver(&target, card, 0, 0);
}

const struct command show_command = {
	.name = "show",
	.arguments = "FILE|-",
	.summary = "Show a picture",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { show_options, target_options, no_wait_options, timeout_options,
		     device_options },
	.run = show,
};

const struct command clear_command = {
	.name = "clear",
	.summary = "Make the screen white",
	.options = { target_options, no_wait_options, timeout_options, device_options },
	.run = clear,
};

const struct command test_command = {
	.name = "test",
	.summary = "Show a test card",
	.options = { target_options, no_wait_options, timeout_options, device_options },
	.run = test,
};
