// SPDX-License-Identifier: GPL-2.0-only
#include <dlfcn.h>
#include <fontconfig/fontconfig.h>
#include <pango/pangocairo.h>
#include <stdlib.h>

#include "cli.h"
#include "memory.h"
#include "pixels.h"
#include "typeset.h"

#define PANGO_LIBRARY "libpangocairo-1.0.so.0"
/* Words are broken only if keeping them whole would make the text smaller than this. */
#define READABLE_SIZE 14
/* The margin is the shorter side divided by this. */
#define MARGIN_DIVISOR 40
/* A size at which hinting hardly changes the widths of letters */
#define MODEL_SIZE 256
/* A line that is broken inside a word is full, and its last letter may lean into the margin. */
#define OVERHANG 2
/* Text up to this length is quick to lay out, whether it fits or not. */
#define SHORT_TEXT_CHARACTERS 256
/* Longer words, such as addresses, may be broken after a slash or a dash. */
#define SHORT_WORD_CHARACTERS 16
#define SPACES " \t\r\n"
/* Address space for Pango, the libraries under it and their fonts */
#define PANGO_MIB 40

#define DEFAULT_FAMILY "DejaVu Sans"
#define DEFAULT_FONT_CONFIG \
	"<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir>" \
	"<cachedir>/var/cache/fontconfig</cachedir>" \
	"<cachedir prefix='xdg'>fontconfig</cachedir></fontconfig>"

/* Pango is loaded on first use: linking it would slow the start of every command. */
#define LAZY(function) ((typeof(&function))find_function(#function))

struct sheet {
	PangoLayout *layout;
	PangoFontDescription *font;
	/* Without the margins */
	int width;
	int height;
	/* The layout holds only the start of the text. */
	bool shortened;
};

static void *find_function(const char *name)
{
	static void *library;
	void *function;

	library = library ?: dlopen(PANGO_LIBRARY, RTLD_LAZY);
	function = library ? dlsym(library, name) : NULL;
	if (!function)
		die(EXIT_FAILURE, "text needs Pango: sudo apt install libpangocairo-1.0-0 (%s)",
		    dlerror());
	return function;
}

static bool has_all_characters(const FcPattern *font, const char *text)
{
	FcCharSet *characters;

	if (LAZY(FcPatternGetCharSet)(font, FC_CHARSET, 0, &characters) != FcResultMatch)
		return false;
	for (; *text; text = g_utf8_next_char(text))
		if (!g_ascii_isspace(*text) &&
		    !LAZY(FcCharSetHasChar)(characters, g_utf8_get_char(text)))
			return false;
	return true;
}

static bool is_default_font(const FcPattern *font)
{
	FcChar8 *name;

	return LAZY(FcPatternGetString)(font, FC_FULLNAME, 0, &name) == FcResultMatch &&
	       g_str_equal(name, DEFAULT_FAMILY);
}

/*
 * Reading the system's font configuration takes longer than setting a short text. So if the default
 * font has all of @text, tell fontconfig of that font alone.
 */
static void try_default_font_alone(const char *text)
{
	FcConfig *config;
	FcFontSet *fonts;

	if (getenv("FONTCONFIG_FILE") || getenv("FONTCONFIG_PATH"))
		return;
	config = LAZY(FcConfigCreate)();
	LAZY(FcConfigParseAndLoadFromMemory)(config, (const FcChar8 *)DEFAULT_FONT_CONFIG, FcFalse);
	LAZY(FcConfigBuildFonts)(config);
	fonts = LAZY(FcConfigGetFonts)(config, FcSetSystem);
	for (int i = 0; fonts && i < fonts->nfont; i++)
		if (is_default_font(fonts->fonts[i]) && has_all_characters(fonts->fonts[i], text))
			LAZY(FcConfigSetCurrent)(config);
	LAZY(FcConfigDestroy)(config);
}

