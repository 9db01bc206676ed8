// SPDX-License-Identifier: GPL-2.0-only
/*
 * serve: the Python package's way to the code of the other commands, without the cost of starting
 * a process for each picture.
 *
 * A request on standard input is a line of words with tabs between them. The answer on standard
 * output is a NUL, a length in decimal, a newline and that many bytes. A request that fails ends
 * the process with the message and the exit status that a command would give.
 *
 *	describe PROTOCOL	name, device, width, height, rotation, colors and modes
 *	show WIDTH HEIGHT CHANNELS ORIENTATION REFRESH [OPTION=VALUE]...
 *				followed by the pixels; a preview answers with a PPM file
 *	screenshot		a PPM file
 *	refresh MODE, wait, get NAME, set NAME VALUE
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/commit.h"
#include "device/hint.h"
#include "device/settle.h"
#include "device/snapshot.h"
#include "panel-name.h"
#include "pictures/memory.h"
#include "pictures/pixels.h"
#include "pictures/screen.h"
#include "settings/value.h"

/* Raise it when a request or an answer changes: pip and apt install the two ends separately. */
#define PROTOCOL "1"
#define LONGEST_SIDE 65535
#define FIRST_SIDEWAYS_ORIENTATION 5
#define LAST_ORIENTATION 8
/* Finding out how much memory is free would slow every small picture down. */
#define SMALL_PICTURE_BYTES (1 << 20)

static char *preview_panel, *preview_rotation = "0";

static const GOptionEntry options[] = {
	TEXT_OPTION("panel", 0, &preview_panel, "Make previews for this screen", "NAME"),
	TEXT_OPTION("rotation", 0, &preview_rotation, "The overlay's rotation, for previews",
		    "ANGLE"),
	{}
};

/* One of the two is set. */
static const struct device *device;
static const struct panel *panel;

static void answer(const char *bytes, size_t length)
{
	printf("%c%zu\n", '\0', length);
	fwrite(bytes, 1, length, stdout);
	fflush(stdout);
}

static void answer_text(const char *text)
{
	answer(text, strlen(text));
}

static void answer_picture(const GdkPixbuf *picture)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);

	g_autoptr(GString) file = g_string_new(NULL);

	g_string_printf(file, "P6 %d %d 255\n", width, height);
	for (int y = 0; y < height; y++)
		g_string_append_len(file, (char *)pixel_row(picture, y), width * PIXEL_BYTES);
	answer(file->str, file->len);
}

static char *refresh_modes(void)
{
	return device ? device_read(device, "refresh_modes") :
			g_strconcat("auto ", panel->modes, NULL);
}

static void check_refresh(const char *refresh)
{
	g_autofree char *modes = refresh_modes();

	if (!has_word(modes, refresh))
		die(EXIT_USAGE, "%s", (device ? hint_mode_withheld(device, refresh) : NULL) ?:
		    g_strdup_printf("this screen has no %s refresh; it has: %s", refresh, modes));
}

static struct screen screen_for(const char *refresh)
{
	int turns = choose("rotation", preview_rotation, "0 90 180 270");
	struct screen screen;

	if (device)
		return screen_of_device(device, refresh);
	screen = screen_of_panel(panel, refresh);
	if (turns % 2) {
		screen.width = panel->height;
		screen.height = panel->width;
	}
	return screen;
}

static void describe(char **words)
{
	struct screen screen = screen_for("full");
	g_autofree char *name = device ? device_read(device, "panel") : g_strdup(panel->name);
	g_autofree char *colors = device ? device_read(device, "colors") : g_strdup(panel->colors);
	g_autofree char *rotation = device ? device_read(device, "rotation") : NULL;
	g_autofree char *modes = refresh_modes();
	g_autofree char *text = NULL;

	if (!g_str_equal(words[0], PROTOCOL))
		die(EXIT_FAILURE, "the Python package does not match epdctl " EPDCTL_VERSION
		    "; install both from the same version");
	text = g_strdup_printf("%s\t%s\t%d\t%d\t%s\t%s\t%s", name,
			       device ? device->name : "preview", screen.width, screen.height,
			       rotation ?: preview_rotation, colors, modes);
	answer_text(text);
}

static int number(const char *what, const char *text, int least, int most)
{
	gint64 value;

	if (!g_ascii_string_to_signed(text, 10, least, most, &value, NULL))
		die(EXIT_USAGE, "%s cannot be %s; it can be %d to %d", what, text, least, most);
	return value;
}

/* The caller frees the pixels. */
static uint8_t *read_source(struct source *source, char **words, const struct screen *screen)
{
	uint8_t *pixels;
	guint64 bytes;

	source->width = number("the picture's width", words[0], 1, LONGEST_SIDE);
	source->height = number("the picture's height", words[1], 1, LONGEST_SIDE);
	choose("the number of channels", words[2], "1 3 4");
	source->channels = atoi(words[2]);
	source->orientation = number("the orientation", words[3], 0, LAST_ORIENTATION);
	source->stride = source->width * source->channels;

	bytes = (guint64)source->height * source->stride;
	if (bytes > SMALL_PICTURE_BYTES)
		memory_require("the image", source, bytes, screen);
	pixels = g_try_malloc_n(source->height, source->stride);
	if (!pixels)
		die(EXIT_USAGE, "a picture of %dx%d does not fit in memory", source->width,
		    source->height);
	if (fread(pixels, source->stride, source->height, stdin) != (size_t)source->height)
		die(EXIT_USAGE, "the picture ends early");
	source->pixels = pixels;
	return pixels;
}

struct place {
	bool given;
	int x;
	int y;
};

