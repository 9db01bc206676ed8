// SPDX-License-Identifier: GPL-2.0-only
/* show, clear and test: the commands that put a picture on the glass. */
#include <unistd.h>

#include "cli.h"
#include "device/settle.h"
#include "load/picture-load.h"
#include "pictures/dither.h"
#include "pictures/test-card.h"
#include "target.h"

static char *scale, *rotate, *dither_name, *threshold, *gamma_value, *color = "white";
static gboolean invert;

static const GOptionEntry show_options[] = {
	TEXT_OPTION("scale", 's', &scale, "fit (default), fill, stretch or none", "HOW"),
	TEXT_OPTION("rotate", 0, &rotate, "Turn clockwise: 0, 90, 180, 270 or auto", "ANGLE"),
	TEXT_OPTION("dither", 0, &dither_name, "auto (default), diffusion, ordered or none", "HOW"),
	TEXT_OPTION("threshold", 0, &threshold, "White from this grey up: 1 to 255, or as 60%",
		    "LEVEL"),
	TEXT_OPTION("gamma", 0, &gamma_value, "Above 1 lightens, below 1 darkens", "NUMBER"),
	FLAG_OPTION("invert", 0, &invert, "Swap black and white"),
	{}
};

static const GOptionEntry clear_options[] = {
	TEXT_OPTION("color", 0, &color, "white (default), black, red or yellow", "NAME"),
	{ "colour", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_FILENAME, &color },
	{}
};

static struct render_options parse_render_options(const struct target *target)
{
	struct render_options options = RENDER_DEFAULTS;

	take_render_option(&options, "scale", scale);
	take_render_option(&options, "rotate", rotate);
	take_render_option(&options, "dither", dither_name);
	take_render_option(&options, "threshold", threshold);
	take_render_option(&options, "gamma", gamma_value);
	options.invert = invert;
	options.placed = target->unscaled;
	if (options.placed && scale && options.scale != SCALE_NONE)
		die(EXIT_USAGE, "--at does not scale, so --scale %s needs --box too", scale);
	/* Do not turn a picture just because it has the box's width and height swapped. */
	if (target->boxed && !rotate)
		options.rotate = ROTATE_0;
	return options;
}

/*
 * Suggests --rotate for a picture that came out small. Only on a terminal, or cron would mail it.
 */
static void suggest_turning(const GdkPixbuf *part, const struct canvas *canvas)
{
	int width = gdk_pixbuf_get_width(part), height = gdk_pixbuf_get_height(part);

	if (!rotate && !scale && isatty(STDERR_FILENO) &&
	    (width - height) * (canvas->width - canvas->height) < 0 &&
	    3 * width * height < canvas->width * canvas->height)
		note("the picture is %dx%d on a screen of %dx%d; '--rotate auto' turns it to fit",
		     width, height, canvas->width, canvas->height);
}

static int show(char **arguments)
{
	struct target target = target_begin("auto");
	struct render_options options = parse_render_options(&target);
	struct picture_file file = picture_open(arguments[0]);
	const struct canvas *canvas = &target.canvas;
	struct layout layout;
	GdkPixbuf *part;

	target_open(&target);
	options.x = target.drawing.x;
	options.y = target.drawing.y;
	part = picture_render(&file, canvas, &options, &layout);
	if (options.placed)
		return target_deliver(&target, part);
	if (!target.boxed)
		suggest_turning(part, canvas);
	return target_deliver(&target, render_margins(part, &layout, canvas, invert));
}

static int clear(G_GNUC_UNUSED char **arguments)
{
	struct target target = target_begin(target_is_part() ? "auto" : "full");
	const struct canvas *canvas = &target.canvas;
	uint32_t wanted = take_color(color);
	GdkPixbuf *fill;

	target_require_box(&target);
	target_open(&target);
	fill = white_picture(canvas->width, canvas->height);
	gdk_pixbuf_fill(fill, target_ink(&target, wanted) << 8);
	return target_deliver(&target, fill);
}

static int test(G_GNUC_UNUSED char **arguments)
{
	g_autofree char *panel = NULL;
	struct target target = target_begin("full");
	const struct canvas *canvas = &target.canvas;
	GdkPixbuf *card;

	/* A test must refresh the screen at once and every time, so bypass the rate limit. */
	target.drawing.paced = false;
	target_open(&target);
	panel = screen_get(target.screen, "panel");
	card = test_card(canvas->width, canvas->height, canvas->inks, panel);
	dither(card, canvas->inks, DITHER_DIFFUSION, 0);
	return target_deliver(&target, card);
}

const struct command show_command = {
	.name = "show",
	.arguments = "FILE|-",
	.summary = "Show a picture",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { show_options, box_options, target_options, no_wait_options, timeout_options,
		     device_options },
	.run = show,
};

const struct command clear_command = {
	.name = "clear",
	.summary = "Make the screen, or a box on it, white or another colour",
	.options = { clear_options, box_options, target_options, no_wait_options, timeout_options,
		     device_options },
	.run = clear,
};

const struct command test_command = {
	.name = "test",
	.summary = "Show a test card",
	.options = { target_options, no_wait_options, timeout_options, device_options },
	.run = test,
};
