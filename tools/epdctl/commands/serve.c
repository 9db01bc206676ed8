// SPDX-License-Identifier: GPL-2.0-only
/*
 * serve: a helper process that lets the Python package use the code of the other commands, without
 * the cost of starting a process for each picture.
 *
 * A request on standard input is a line of words with tabs between them:
 *
 *	describe PROTOCOL	replies with name, device, width, height, rotation, colors and modes
 *	show WIDTH HEIGHT CHANNELS ORIENTATION REFRESH [OPTION=VALUE]...
 *				is followed by the pixels. Replies with the frame's number, or with
 *				a PPM file for a preview that has no file. Besides the options of
 *				"epdctl show", such as box=, there are paced=1 and delay=SECONDS; see
 *				struct drawing and struct delivery
 *	command NAME LENGTH [--OPTION=VALUE]...
 *				is followed by the argument of the command text, show or clear, and
 *				runs that. Replies with the frame's number. A process runs only one,
 *				since the commands' options and Pango's fonts are global
 *	wait [FRAME SECONDS ADVICE]
 *				waits for that frame, or for the newest if it is 0. ADVICE tells the
 *				user how to avoid a long wait
 *	screenshot		replies with a PPM file
 *	refresh MODE, get NAME, set NAME VALUE
 *	batch [REFRESH]		begins a batch that lasts while this process does. Replies with its
 *				address
 *	commit			shows that batch. Replies with the frame's number, or with nothing
 *				if it was empty
 *	in ADDRESS REQUEST...	runs REQUEST inside the batch at ADDRESS, which another process
 *				may own
 *
 * A request that fails ends the process, with the message and the exit status of a command.
 *
 * The package (from pip) and epdctl (from apt) may differ in version, so every released protocol
 * must stay supported. With --protocol=2, all output is framed: a line "ok LENGTH", "note LENGTH"
 * or "error STATUS LENGTH", then that many bytes. Notes are sent as they arise, before the reply.
 * The default is protocol 1: a reply is a NUL, a line "LENGTH" and the bytes, and messages go to
 * standard error, which a protocol 1 client reads from the same pipe as the replies.
 */
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "device/settle.h"
#include "pictures/memory.h"
#include "pictures/pixels.h"
#include "screen/batch.h"
#include "screen/open.h"
#include "screen/preview.h"
#include "settings/value.h"
#include "target.h"

#define LONGEST_SIDE 65535
#define LONGEST_DELAY_S 3600
#define LONGEST_ARGUMENT (1 << 20)
/* EXIF orientations */
#define FIRST_SIDEWAYS_ORIENTATION 5
#define LAST_ORIENTATION 8
/* Smaller pictures skip the check for free memory, which would slow each of them down. */
#define SMALL_PICTURE_BYTES (1 << 20)

static char *protocol = "1", *preview_words, *preview_rotation, *preview_file, *copy_file;

static const GOptionEntry options[] = {
	TEXT_OPTION("protocol", 0, &protocol, "1 (default) or 2", "NUMBER"),
	TEXT_OPTION("panel", 0, &preview_words, "Make previews for this screen", "NAME"),
	TEXT_OPTION("rotation", 0, &preview_rotation, "The overlay's rotation, for previews",
		    "ANGLE"),
	TEXT_OPTION("preview", 0, &preview_file, "Keep the previews' picture in this PNG", "FILE"),
	TEXT_OPTION("copy-to", 0, &copy_file, "Write each preview to this PNG as well", "FILE"),
	{}
};

/* The batch that this process collects, or NULL */
static struct batch *batch;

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

static void describe(struct screen *screen, char **words)
{
	static const char *const names[] = { "panel", "device", "width", "height", "rotation",
					     "colors", "refresh_modes" };
	g_autoptr(GString) text = g_string_new(NULL);

	if (!g_str_equal(words[0], protocol))
		die(EXIT_FAILURE, "the Python package does not match epdctl " EPDCTL_VERSION
		    "; install both from the same version");
	for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
		g_autofree char *value = screen_get(screen, names[i]);

		g_string_append_printf(text, "%s%s", i ? "\t" : "", value ?: "0");
	}
	reply_text(text->str);
}

static int parse_number(const char *what, const char *text, int least, int most)
{
	gint64 value;

	if (!g_ascii_string_to_signed(text, 10, least, most, &value, NULL))
		die(EXIT_USAGE, "%s cannot be %s; it can be %d to %d", what, text, least, most);
	return value;
}