/* Warns if the family is not installed: Pango would silently use another. */
static void check_font(PangoFontMap *map, const PangoFontDescription *font)
{
	const char *wanted = LAZY(pango_font_description_get_family)(font);
	bool found = strchr(wanted, ',') || !g_ascii_strcasecmp(wanted, "sans-serif");
	PangoFontFamily **families;
	int count;

	if (found)
		return;
	LAZY(pango_font_map_list_families)(map, &families, &count);
	for (int i = 0; i < count && !found; i++)
		found = !g_ascii_strcasecmp(wanted, LAZY(pango_font_family_get_name)(families[i]));
	g_free(families);
	if (!found)
		note("there is no font '%s', so another is used; 'fc-list : family' lists them",
		     wanted);
}

static void require_fonts(void)
{
	FcFontSet *fonts = LAZY(FcConfigGetFonts)(NULL, FcSetSystem);

	if (!fonts || !fonts->nfont)
		die(EXIT_FAILURE, "there are no fonts: sudo apt install fonts-dejavu-core");
}

static void open_sheet(struct sheet *sheet, const struct style *style)
{
	PangoFontMap *map = LAZY(pango_cairo_font_map_get_default)();
	PangoContext *context = LAZY(pango_font_map_create_context)(map);
	cairo_font_options_t *options = LAZY(cairo_font_options_create)();
	cairo_antialias_t edges = style->smooth ? CAIRO_ANTIALIAS_GRAY : CAIRO_ANTIALIAS_NONE;

	LAZY(cairo_font_options_set_antialias)(options, edges);
	LAZY(cairo_font_options_set_hint_style)(options, CAIRO_HINT_STYLE_FULL);
	LAZY(cairo_font_options_set_hint_metrics)(options, CAIRO_HINT_METRICS_ON);
	LAZY(pango_cairo_context_set_font_options)(context, options);
	LAZY(cairo_font_options_destroy)(options);

	sheet->font = LAZY(pango_font_description_from_string)(style->font ?: "");
	if (!LAZY(pango_font_description_get_family)(sheet->font))
		LAZY(pango_font_description_set_family)(sheet->font, DEFAULT_FAMILY ",Sans");
	check_font(map, sheet->font);

	sheet->layout = LAZY(pango_layout_new)(context);
	g_object_unref(context);
}

/* Returns whether the word from @start to @end is short, and in a script that uses spaces. */
static bool is_short_word(const char *start, const char *end)
{
	for (const char *at = start; at < end; at = g_utf8_next_char(at)) {
		gunichar letter = g_utf8_get_char(at);

		if (g_unichar_iswide(letter) ||
		    g_unichar_break_type(letter) == G_UNICODE_BREAK_COMPLEX_CONTEXT)
			return false;
	}
	return end > start && g_utf8_strlen(start, end - start) <= SHORT_WORD_CHARACTERS;
}

/* Pango would break "km/h" or "3-5" after the sign. Short words in @keep_whole are spared that. */
static void set_break_rules(const struct sheet *sheet, const char *keep_whole)
{
	PangoAttrList *rules = LAZY(pango_attr_list_new)();

	/* A hyphen where a long word is broken would change an address or a password. */
	LAZY(pango_attr_list_insert)(rules, LAZY(pango_attr_insert_hyphens_new)(FALSE));
	for (const char *word = keep_whole; *word; word += strspn(word, SPACES)) {
		const char *end = word + strcspn(word, SPACES);

		if (is_short_word(word, end)) {
			PangoAttribute *rule = LAZY(pango_attr_allow_breaks_new)(FALSE);

			rule->start_index = word - keep_whole;
			rule->end_index = end - keep_whole;
			LAZY(pango_attr_list_insert)(rules, rule);
		}
		word = end;
	}
	LAZY(pango_layout_set_attributes)(sheet->layout, rules);
	LAZY(pango_attr_list_unref)(rules);
}

