// SPDX-License-Identifier: GPL-2.0-only
/*
 * serve: the Python package's way to the code of the other commands, without the cost of starting
 * a process for each picture.
 *
 * A request on standard input is a line of words with tabs between them:
 *
 *	describe PROTOCOL	replies with name, device, width, height, rotation, colors and modes
 *	show WIDTH HEIGHT CHANNELS ORIENTATION REFRESH [OPTION=VALUE]...
 *				is followed by the pixels. Replies with the frame's number, or with
 *				a PPM file for a preview that has no file. Besides the options of
 *				"epdctl show" there are paced=1 and delay=SECONDS; see struct delivery
 *	wait [FRAME SECONDS ADVICE]
 *				waits for that frame, or for the newest if it is 0. ADVICE tells the
 *				user how to avoid a long wait
 *	screenshot		replies with a PPM file
 *	refresh MODE, get NAME, set NAME VALUE
 *
 * A request that fails ends the process, with the message and the exit status of a command.
 *
 * pip and apt install the two ends separately, so every protocol that was released has to stay.
 * With --protocol=2, all that is said on standard output is framed: a line "ok LENGTH",
 * "note LENGTH" or "error STATUS LENGTH", then that many bytes. Notes come as they arise, before
 * the reply. The default is protocol 1: a reply is a NUL, a line "LENGTH" and the bytes, and
 * messages go to standard error, which its client reads from the same pipe.
 */
#include <errno.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "device/commit.h"
#include "device/hint.h"
#include "device/settle.h"
#include "device/snapshot.h"
#include "pictures/memory.h"
#include "pictures/pixels.h"
#include "pictures/preview.h"
#include "pictures/screen.h"
#include "settings/value.h"

#define LONGEST_SIDE 65535
#define LONGEST_DELAY_S 3600
/* EXIF orientations */
#define FIRST_SIDEWAYS_ORIENTATION 5
#define LAST_ORIENTATION 8
/* Smaller pictures skip the check for free memory, which would slow each of them down. */
#define SMALL_PICTURE_BYTES (1 << 20)

static char *protocol = "1", *preview_words, *preview_rotation, *preview_file;

static const GOptionEntry options[] = {
	TEXT_OPTION("protocol", 0, &protocol, "1 (default) or 2", "NUMBER"),
	TEXT_OPTION("panel", 0, &preview_words, "Make previews for this screen", "NAME"),
	TEXT_OPTION("rotation", 0, &preview_rotation, "The overlay's rotation, for previews",
		    "ANGLE"),
	TEXT_OPTION("preview", 0, &preview_file, "Keep the previews' picture in this PNG", "FILE"),
	{}
};

/* NULL when making previews */
static const struct device *device;
static struct preview_panel preview;

static void reply(const char *bytes, size_t length)
{
	fflush(stderr);
	if (g_str_equal(protocol, "1"))
		printf("%c%zu\n", '\0', length);
	else
		printf("ok %zu\n", length);
	fwrite(bytes, 1, length, stdout);
	fflush(stdout);
}

/* The status is sent too, since a client that ignores SIGCHLD cannot get it from the kernel. */
static void send_message(int code, const char *text)
{
	if (code)
		printf("error %d %zu\n%s", code, strlen(text), text);
	else
		printf("note %zu\n%s", strlen(text), text);
	fflush(stdout);
}

static void reply_text(const char *text)
{
	reply(text, strlen(text));
}

static void reply_frame(gint64 frame)
{
	g_autofree char *text = g_strdup_printf("%" G_GINT64_FORMAT, frame);

	reply_text(g_str_equal(protocol, "1") ? "" : text);
}

static void reply_picture(const GdkPixbuf *picture)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);

	g_autoptr(GString) file = g_string_new(NULL);

	g_string_printf(file, "P6 %d %d 255\n", width, height);
	for (int y = 0; y < height; y++)
		g_string_append_len(file, (char *)pixel_row(picture, y), width * PIXEL_BYTES);
	reply(file->str, file->len);
}

static char *refresh_modes(void)
{
	return device ? device_read(device, "refresh_modes") :
			g_strconcat("auto ", preview.panel.modes, NULL);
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
	return device ? screen_of_device(device, refresh) : screen_of_preview(&preview, refresh);
}