/* The caller frees the pixels. */
static uint8_t *read_source(struct source *source, char **words, const struct canvas *canvas)
{
	uint8_t *pixels;
	guint64 bytes;

	source->width = parse_number("the picture's width", words[0], 1, LONGEST_SIDE);
	source->height = parse_number("the picture's height", words[1], 1, LONGEST_SIDE);
	choose("the number of channels", words[2], "1 3 4");
	source->channels = atoi(words[2]);
	source->orientation = parse_number("the orientation", words[3], 0, LAST_ORIENTATION);
	source->stride = source->width * source->channels;

	bytes = (guint64)source->height * source->stride;
	if (bytes > SMALL_PICTURE_BYTES)
		memory_require("the image", source, bytes, canvas);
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
	struct drawing drawing;
	/* The values of at= and box=, or NULL */
	const char *at;
	const char *box;
	/* Hold the picture back for this long, and drop it if another request arrives first. */
	int delay_s;
};

static void parse_option(const char *word, struct render_options *look, struct delivery *delivery)
{
	g_auto(GStrv) parts = g_strsplit(word, "=", 2);
	char *wrong = NULL;

	if (g_strv_length(parts) != 2)
		die(EXIT_USAGE, "'%s' should be OPTION=VALUE", word);
	if (g_str_equal(parts[0], "at"))
		delivery->at = strchr(word, '=') + 1;
	else if (g_str_equal(parts[0], "box"))
		delivery->box = strchr(word, '=') + 1;
	else if (g_str_equal(parts[0], "paced"))
		delivery->drawing.paced = parse_number("paced", parts[1], 0, 1);
	else if (g_str_equal(parts[0], "delay"))
		delivery->delay_s = parse_number("delay", parts[1], 0, LONGEST_DELAY_S);
	else
		wrong = render_option_set(look, parts[0], parts[1]);
	if (wrong)
		die(EXIT_USAGE, "%s", wrong);
}

/* Unlike --at, at= takes negative pixels for a picture that keeps its size. */
static void find_place(struct delivery *how, struct canvas *canvas)
{
	g_auto(GStrv) corner = g_strsplit(how->at ?: "", ",", 2);

	if (!how->box && g_strv_length(corner) == 2 && !strchr(how->at, '%')) {
		how->drawing.x = parse_number("x", corner[0], -LONGEST_SIDE, LONGEST_SIDE);
		how->drawing.y = parse_number("y", corner[1], -LONGEST_SIDE, LONGEST_SIDE);
	} else {
		struct place place = place_parse(how->at, how->box);

		place_apply(&place, canvas, &how->drawing);
	}
}

/* A picture with at= and no box= keeps its size, so its canvas gets that size. */
static void shrink_to_source(struct canvas *canvas, const struct source *source,
			     struct render_options *look, int x, int y)
{
	bool sideways = source->orientation >= FIRST_SIDEWAYS_ORIENTATION;
	int width, height;

	if (look->rotate == ROTATE_UNSET || look->rotate == ROTATE_AUTO)
		look->rotate = ROTATE_0;
	sideways ^= look->rotate % 2;
	width = sideways ? source->height : source->width;
	height = sideways ? source->width : source->height;
	if (x >= canvas->width || y >= canvas->height || x <= -width || y <= -height)
		die(EXIT_USAGE, "a picture at %d,%d is outside the screen, which is %dx%d", x, y,
		    canvas->width, canvas->height);
	canvas->width = width;
	canvas->height = height;
}

/* Whether the client sends another request within @seconds. Returns early if the client ends. */
static bool request_comes_within(int seconds)
{
	struct pollfd input = { .fd = STDIN_FILENO, .events = POLLIN };

	return poll(&input, 1, seconds * 1000) > 0 && input.revents & POLLIN;
}

static void deliver(struct screen *screen, const struct delivery *how)
{
	/* A delay only serves to save a refresh, so previews and batches are drawn at once. */
	if (!how->delay_s || !screen->ops->wait) {
		reply_frame(screen_draw(screen, &how->drawing));
		return;
	}

	/* A shutdown sends SIGTERM to this process too; do not lose the client's last picture. */
	signal(SIGTERM, SIG_IGN);
	signal(SIGPIPE, SIG_IGN);
	reply_frame(0);
	if (!request_comes_within(how->delay_s))
		screen_draw(screen, &how->drawing);
	signal(SIGTERM, SIG_DFL);
}