static void parse_option(const char *word, struct render_options *look, struct place *at)
{
	g_auto(GStrv) parts = g_strsplit(word, "=", 2);
	g_auto(GStrv) corner = NULL;
	char *wrong;

	if (g_strv_length(parts) != 2)
		die(EXIT_USAGE, "'%s' should be OPTION=VALUE", word);
	if (!g_str_equal(parts[0], "at")) {
		wrong = render_option_set(look, parts[0], parts[1]);
		if (wrong)
			die(EXIT_USAGE, "%s", wrong);
		return;
	}
	corner = g_strsplit(parts[1], ",", 2);
	if (g_strv_length(corner) != 2)
		die(EXIT_USAGE, "'%s' should be at=X,Y", word);
	at->given = true;
	at->x = number("x", corner[0], -LONGEST_SIDE, LONGEST_SIDE);
	at->y = number("y", corner[1], -LONGEST_SIDE, LONGEST_SIDE);
}

/* A picture that is placed keeps its size, so it is rendered for a screen of that size. */
static void shrink_to_source(struct screen *screen, const struct source *source,
			     struct render_options *look, struct place at)
{
	bool sideways = source->orientation >= FIRST_SIDEWAYS_ORIENTATION;
	int width, height;

	if (look->rotate == ROTATE_UNSET || look->rotate == ROTATE_AUTO)
		look->rotate = ROTATE_0;
	sideways ^= look->rotate % 2;
	width = sideways ? source->height : source->width;
	height = sideways ? source->width : source->height;
	if (at.x >= screen->width || at.y >= screen->height || at.x <= -width || at.y <= -height)
		die(EXIT_USAGE, "a picture at %d,%d is outside the screen, which is %dx%d", at.x,
		    at.y, screen->width, screen->height);
	screen->width = width;
	screen->height = height;
}

static void show(char **words)
{
	gint64 asked_at = g_get_monotonic_time();
	struct render_options look = RENDER_DEFAULTS;
	const char *refresh = words[4];
	struct source source = {};
	g_autofree uint8_t *pixels = NULL;

	g_autoptr(GdkPixbuf) picture = NULL;
	struct place at = {};
	struct screen screen;

	check_refresh(refresh);
	for (char **word = words + 5; *word; word++)
		parse_option(*word, &look, &at);
	screen = screen_for(refresh);
	pixels = read_source(&source, words, &screen);
	if (at.given)
		shrink_to_source(&screen, &source, &look, at);
	picture = render(&source, &screen, &look);
	if (panel) {
		answer_picture(picture);
		return;
	}
	commit_picture(device, picture, at.x, at.y, refresh, false, asked_at);
	answer_text("");
}

static void screenshot(G_GNUC_UNUSED char **words)
{
	g_autoptr(GdkPixbuf) picture = device ? snapshot_take(device, SNAPSHOT_SHOWN) : NULL;

	if (!picture)
		die(EXIT_FAILURE, "the screen has shown nothing since the system started");
	answer_picture(picture);
}

static void redraw(char **words)
{
	int error;

	choose("the refresh", words[0], "full fast");
	check_refresh(words[0]);
	error = device ? commit_refresh(device, words[0]) : 0;
	if (error == ENODATA)
		die(EXIT_FAILURE, "nothing has been drawn since the system started");
	if (error)
		exit(device_explain_write(device, "refresh", words[0], error));
	answer_text("");
}

static void wait_for_screen(G_GNUC_UNUSED char **words)
{
	if (device)
		settle(device, "refresh=\"full\" does not wait");
	answer_text("");
}

static void get(char **words)
{
	const struct control *control = controls;
	g_autofree char *value = NULL;

	while (control->path && !g_str_equal(control_name(control), words[0]))
		control++;
	if (!control->path)
		die(EXIT_USAGE, "%s", setting_explain_unknown(words[0]));
	value = device ? device_try_read(device, control->path) : NULL;
	if (!value && device)
		g_free(device_read(device, "panel"));	/* Dies if the panel has gone. */
	if (!value)
		die(EXIT_USAGE, "this screen has no value for %s", words[0]);
	answer_text(value);
}

static void set(char **words)
{
	const struct control *control = setting_find(words[0]);
	g_autofree char *value = NULL;

	if (!control)
		die(EXIT_USAGE, "%s", setting_explain_unknown(words[0]));
	value = setting_value(control, words[1]);
	if (!value)
		die(EXIT_USAGE, "%s", setting_explain_invalid(control, words[1]));
	if (device)
		device_write(device, control->path, value);
	answer_text("");
}

static const struct request {
	const char *name;
	unsigned int words;
	void (*handle)(char **words);
} requests[] = {
	{ "describe", 1, describe },
	{ "show", 5, show },
	{ "screenshot", 0, screenshot },
	{ "refresh", 1, redraw },
	{ "wait", 0, wait_for_screen },
	{ "get", 1, get },
	{ "set", 2, set },
	{}
};

static void handle(char *line)
{
	g_auto(GStrv) words = g_strsplit(g_strdelimit(line, "\n", '\0'), "\t", -1);
	const struct request *request = requests;

	while (request->name && g_strcmp0(request->name, words[0]))
		request++;
	if (!request->name || g_strv_length(words) <= request->words)
		die(EXIT_USAGE, "'%s' is not a request; serve is for the Python package", line);
	request->handle(words + 1);
}

static int serve(G_GNUC_UNUSED char **arguments)
{
	g_autofree char *line = NULL;
	size_t size = 0;

	if (preview_panel)
		panel = panel_get(preview_panel);
	else
		device = device_get();
	while (getline(&line, &size, stdin) > 0)
		handle(line);
	return EXIT_SUCCESS;
}

const struct command serve_command = {
	.name = "serve",
	.summary = "Take pictures from the Python package",
	.options = { options, device_options },
	.run = serve,
};
