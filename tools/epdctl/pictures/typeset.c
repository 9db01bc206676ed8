// SPDX-License-Identifier: GPL-2.0-only
#include <dlfcn.h>
#include <pango/pangocairo.h>
#include <stdlib.h>

#include "cli.h"
#include "pixels.h"
#include "typeset.h"

#define PANGO_LIBRARY "libpangocairo-1.0.so.0"
/* Words are broken only if keeping them whole would make the text smaller than this. */
#define READABLE_SIZE 14
#define MARGIN_SHARE 40

/* Pango and the libraries under it take longer to load than most commands take to run. */
#define LAZY(function) ((typeof(&function))find_function(#function))

struct sheet {
	PangoLayout *layout;
	PangoFontDescription *font;
	/* Without the margins */
	int width;
	int height;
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

/* Pango would use another font without a word. */
static void check_font(PangoFontMap *map, const PangoFontDescription *font)
{
	const char *wanted = LAZY(pango_font_description_get_family)(font);
	bool found = !wanted || strchr(wanted, ',') || !g_ascii_strcasecmp(wanted, "sans-serif");
	PangoFontFamily **families;
	int count;

	LAZY(pango_font_map_list_families)(map, &families, &count);
	for (int i = 0; i < count && !found; i++)
		found = !g_ascii_strcasecmp(wanted, LAZY(pango_font_family_get_name)(families[i]));
	g_free(families);
	if (!found)
		note("there is no font '%s', so another is used; 'fc-list : family' lists them",
		     wanted);
}

static void open_sheet(struct sheet *sheet, const char *text, const struct style *style)
{
	PangoFontMap *map = LAZY(pango_cairo_font_map_get_default)();
	PangoContext *context = LAZY(pango_font_map_create_context)(map);
	cairo_font_options_t *options = LAZY(cairo_font_options_create)();
	cairo_antialias_t edges = style->smooth ? CAIRO_ANTIALIAS_GRAY : CAIRO_ANTIALIAS_NONE;
	PangoAttrList *attributes = LAZY(pango_attr_list_new)();
	PangoFont *loaded;

	LAZY(cairo_font_options_set_antialias)(options, edges);
	LAZY(cairo_font_options_set_hint_style)(options, CAIRO_HINT_STYLE_FULL);
	LAZY(cairo_font_options_set_hint_metrics)(options, CAIRO_HINT_METRICS_ON);
	LAZY(pango_cairo_context_set_font_options)(context, options);
	LAZY(cairo_font_options_destroy)(options);

	sheet->font = LAZY(pango_font_description_from_string)(style->font);
	if (!LAZY(pango_font_description_get_family)(sheet->font))
		LAZY(pango_font_description_set_family)(sheet->font, "Sans");
	loaded = LAZY(pango_context_load_font)(context, sheet->font);
	if (!loaded)
		die(EXIT_FAILURE, "there are no fonts: sudo apt install fonts-dejavu-core");
	g_object_unref(loaded);
	check_font(map, sheet->font);

	sheet->layout = LAZY(pango_layout_new)(context);
	g_object_unref(context);
	LAZY(pango_layout_set_text)(sheet->layout, text, -1);
	/* A hyphen where a long word is broken would change an address or a password. */
	LAZY(pango_attr_list_insert)(attributes, LAZY(pango_attr_insert_hyphens_new)(FALSE));
	LAZY(pango_layout_set_attributes)(sheet->layout, attributes);
	LAZY(pango_attr_list_unref)(attributes);
	LAZY(pango_layout_set_width)(sheet->layout, sheet->width * PANGO_SCALE);
}

/* Pango's left is the side on which lines begin. */
static void set_align(const struct sheet *sheet, enum align align)
{
	bool from_right = LAZY(pango_layout_get_direction)(sheet->layout, 0) == PANGO_DIRECTION_RTL;
	PangoAlignment side = (align == ALIGN_RIGHT) != from_right ? PANGO_ALIGN_RIGHT :
								     PANGO_ALIGN_LEFT;

	LAZY(pango_layout_set_alignment)(sheet->layout,
					 align == ALIGN_CENTER ? PANGO_ALIGN_CENTER : side);
}

static void set_size(const struct sheet *sheet, int size, PangoWrapMode wrap)
{
	LAZY(pango_font_description_set_absolute_size)(sheet->font, size * PANGO_SCALE);
	LAZY(pango_layout_set_font_description)(sheet->layout, sheet->font);
	LAZY(pango_layout_set_wrap)(sheet->layout, wrap);
}

/* The lines, and whatever accents and italics put outside them */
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

static bool fits(const struct sheet *sheet, int size, PangoWrapMode wrap)
{
	PangoRectangle all;

	set_size(sheet, size, wrap);
	all = extents(sheet);
	/* A line that is broken anywhere is full, and its last letter may lean into the margin. */
	return all.height <= sheet->height &&
	       all.width <= sheet->width + (wrap == PANGO_WRAP_WORD_CHAR ? 2 : 0);
}

/* @least if even that does not fit */
static int largest_size(const struct sheet *sheet, int least, PangoWrapMode wrap)
{
	int most = least;

	/* Long text is slow to lay out at large sizes, so come from below. */
	while (most < sheet->height && fits(sheet, most * 2, wrap))
		most *= 2;
	least = most;
	most = 2 * most - 1;
	while (least < most) {
		int size = (least + most + 1) / 2;

		if (fits(sheet, size, wrap))
			least = size;
		else
			most = size - 1;
	}
	return least;
}

static void choose_size(const struct sheet *sheet, int size)
{
	PangoWrapMode wrap = PANGO_WRAP_WORD_CHAR;

	size = size ?: LAZY(pango_font_description_get_size)(sheet->font) / PANGO_SCALE;
	if (!size && fits(sheet, READABLE_SIZE, PANGO_WRAP_WORD)) {
		wrap = PANGO_WRAP_WORD;
		size = largest_size(sheet, READABLE_SIZE, wrap);
	}
	size = size ?: largest_size(sheet, MIN_TEXT_SIZE, wrap);
	set_size(sheet, MIN(size, MAX_TEXT_SIZE), wrap);
}

/* How far to move the text: to the middle, or to the top if its end has to be cut off. */
static void place(const struct sheet *sheet, int *x, int *y)
{
	PangoRectangle all = extents(sheet), ink;

	LAZY(pango_layout_get_pixel_extents)(sheet->layout, &ink, NULL);
	*x = all.x < 0 ? -all.x : MIN(0, sheet->width - all.x - all.width);
	*y = all.height <= sheet->height ? (sheet->height - all.height) / 2 - all.y :
	     ink.height <= sheet->height ? (sheet->height - ink.height) / 2 - ink.y : -ink.y;
	if (ink.height > sheet->height || ink.width > sheet->width + 2)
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
	int margin = MIN(width, height) / MARGIN_SHARE;
	struct sheet sheet = { .width = width - 2 * margin, .height = height - 2 * margin };
	GdkPixbuf *picture;

	open_sheet(&sheet, text, style);
	set_align(&sheet, style->align);
	choose_size(&sheet, style->size);
	if (LAZY(pango_layout_get_unknown_glyphs_count)(sheet.layout))
		note("no font has some of the characters; %s",
		     "fonts-noto-core, fonts-noto-cjk and fonts-symbola have most");
	picture = draw(&sheet, style, margin);
	LAZY(pango_font_description_free)(sheet.font);
	g_object_unref(sheet.layout);
	return picture;
}
