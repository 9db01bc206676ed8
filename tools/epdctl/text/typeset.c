// SPDX-License-Identifier: GPL-2.0-only
#include "font-file.h"
#include "fonts.h"
#include "lazy.h"
#include "paint.h"
#include "typeset.h"

/* Words are broken only if keeping them whole would make the text smaller than this. */
#define READABLE_SIZE 14
/* The margin is the shorter side divided by this. */
#define MARGIN_DIVISOR 40
/* A size at which hinting hardly changes the widths of letters */
#define MODEL_SIZE 256
/*
 * A line that is broken inside a word fills the width, so its last letter may stick out into the
 * margin by this many pixels.
 */
#define OVERHANG 2
/* Text up to this length is quick to lay out, whether it fits or not. */
#define SHORT_TEXT_CHARACTERS 256
/* Longer words, such as addresses, may be broken after a slash or a dash. */
#define SHORT_WORD_CHARACTERS 16
/* More than the largest screen holds at the smallest size */
#define MAX_CHARACTERS 20000
#define SPACES " \t\r\n"
#define ELLIPSIS "\u2026"

/* The text's layout, and the area that it has to fit in */
struct sheet {
	PangoLayout *layout;
	PangoFontDescription *font;
	/* Without the margins */
	int width;
	int height;
	/* The layout holds only the start of the text. */
	bool shortened;
	/* The lines are not wrapped, and are aligned as one block. */
	bool is_table;
};

