// SPDX-License-Identifier: GPL-2.0-only
#include "lazy.h"
#include "paint.h"

#define OPAQUE 255
/* In a colour glyph, what is darker than this is filled. */
#define DARK_LUMA 90
/* In a colour glyph, a line is drawn where one of red, green and blue changes by this much. */
#define EDGE_CONTRAST 56
/* The distance over which an edge is looked for, since scaling has blurred it */
#define EDGE_REACH 2

/* Black text on nothing, in cairo's ARGB with premultiplied alpha. Only colour glyphs have RGB. */
struct film {
	uint32_t *pixels;
	int width;
	int height;
};

static int alpha_of(uint32_t pixel)
{
	return pixel >> 24;
}

static uint32_t pixel_at(const struct film *film, int x, int y)
{
	return x < 0 || y < 0 || x >= film->width || y >= film->height ? 0 :
	       film->pixels[y * film->width + x];
}

static bool is_darker_side(uint32_t pixel, uint32_t other)
{
	int contrast = 0;

	for (int i = 0; i < PIXEL_BYTES; i++)
		contrast = MAX(contrast, abs(color_channel(pixel, i) - color_channel(other, i)));
	return contrast >= EDGE_CONTRAST && color_luma(pixel) < color_luma(other);
}

/* A pale cloud would vanish on white, so a colour glyph keeps its outline, edges and dark parts. */
static bool is_on_line(const struct film *film, int x, int y)
{
	static const int steps[][2] = { { -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 } };
	uint32_t pixel = pixel_at(film, x, y);

	if (alpha_of(pixel) <= OPAQUE / 2)
		return false;
	for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
		uint32_t other = pixel_at(film, x + EDGE_REACH * steps[i][0],
					  y + EDGE_REACH * steps[i][1]);

		if (alpha_of(other) <= OPAQUE / 2 || is_darker_side(pixel, other))
			return true;
	}
	return color_luma(pixel) < DARK_LUMA;
}

static uint32_t blend(uint32_t ink, uint32_t paper, int cover)
{
	uint32_t color = 0;

	if (!cover || cover == OPAQUE)
		return cover ? ink : paper;
	for (int i = 0; i < PIXEL_BYTES; i++)
		color = color << 8 | (color_channel(ink, i) * cover +
				      color_channel(paper, i) * (OPAQUE - cover)) / OPAQUE;
	return color;
}

static void expose(const struct film *film, PangoLayout *layout, int x, int y)
{
	cairo_surface_t *surface;
	cairo_status_t status;
	cairo_t *cairo;

	surface = LAZY(cairo_image_surface_create_for_data)((uint8_t *)film->pixels,
		CAIRO_FORMAT_ARGB32, film->width, film->height, film->width * sizeof(uint32_t));
	cairo = LAZY(cairo_create)(surface);
	LAZY(cairo_move_to)(cairo, x, y);
	LAZY(pango_cairo_show_layout)(cairo, layout);
	status = LAZY(cairo_status)(cairo);
	if (status)
		die(EXIT_FAILURE, "the text cannot be drawn in this font and size: %s",
		    LAZY(cairo_status_to_string)(status));
	LAZY(cairo_destroy)(cairo);
	LAZY(cairo_surface_destroy)(surface);
}

void paint_layout(GdkPixbuf *picture, PangoLayout *layout, int x, int y, uint32_t ink,
		  uint32_t paper)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	struct film film = { g_new0(uint32_t, width * height), width, height };

	expose(&film, layout, x, y);
	for (int row = 0; row < height; row++) {
		uint8_t *to = pixel_row(picture, row);

		for (int column = 0; column < width; column++, to += PIXEL_BYTES) {
			uint32_t pixel = film.pixels[row * width + column];
			int cover = pixel & WHITE ? OPAQUE * is_on_line(&film, column, row) :
						    alpha_of(pixel);

			pixel_set(to, blend(ink, paper, cover));
		}
	}
	g_free(film.pixels);
}