/* Pango swaps left and right for right-to-left text; @align means the screen's sides. */
static void set_align(const struct sheet *sheet, enum align align)
{
	bool from_right = LAZY(pango_layout_get_direction)(sheet->layout, 0) == PANGO_DIRECTION_RTL;
	PangoAlignment side = (align == ALIGN_RIGHT) != from_right ? PANGO_ALIGN_RIGHT :
								     PANGO_ALIGN_LEFT;

	LAZY(pango_layout_set_alignment)(sheet->layout,
					 align == ALIGN_CENTER ? PANGO_ALIGN_CENTER : side);
}

/* Lays the text out at @size, on a sheet that is @zoom times as wide. */
static void set_size(const struct sheet *sheet, int size, double zoom, PangoWrapMode wrap)
{
	LAZY(pango_layout_set_width)(sheet->layout, sheet->width * zoom * PANGO_SCALE);
	LAZY(pango_font_description_set_absolute_size)(sheet->font, size * PANGO_SCALE);
	LAZY(pango_layout_set_font_description)(sheet->layout, sheet->font);
	LAZY(pango_layout_set_wrap)(sheet->layout, wrap);
}

/* The box around the lines, and around any accents and italics that stick out of them */
static PangoRectangle extents(const struct sheet *sheet)
{
	PangoRectangle ink, lines, all;

	LAZY(pango_layout_get_pixel_extents)(sheet->layout, &ink, &lines);
	if (!ink.width)
		return lines;
	all.x = MIN(ink.x, lines.x);
	all.y = MIN(ink.y, lines.y);
	all.width = MAX(ink.x + ink.width, lines.x + lines.width) - all.x;
	all.height = MAX(ink.y + ink.height, lines.y + lines.height) - all.y;
	return all;
}

/* Whether the text would fit at @size, judged by laying it out at @model_size */
static bool fits(const struct sheet *sheet, int size, int model_size, PangoWrapMode wrap)
{
	double zoom = (double)model_size / size;
	int overhang = wrap == PANGO_WRAP_WORD_CHAR ? OVERHANG : 0;
	PangoRectangle all;

	set_size(sheet, model_size, zoom, wrap);
	all = extents(sheet);
	return all.height <= sheet->height * zoom && all.width <= (sheet->width + overhang) * zoom;
}

/*
 * The largest size from @least up at which the text fits, or 0. Pango loads the font anew for each
 * size, which is slow. So search at one size by changing the sheet's width, and then correct the
 * result for hinting.
 */
static int largest_size(const struct sheet *sheet, int least, PangoWrapMode wrap)
{
	int size = least, too_large = 2 * least;

	/* Long text is slow to lay out at large sizes, so come from below. */
	for (; size < sheet->height && fits(sheet, too_large, MODEL_SIZE, wrap); too_large *= 2)
		size = too_large;
	while (size + 1 < too_large) {
		int middle = (size + too_large) / 2;

		if (fits(sheet, middle, MODEL_SIZE, wrap))
			size = middle;
		else
			too_large = middle;
	}
	/* Hinting rounds each letter's width, which can gain a size or two in small text. */
	while (size < 2 * READABLE_SIZE && fits(sheet, size + 1, size + 1, wrap))
		size++;
	while (size >= least && !fits(sheet, size, size, wrap))
		size--;
	return size >= least ? size : 0;
}

/*
 * Pango's time grows with the square of a text's length. So give it no more than overflows the
 * sheet at @size.
 */
static void set_text(struct sheet *sheet, const char *text, int size)
{
	long total = g_utf8_strlen(text, -1), count = SHORT_TEXT_CHARACTERS;

	set_size(sheet, size, 1, PANGO_WRAP_WORD_CHAR);
	for (; count < total; count *= 2) {
		LAZY(pango_layout_set_text)(sheet->layout, text,
					    g_utf8_offset_to_pointer(text, count) - text);
		/* The last line is unfinished, so it has to be out of sight. */
		sheet->shortened = extents(sheet).height > sheet->height + 4 * size;
		if (sheet->shortened)
			return;
	}
	LAZY(pango_layout_set_text)(sheet->layout, text, -1);
}

