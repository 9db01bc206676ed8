// SPDX-License-Identifier: GPL-2.0-only
/* text: words on the screen, as large as they fit. */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "device/settle.h"
#include "files.h"
#include "pictures/pixels.h"
#include "target.h"
#include "text/typeset.h"

#define MAX_INPUT_MIB 1
#define BYTE_ORDER_MARK 0xfeff
#define ESCAPE 0x1b

static char *size, *font, *align = "center", *valign = "center", *color = "black", *rotate;
static gboolean invert, allow_empty;

static const GOptionEntry text_options[] = {
	TEXT_OPTION("size", 0, &size, "The font's size; as large as fits by default", "PIXELS"),
	TEXT_OPTION("font", 0, &font, "Such as Serif, Monospace, 'DejaVu Sans Bold' or a file",
		    "NAME"),
	TEXT_OPTION("align", 0, &align, "left, center (default) or right", "SIDE"),
	TEXT_OPTION("valign", 0, &valign, "top, center (default) or bottom", "SIDE"),
	TEXT_OPTION("color", 0, &color, "black (default), white (on black), red or yellow", "NAME"),
	{ "colour", 0, G_OPTION_FLAG_HIDDEN, G_OPTION_ARG_FILENAME, &color },
	TEXT_OPTION("rotate", 0, &rotate, "Turn clockwise: 0, 90, 180, 270 or auto", "ANGLE"),
	FLAG_OPTION("invert", 0, &invert, "Swap black and white"),
	FLAG_OPTION("allow-empty", 0, &allow_empty, "Without text, draw the background alone"),
	{}
};

static enum align parse_align(const char *option, const char *value, const char *names)
{
	return choose(option, g_str_equal(value, "centre") ? "center" : value, names);
}

static struct style parse_style(void)
{
	struct style style = { .font = font };
	guint64 pixels = 0;

	if (size && !g_ascii_string_to_unsigned(size, 10, 1, MAX_TEXT_SIZE, &pixels, NULL))
		die(EXIT_USAGE, "--size cannot be '%s'; it can be 1 to %d pixels", size,
		    MAX_TEXT_SIZE);
	if (font && !g_utf8_validate(font, -1, NULL))
		die(EXIT_USAGE, "the name of the font is not UTF-8");
	style.size = pixels;
	style.align = parse_align("--align", align, ALIGN_NAMES);
	style.valign = parse_align("--valign", valign, VALIGN_NAMES);
	style.color = take_color(color);
	style.background = style.color == WHITE ? BLACK : WHITE;
	return style;
}

static GString *read_input(char **arguments)
{
	GString *input;

	if (arguments[0] && (arguments[1] || !g_str_equal(arguments[0], "-"))) {
		g_autofree char *words = g_strjoinv(" ", arguments);

		return g_string_new(words);
	}
	if (!arguments[0] && isatty(STDIN_FILENO))
		die(EXIT_USAGE, "give the text, as in: epdctl text \"Hello\", or pipe it in");
	input = read_stream(STDIN_FILENO, MAX_INPUT_MIB << 20);
	if (!input && errno == EFBIG)
		die(EXIT_USAGE, "the text is longer than the limit of %d MiB", MAX_INPUT_MIB);
	if (!input)
		die(EXIT_FAILURE, "standard input: %s", g_strerror(errno));
	return input;
}

/*
 * Accepts UTF-8 in any locale, since cron sets none. Other input is decoded as UTF-16 if it has a
 * byte order mark, or else in the locale's encoding.
 */