static void describe(char **words)
{
	struct screen screen = screen_for("full");
	g_autofree char *name = device ? device_read(device, "panel") : NULL;
	g_autofree char *colors = device ? device_read(device, "colors") : NULL;
	g_autofree char *modes = refresh_modes();
	g_autofree char *text = NULL;

	if (!g_str_equal(words[0], protocol))
		die(EXIT_FAILURE, "the Python package does not match epdctl " EPDCTL_VERSION
		    "; install both from the same version");
	text = g_strdup_printf("%s\t%s\t%d\t%d\t%ld\t%s\t%s", name ?: preview.panel.name,
			       device ? device->name : "preview", screen.width, screen.height,
			       device ? device_read_number(device, "rotation") : preview.rotation,
			       colors ?: preview.panel.colors, modes);
	reply_text(text);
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

/* Where and when a picture goes to the screen */
struct delivery {
	bool placed;
	int x;
	int y;
	/* The user did not name the refresh, so it waits for the driver's rate limit. */
	bool paced;
	/* The picture is kept back for this long, and dropped if another request comes first. */
	int delay_s;
};

static void parse_corner(const char *text, struct delivery *delivery)
{
	g_auto(GStrv) corner = g_strsplit(text, ",", 2);

	if (g_strv_length(corner) != 2)
		die(EXIT_USAGE, "'at=%s' should be at=X,Y", text);
	delivery->placed = true;
	delivery->x = number("x", corner[0], -LONGEST_SIDE, LONGEST_SIDE);
	delivery->y = number("y", corner[1], -LONGEST_SIDE, LONGEST_SIDE);
}

static void parse_option(const char *word, struct render_options *look, struct delivery *delivery)
{
	g_auto(GStrv) parts = g_strsplit(word, "=", 2);
	char *wrong = NULL;

	if (g_strv_length(parts) != 2)
		die(EXIT_USAGE, "'%s' should be OPTION=VALUE", word);
	if (g_str_equal(parts[0], "at"))
		parse_corner(parts[1], delivery);
	else if (g_str_equal(parts[0], "paced"))
		delivery->paced = number("paced", parts[1], 0, 1);
	else if (g_str_equal(parts[0], "delay"))
		delivery->delay_s = number("delay", parts[1], 0, LONGEST_DELAY_S);
	else
		wrong = render_option_set(look, parts[0], parts[1]);
	if (wrong)
		die(EXIT_USAGE, "%s", wrong);
}

/* A picture with at=X,Y keeps its size, so it is rendered for a screen of that size. */
static void shrink_to_source(struct screen *screen, const struct source *source,
			     struct render_options *look, int x, int y)
{
	bool sideways = source->orientation >= FIRST_SIDEWAYS_ORIENTATION;
	int width, height;

	if (look->rotate == ROTATE_UNSET || look->rotate == ROTATE_AUTO)
		look->rotate = ROTATE_0;
	sideways ^= look->rotate % 2;
	width = sideways ? source->height : source->width;
	height = sideways ? source->width : source->height;
	if (x >= screen->width || y >= screen->height || x <= -width || y <= -height)
		die(EXIT_USAGE, "a picture at %d,%d is outside the screen, which is %dx%d", x, y,
		    screen->width, screen->height);
	screen->width = width;
	screen->height = height;
}

/* Whether the client sends another request within @seconds. Returns early if the client ends. */
static bool request_comes_within(int seconds)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };

	return poll(&input, 1, seconds * 1000) > 0 && input.revents & POLLIN;
}

static void deliver(const GdkPixbuf *picture, const char *refresh, struct delivery how,
		    gint64 asked_at)
{
	if (!how.delay_s) {
		reply_frame(commit_picture(device, picture, how.x, how.y, refresh, how.paced,
					   asked_at));
		return;
	}

	/* A shutdown signals us along with the client, whose last picture must not be lost. */
	signal(SIGTERM, SIG_IGN);
	signal(SIGPIPE, SIG_IGN);
	reply_frame(0);
	if (!request_comes_within(how.delay_s))
		commit_picture(device, picture, how.x, how.y, refresh, how.paced, asked_at);
	signal(SIGTERM, SIG_DFL);
}

static void show(char **words)
{
	gint64 asked_at = g_get_monotonic_time();
	struct render_options look = RENDER_DEFAULTS;
	const char *refresh = words[4];
	struct source source = {};
	g_autofree uint8_t *pixels = NULL;

	g_autoptr(GdkPixbuf) picture = NULL;
	struct delivery how = {};
	struct screen screen, canvas;

	check_refresh(refresh);
	for (char **word = words + 5; *word; word++)
		parse_option(*word, &look, &how);
	screen = screen_for(refresh);
	pixels = read_source(&source, words, &screen);
	canvas = screen;
	if (how.placed)
		shrink_to_source(&canvas, &source, &look, how.x, how.y);
	picture = render(&source, &canvas, &look);

	if (device) {
		deliver(picture, refresh, how, asked_at);
	} else if (preview_file) {
		preview_draw(preview_file, &screen, picture, how.x, how.y);
		reply_frame(0);
	} else {
		reply_picture(picture);
	}
}

static void screenshot(G_GNUC_UNUSED char **words)
{
	g_autoptr(GdkPixbuf) picture = NULL;

	if (device) {
		picture = snapshot_take(device, SNAPSHOT_SHOWN);
	} else if (preview_file) {
		struct screen screen = screen_for("auto");

		picture = preview_read(preview_file, &screen) ?:
			  white_picture(screen.width, screen.height);
	}
	if (!picture)
		die(EXIT_FAILURE, "the screen has shown nothing since the system started");
	reply_picture(picture);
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
		quit(device_explain_write(device, "refresh", words[0], error));
	reply_text("");
}

static void wait_for_screen(char **words)
{
	bool has_arguments = g_strv_length(words) >= 3;
	gint64 frame = has_arguments ? g_ascii_strtoll(words[0], NULL, 10) : 0;

	settle_set_timeout(has_arguments ? g_ascii_strtod(words[1], NULL) : INFINITY);
	if (device)
		settle_frame(device, frame ?: newest_frame(device),
			     has_arguments ? words[2] : "refresh=\"full\" does not wait");
	reply_text("");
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
	reply_text(value);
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
	reply_text("");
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

static void open_screen(void)
{
	if (preview_words)
		preview = preview_panel_get(preview_words);
	else
		device = device_get();
	if (preview_rotation)
		preview.rotation = 90 * choose("rotation", preview_rotation, "0 90 180 270");
}

static int serve(G_GNUC_UNUSED char **arguments)
{
	g_autofree char *line = NULL;
	size_t size = 0;

	if (!has_word("1 2", protocol))
		die(EXIT_FAILURE, "the Python package needs a later epdctl than " EPDCTL_VERSION);
	/* A client of protocol 1 stops its timeout at the first byte, so notes wait for the reply. */
	if (g_str_equal(protocol, "1"))
		setvbuf(stderr, NULL, _IOFBF, BUFSIZ);
	else
		message_hook = send_message;

	open_screen();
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