static PangoLayout *open_layout(const struct style *style)
{
	PangoFontMap *map = LAZY(pango_cairo_font_map_get_default)();
	PangoContext *context = LAZY(pango_font_map_create_context)(map);
	cairo_font_options_t *options = LAZY(cairo_font_options_create)();
	cairo_antialias_t edges = style->smooth ? CAIRO_ANTIALIAS_GRAY : CAIRO_ANTIALIAS_NONE;
	PangoLayout *layout;

	LAZY(cairo_font_options_set_antialias)(options, edges);
	LAZY(cairo_font_options_set_hint_style)(options, CAIRO_HINT_STYLE_FULL);
	LAZY(cairo_font_options_set_hint_metrics)(options, CAIRO_HINT_METRICS_ON);
	LAZY(pango_cairo_context_set_font_options)(context, options);
	LAZY(cairo_font_options_destroy)(options);
	/* Pango swaps left and right in lines that run against the context's direction, if any. */
	LAZY(pango_context_set_base_dir)(context, PANGO_DIRECTION_NEUTRAL);

	layout = LAZY(pango_layout_new)(context);
	g_object_unref(context);
	return layout;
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

/*
 * Pango would break a line after the / of "km/h" or the - of "3-5". Forbid that within the short
 * words of @keep_whole, which is the layout's text or "".
 */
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

/* Lays the text out at @size, on a sheet that is @zoom times as wide. */
static void set_size(const struct sheet *sheet, int size, double zoom, PangoWrapMode wrap)
{
	LAZY(pango_layout_set_width)(sheet->layout, sheet->width * zoom * PANGO_SCALE);
	LAZY(pango_font_description_set_absolute_size)(sheet->font, size * PANGO_SCALE);
	LAZY(pango_layout_set_font_description)(sheet->layout, sheet->font);
	LAZY(pango_layout_set_wrap)(sheet->layout, wrap);
}

/* Whether there is a tab or a run of spaces inside a line, other than after a sentence */
static bool has_columns(const char *text)
{
	for (const char *at = text; *at; at++)
		if (!strchr(SPACES, *at) && !strchr("\r\n", at[1 + strspn(at + 1, " \t")]) &&
		    (at[1] == '\t' || (g_str_has_prefix(at + 1, "  ") && !strchr(".!?", *at))))
			return true;
	return false;
}

static int width_of(const struct sheet *sheet, const char *text)
{
	int width;

	LAZY(pango_layout_set_text)(sheet->layout, text, -1);
	LAZY(pango_layout_get_size)(sheet->layout, &width, NULL);
	return width;
}

/* The font is measured, since not all monospaced ones say that they are. */
static bool is_table(const struct sheet *sheet, const char *text)
{
	if (!strchr(text, '\n') || !has_columns(text))
		return false;
	set_size(sheet, MODEL_SIZE, 1, PANGO_WRAP_WORD);
	return width_of(sheet, "i") == width_of(sheet, "M");
}

/* Asking Pango makes it lay the text out, which other texts are spared. */
static bool table_is_too_wide(const struct sheet *sheet)
{
	return sheet->is_table && LAZY(pango_layout_is_ellipsized)(sheet->layout);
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
	return all.height <= sheet->height * zoom && all.width <= (sheet->width + overhang) * zoom &&
	       !table_is_too_wide(sheet);
}

/*
 * The largest size, not below @least, at which the text fits, or 0. Pango reloads the font for each
 * size, which is slow. So search at MODEL_SIZE by scaling the sheet instead, and then correct the
 * result for hinting.
 */
static int largest_size(const struct sheet *sheet, int least, PangoWrapMode wrap)
{
	int size = least, too_large = 2 * least;

	/* Long text is slow to lay out at large sizes, so search upwards from @least. */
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
 * Pango's layout time grows with the square of a text's length. So give it only as much of @text as
 * is needed to overflow the sheet at @size.
 */
static void set_text(struct sheet *sheet, const char *text, int size)
{
	long total = g_utf8_strlen(text, -1);

	set_size(sheet, size, 1, PANGO_WRAP_WORD_CHAR);
	for (long count = SHORT_TEXT_CHARACTERS; count < total;
	     count = MIN(2 * count, MAX_CHARACTERS)) {
		LAZY(pango_layout_set_text)(sheet->layout, text,
					    g_utf8_offset_to_pointer(text, count) - text);
		/*
		 * The cut-off last line may wrap differently, so it must be well below the sheet.
		 */
		sheet->shortened = count == MAX_CHARACTERS ||
				   extents(sheet).height > sheet->height + 4 * size;
		if (sheet->shortened)
			return;
	}
	LAZY(pango_layout_set_text)(sheet->layout, text, -1);
}

/* Returns the size that it chose. */
static int lay_out(struct sheet *sheet, const char *text, const struct style *style)
{
	static const PangoAlignment sides[] = { PANGO_ALIGN_LEFT, PANGO_ALIGN_CENTER,
						PANGO_ALIGN_RIGHT };
	int size = style->size ?: LAZY(pango_font_description_get_size)(sheet->font) / PANGO_SCALE;
	PangoWrapMode wrap = PANGO_WRAP_WORD_CHAR;

	sheet->is_table = style->font && is_table(sheet, text);
	if (sheet->is_table) {
		LAZY(pango_layout_set_ellipsize)(sheet->layout, PANGO_ELLIPSIZE_END);
		LAZY(pango_layout_set_auto_dir)(sheet->layout, FALSE);
		LAZY(pango_context_set_base_dir)(LAZY(pango_layout_get_context)(sheet->layout),
						 PANGO_DIRECTION_LTR);
	}
	size = MIN(size, MAX_TEXT_SIZE);
	set_break_rules(sheet, "");
	set_text(sheet, text, size ?: MIN_TEXT_SIZE);
	if (!size && !sheet->shortened && !table_is_too_wide(sheet)) {
		set_break_rules(sheet, text);
		size = largest_size(sheet, READABLE_SIZE, PANGO_WRAP_WORD);
		if (size) {
			wrap = PANGO_WRAP_WORD;
		} else {
			set_break_rules(sheet, "");
			size = largest_size(sheet, MIN_TEXT_SIZE, wrap);
		}
	}
	size = size ?: MIN_TEXT_SIZE;
	set_size(sheet, size, 1, wrap);
	if (!sheet->is_table)
		LAZY(pango_layout_set_alignment)(sheet->layout, sides[style->align]);
	return size;
}

static PangoRectangle ink_extents(const struct sheet *sheet)
{
	PangoRectangle ink;

	LAZY(pango_layout_get_pixel_extents)(sheet->layout, &ink, NULL);
	return ink;
}

/* Returns how many lines fit, at least 1, and sets @end to the byte offset at which they end. */
static int visible_lines(const struct sheet *sheet, int *end)
{
	PangoLayoutIter *lines = LAZY(pango_layout_get_iter)(sheet->layout);
	int limit = (ink_extents(sheet).y + sheet->height) * PANGO_SCALE, count = 0;

	do {
		const PangoLayoutLine *line = LAZY(pango_layout_iter_get_line_readonly)(lines);
		int bottom;

		LAZY(pango_layout_iter_get_line_yrange)(lines, NULL, &bottom);
		if (count && bottom > limit)
			break;
		*end = line->start_index + line->length;
		count++;
	} while (LAZY(pango_layout_iter_next_line)(lines));
	LAZY(pango_layout_iter_free)(lines);
	return count;
}

/* Pango's own ellipsis marks a shortened paragraph, but not the omission of later paragraphs. */
static void end_with_ellipsis(const struct sheet *sheet, const char *text)
{
	int end = 0, lines = visible_lines(sheet, &end);

	while (text[end]) {
		g_autofree char *start = g_strchomp(g_strndup(text, end));
		g_autofree char *shown = g_strconcat(start, ELLIPSIS, NULL);

		LAZY(pango_layout_set_text)(sheet->layout, shown, -1);
		if (!*start || LAZY(pango_layout_get_line_count)(sheet->layout) <= lines)
			break;
		end = g_utf8_prev_char(start + strlen(start)) - start;
	}
}

/* Shortens a text that is too tall. Returns whether any of the text is cut off. */
static bool cut_to_fit(const struct sheet *sheet, const char *text)
{
	PangoRectangle ink = ink_extents(sheet);

	if (sheet->shortened || ink.height > sheet->height) {
		end_with_ellipsis(sheet, text);
		return true;
	}
	return ink.width > sheet->width + OVERHANG || table_is_too_wide(sheet);
}

/* How much of the @spare room goes before the text */
static int room_before(int spare, enum align align)
{
	return align == ALIGN_START ? 0 : align == ALIGN_CENTER ? MAX(spare, 0) / 2 : MAX(spare, 0);
}

/* Finds the offset that aligns the text, or that shows its start if it is too large. */
static void place(const struct sheet *sheet, const struct style *style, int *x, int *y)
{
	PangoRectangle all = extents(sheet);
	PangoRectangle tall = all.height <= sheet->height ? all : ink_extents(sheet);

	if (sheet->is_table)
		*x = room_before(sheet->width - all.width, style->align) - all.x;
	else
		*x = all.x < 0 ? -all.x : MIN(0, sheet->width - all.x - all.width);
	*y = room_before(sheet->height - tall.height, style->valign) - tall.y;
}

GdkPixbuf *typeset(const char *text, const struct style *style, int width, int height)
{
	int margin = MIN(width, height) / MARGIN_DIVISOR, size, x, y;
	struct sheet sheet = { .width = width - 2 * margin, .height = height - 2 * margin };
	GdkPixbuf *picture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width, height);
	bool cut, inked;

	sheet.font = fonts_choose(style->font, text);
	sheet.layout = open_layout(style);
	size = lay_out(&sheet, text, style);
	cut = cut_to_fit(&sheet, text);
	if (cut)
		note("the text does not fit in %dx%d at size %d, so some of it is cut off", width,
		     height, size);
	if (LAZY(pango_layout_get_unknown_glyphs_count)(sheet.layout))
		note("no font has some of the characters; %s",
		     "fonts-noto-core, fonts-noto-cjk and fonts-symbola have most");
	place(&sheet, style, &x, &y);
	inked = paint_layout(picture, sheet.layout, margin + x, margin + y, style->color,
			     style->background);
	if (*text && !inked && !cut) {
		if (style->font && font_is_file(style->font))
			die(EXIT_USAGE, "the font %s draws nothing at size %d; it may be damaged",
			    style->font, size);
		note("the text is invisible in this font at size %d", size);
	}
	LAZY(pango_font_description_free)(sheet.font);
	g_object_unref(sheet.layout);
	return picture;
}