static void show(struct screen *screen, char **words)
{
	struct delivery how = { { .refresh = words[4], .asked_at = g_get_monotonic_time() } };
	struct render_options look = RENDER_DEFAULTS;
	struct source source = {};
	g_autofree uint8_t *pixels = NULL;

	g_autoptr(GdkPixbuf) picture = NULL;
	struct canvas canvas;

	screen_require_refresh(screen, how.drawing.refresh);
	for (char **word = words + 5; *word; word++)
		parse_option(*word, &look, &how);
	canvas = screen_describe(screen, how.drawing.refresh);
	pixels = read_source(&source, words, &canvas);
	find_place(&how, &canvas);
	if (how.box && look.rotate == ROTATE_UNSET)
		look.rotate = ROTATE_0;
	if (how.at && !how.box)
		shrink_to_source(&canvas, &source, &look, how.drawing.x, how.drawing.y);
	picture = render(&source, &canvas, &look);
	how.drawing.picture = picture;

	/* The Python package up to 0.3.0 composes previews itself, so it needs the picture back. */
	if (preview_words && !preview_file)
		reply_picture(picture);
	else
		deliver(screen, &how);
}

static char *read_argument(const char *length_word)
{
	size_t length = parse_number("the text's length in bytes", length_word, 0,
				     LONGEST_ARGUMENT);
	char *argument = g_malloc0(length + 1);

	if (fread(argument, 1, length, stdin) != length)
		die(EXIT_USAGE, "the text ends early");
	if (strlen(argument) < length)
		die(EXIT_USAGE, "there is a NUL at byte %zu", strlen(argument) + 1);
	return argument;
}

static void run_command_once(struct screen *screen, char **words)
{
	static const struct command *const commands[] = { &text_command, &show_command,
							  &clear_command };
	static bool has_run;
	const struct command *command = commands[choose("the command", words[0], "text show clear")];
	g_autofree char *argument = read_argument(words[1]);

	g_autoptr(GOptionContext) context = g_option_context_new(NULL);
	g_auto(GStrv) line = g_strdupv(words + 1);
	g_autoptr(GError) error = NULL;
	int requests, nothing;

	if (has_run || (preview_words && !preview_file))
		die(EXIT_USAGE, "this process cannot run a command");
	has_run = true;
	for (int i = 0; command->options[i]; i++)
		g_option_context_add_main_entries(context, command->options[i], NULL);
	/* GLib skips the first word, which is the length, as the program's name. */
	if (!g_option_context_parse_strv(context, &line, &error))
		die(EXIT_USAGE, "%s", error->message);

	/* An argument such as /dev/stdin must not read from the pipe that carries the requests. */
	requests = dup(STDIN_FILENO);
	nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
	dup2(nothing, STDIN_FILENO);
	target_redirect(screen, reply_frame);
	command->run((char *[]){ argument, NULL });
	dup2(requests, STDIN_FILENO);
	close(requests);
	close(nothing);
}

static void screenshot(struct screen *screen, G_GNUC_UNUSED char **words)
{
	g_autoptr(GdkPixbuf) picture = NULL;

	/* For Python, a preview starts white. */
	if (preview_file) {
		struct canvas canvas = screen_describe(screen, "auto");

		picture = screen_snapshot(screen, SCREEN_SHOWN) ?:
			  white_picture(canvas.width, canvas.height);
	} else {
		picture = screen_require_picture(screen);
	}
	reply_picture(picture);
}

static void redraw(struct screen *screen, char **words)
{
	choose("the refresh", words[0], "full fast");
	screen_require_refresh(screen, words[0]);
	screen_refresh(screen, words[0]);
	reply_text("");
}

static void wait_for_screen(struct screen *screen, char **words)
{
	bool has_arguments = g_strv_length(words) >= 3;

	settle_set_timeout(has_arguments ? g_ascii_strtod(words[1], NULL) : INFINITY);
	screen_wait(screen, has_arguments ? g_ascii_strtoll(words[0], NULL, 10) : FRAME_NEWEST,
		    has_arguments ? words[2] : "refresh=\"full\" does not wait");
	reply_text("");
}