static void lay_out(struct sheet *sheet, const char *text, const struct style *style)
{
	int size = style->size ?: LAZY(pango_font_description_get_size)(sheet->font) / PANGO_SCALE;
	PangoWrapMode wrap = PANGO_WRAP_WORD_CHAR;

	size = MIN(size, MAX_TEXT_SIZE);
	set_break_rules(sheet, "");
	set_text(sheet, text, size ?: MIN_TEXT_SIZE);
	if (!size && !sheet->shortened) {
		set_break_rules(sheet, text);
		size = largest_size(sheet, READABLE_SIZE, PANGO_WRAP_WORD);
		if (size) {
			wrap = PANGO_WRAP_WORD;
		} else {
			set_break_rules(sheet, "");
			size = largest_size(sheet, MIN_TEXT_SIZE, wrap);
		}
	}
	set_size(sheet, size ?: MIN_TEXT_SIZE, 1, wrap);
	set_align(sheet, style->align);
}

/* Finds the offset that centres the text, or that shows its start if it is too tall. */
static void place(const struct sheet *sheet, int *x, int *y)
{
	PangoRectangle all = extents(sheet), ink;

	LAZY(pango_layout_get_pixel_extents)(sheet->layout, &ink, NULL);
	*x = all.x < 0 ? -all.x : MIN(0, sheet->width - all.x - all.width);
	*y = all.height <= sheet->height ? (sheet->height - all.height) / 2 - all.y :
	     ink.height <= sheet->height ? (sheet->height - ink.height) / 2 - ink.y : -ink.y;
	if (sheet->shortened || ink.height > sheet->height || ink.width > sheet->width + OVERHANG)
		note("the text does not fit, so its end is cut off");
}

static void set_color(cairo_t *cairo, uint32_t color)
{
	LAZY(cairo_set_source_rgb)(cairo, color_channel(color, 0) / 255.0,
				   color_channel(color, 1) / 255.0,
				   color_channel(color, 2) / 255.0);
}

static GdkPixbuf *draw(const struct sheet *sheet, const struct style *style, int margin)
{
	int width = sheet->width + 2 * margin, height = sheet->height + 2 * margin, left, top;

	g_autofree uint32_t *pixels = g_new(uint32_t, width * height);
	GdkPixbuf *picture = white_picture(width, height);
	cairo_surface_t *surface;
	cairo_t *cairo;

	surface = LAZY(cairo_image_surface_create_for_data)((uint8_t *)pixels, CAIRO_FORMAT_RGB24,
							    width, height, width * sizeof(*pixels));
	cairo = LAZY(cairo_create)(surface);
	set_color(cairo, style->background);
	LAZY(cairo_paint)(cairo);
	set_color(cairo, style->color);
	place(sheet, &left, &top);
	LAZY(cairo_move_to)(cairo, margin + left, margin + top);
	LAZY(pango_cairo_show_layout)(cairo, sheet->layout);
	LAZY(cairo_destroy)(cairo);
	LAZY(cairo_surface_destroy)(surface);

	for (int y = 0; y < height; y++) {
		uint8_t *row = pixel_row(picture, y);

		for (int x = 0; x < width; x++)
			pixel_set(row + x * PIXEL_BYTES, pixels[y * width + x]);
	}
	return picture;
}

GdkPixbuf *typeset(const char *text, const struct style *style, int width, int height)
{
	int margin = MIN(width, height) / MARGIN_DIVISOR;
	struct sheet sheet = { .width = width - 2 * margin, .height = height - 2 * margin };
	GdkPixbuf *picture;

	memory_prepare_library("text", PANGO_MIB, EXIT_FAILURE);
	if (!style->font)
		try_default_font_alone(text);
	require_fonts();
	open_sheet(&sheet, style);
	lay_out(&sheet, text, style);
	if (LAZY(pango_layout_get_unknown_glyphs_count)(sheet.layout))
		note("no font has some of the characters; %s",
		     "fonts-noto-core, fonts-noto-cjk and fonts-symbola have most");
	picture = draw(&sheet, style, margin);
	LAZY(pango_font_description_free)(sheet.font);
	g_object_unref(sheet.layout);
	return picture;
}