static char *decode(const GString *input)
{
	const char *bad;
	gsize length;
	char *text;

	if (g_utf8_validate_len(input->str, input->len, &bad))
		return g_strdup(input->str);
	if (g_str_has_prefix(input->str, "\xff\xfe") || g_str_has_prefix(input->str, "\xfe\xff"))
		text = g_convert(input->str, input->len, "UTF-8", "UTF-16", NULL, &length, NULL);
	else if (strlen(input->str) < input->len)
		die(EXIT_USAGE, "the text has a NUL at byte %zu; take those out with tr -d '\\0'",
		    strlen(input->str) + 1);
	else
		text = g_locale_to_utf8(input->str, input->len, NULL, &length, NULL);
	if (!text)
		die(EXIT_USAGE, "the text is not UTF-8 at byte %td; convert it with iconv",
		    bad - input->str + 1);
	if (strlen(text) < length)
		die(EXIT_USAGE, "the text has a NUL in it");
	return text;
}

/* Returns a pointer past the terminal escape sequence (ECMA-48) that starts at @text. */
static const char *skip_escape(const char *text)
{
	char first_final = '0';

	text++;
	/* A control string, such as a hyperlink. It ends at BEL or at the next escape sequence. */
	if (*text && strchr("]PX^_", *text))
		return text + strcspn(text, "\a\033\n");
	if (*text == '[') {
		text++;
		first_final = '@';
	}
	while (*text >= ' ' && *text < first_final)
		text++;
	return *text >= first_final && *text <= '~' ? text + 1 : text;
}

/* Returns @text without the colour codes and control characters that are meant for a terminal. */
static char *plain_text(const char *text)
{
	GString *plain = g_string_new(NULL);

	while (*text) {
		gunichar letter = g_utf8_get_char(text);

		text = letter == ESCAPE ? skip_escape(text) : g_utf8_next_char(text);
		if (letter == '\f' || letter == '\v')
			letter = '\n';
		if (letter == BYTE_ORDER_MARK ||
		    (g_unichar_iscntrl(letter) && !g_unichar_isspace(letter)))
			continue;
		g_string_append_unichar(plain, letter);
	}
	return g_strchomp(g_string_free(plain, FALSE));
}

static bool is_blank(const char *text)
{
	for (; *text; text = g_utf8_next_char(text)) {
		gunichar letter = g_utf8_get_char(text);

		if (!g_unichar_isspace(letter) && !g_unichar_iszerowidth(letter) &&
		    g_unichar_type(letter) != G_UNICODE_FORMAT)
			return false;
	}
	return true;
}

static char *read_words(char **arguments)
{
	g_autoptr(GString) input = read_input(arguments);
	g_autofree char *decoded = decode(input);
	char *words = plain_text(decoded);

	/*
	 * Empty input often means that the command before the pipe failed; do not wipe the screen.
	 */
	if (!is_blank(words))
		return words;
	if (!allow_empty)
		die(EXIT_USAGE, "there is no text; with --allow-empty, that makes %s blank",
		    target_is_part() ? "the box" : "the screen");
	*words = '\0';
	return words;
}

static int text(char **arguments)
{
	struct target target = target_begin("auto");
	const struct canvas *canvas = &target.canvas;
	struct render_options options = RENDER_DEFAULTS;
	struct style style = parse_style();

	g_autoptr(GdkPixbuf) sheet = NULL;
	g_autofree char *words = NULL;
	struct source source;

	target_require_box(&target);
	take_render_option(&options, "rotate", rotate ?: "0");
	options.invert = invert;
	words = read_words(arguments);
	target_open(&target);

	if (options.rotate == ROTATE_AUTO)
		options.rotate = canvas->height > canvas->width ? canvas->sideways_turns : 0;
	style.color = target_ink(&target, style.color);
	style.smooth = canvas->inks == INKS_GRAY;
	if (options.rotate % 2)
		sheet = typeset(words, &style, canvas->height, canvas->width);
	else
		sheet = typeset(words, &style, canvas->width, canvas->height);
	source = source_of(sheet);
	return target_deliver(&target, render(&source, canvas, &options));
}

const struct command text_command = {
	.name = "text",
	.arguments = "[TEXT...|-]",
	.summary = "Show text, as large as it fits",
	.max_arguments = ANY_NUMBER,
	.takes_text = true,
	.options = { text_options, box_options, target_options, no_wait_options, timeout_options,
		     device_options },
	.run = text,
};