static void get(struct screen *screen, char **words)
{
	g_autofree char *value = NULL;

	if (!status_line_named(words[0]))
		die(EXIT_USAGE, "%s", setting_explain_unknown(words[0]));
	value = screen_get(screen, words[0]);
	if (!value && !g_str_equal(words[0], "hint"))
		die(EXIT_USAGE, "this screen has no value for %s", words[0]);
	reply_text(value ?: "");
}

static void set(struct screen *screen, char **words)
{
	const struct control *control = setting_find(words[0]);
	g_autofree char *value = NULL;

	if (!control)
		die(EXIT_USAGE, "%s", setting_explain_unknown(words[0]));
	value = setting_value(control, words[1]);
	if (!value)
		die(EXIT_USAGE, "%s", setting_explain_invalid(control, words[1]));
	screen_set(screen, control, value);
	reply_text("");
}

static void begin_batch(struct screen *screen, char **words)
{
	if (batch || (preview_words && !preview_file))
		die(EXIT_USAGE, "this process cannot begin a batch");
	batch = batch_begin(screen, words[0]);
	reply_text(batch_address(batch));
}

static void commit_batch(G_GNUC_UNUSED struct screen *screen, G_GNUC_UNUSED char **words)
{
	gint64 frame;

	if (!batch)
		die(EXIT_FAILURE, "the batch was lost when its epdctl ended, and is not shown");
	if (batch_commit(g_steal_pointer(&batch), &frame))
		reply_frame(frame);
	else
		reply_text("");
}

static void handle(struct screen *screen, char **words);

static void handle_in_batch(struct screen *screen, char **words)
{
	struct screen *collector = batch_screen(screen, words[0]);
	bool had_batch = batch;

	handle(collector, words + 1);
	/* If this request began a nested batch, that batch still points to the collector. */
	if (had_batch || !batch)
		g_free(collector);
}

static const struct request {
	const char *name;
	unsigned int words;
	void (*handle)(struct screen *screen, char **words);
} requests[] = {
	{ "describe", 1, describe },
	{ "show", 5, show },
	{ "command", 2, run_command_once },
	{ "screenshot", 0, screenshot },
	{ "refresh", 1, redraw },
	{ "wait", 0, wait_for_screen },
	{ "get", 1, get },
	{ "set", 2, set },
	{ "batch", 0, begin_batch },
	{ "commit", 0, commit_batch },
	{ "in", 2, handle_in_batch },
	{}
};

static void handle(struct screen *screen, char **words)
{
	const struct request *request = requests;

	while (request->name && g_strcmp0(request->name, words[0]))
		request++;
	if (!request->name || g_strv_length(words) <= request->words)
		die(EXIT_USAGE, "'%s' is not a request; serve is for the Python package",
		    g_strjoinv("\t", words));
	request->handle(screen, words + 1);
}

static struct screen *open_screen(void)
{
	struct preview_panel panel;
	struct screen *screen;

	if (!preview_words)
		return screen_open(NULL, NULL);
	panel = preview_panel_get(preview_words);
	if (preview_rotation)
		panel.rotation = 90 * choose("rotation", preview_rotation, "0 90 180 270");
	screen = named_screen(panel);
	if (!preview_file)
		return screen;
	screen = preview_screen(screen, preview_file);
	if (copy_file)
		preview_screen_copy_to(screen, copy_file);
	return batch_inherited(screen);
}

static int serve(G_GNUC_UNUSED char **arguments)
{
	g_autofree char *line = NULL;
	struct screen *screen;
	size_t size = 0;

	if (!has_word("1 2", protocol))
		die(EXIT_FAILURE, "the Python package needs a later epdctl than " EPDCTL_VERSION);
	/*
	 * A protocol 1 client stops its timeout at the first byte that it receives, so buffer the
	 * notes until the reply is sent.
	 */
	if (g_str_equal(protocol, "1"))
		setvbuf(stderr, NULL, _IOFBF, BUFSIZ);
	else
		message_hook = send_message;

	screen = open_screen();
	while (getline(&line, &size, stdin) > 0) {
		g_auto(GStrv) words = g_strsplit(g_strdelimit(line, "\n", '\0'), "\t", -1);

		handle(screen, words);
	}
	return EXIT_SUCCESS;
}

const struct command serve_command = {
	.name = "serve",
	.summary = "Take pictures from the Python package",
	.options = { options, device_options },
	.run = serve,
};
