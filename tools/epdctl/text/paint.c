// SPDX-License-Identifier: GPL-2.0-only
#include "lazy.h"
#include "paint.h"

#define OPAQUE 255
/* In a colour glyph, pixels darker than this are filled with ink. */
#define DARK_LUMA 90
/* In a colour glyph, a line is drawn where one of red, green and blue changes by this much. */
#define EDGE_CONTRAST 56
/* The distance over which an edge is looked for, since scaling has blurred it */
#define EDGE_REACH 2

/*
 * The text drawn in black on a transparent background, in cairo's ARGB with premultiplied alpha.
 * Only the pixels of colour glyphs have RGB values other than 0.
 */
struct raster {
	uint32_t *pixels;
	int width;
	int height;
};

static int alpha_of(uint32_t pixel)
{
	return pixel >> 24;
}

static uint32_t pixel_at(const struct raster *raster, int x, int y)
{
	return x < 0 || y < 0 || x >= raster->width || y >= raster->height ? 0 :
	       raster->pixels[y * raster->width + x];
}

static bool is_darker_side(uint32_t pixel, uint32_t other)
{
	int contrast = 0;

	for (int i = 0; i < PIXEL_BYTES; i++)
		contrast = MAX(contrast, abs(color_channel(pixel, i) - color_channel(other, i)));
	return contrast >= EDGE_CONTRAST && color_luma(pixel) < color_luma(other);
}

/*
 * Whether a pixel of a colour glyph gets ink. A pale emoji, such as a cloud, would vanish on white,
 * so draw the glyph's outline, its inner edges and its dark parts.
 */
static bool gets_ink(const struct raster *raster, int x, int y)
{
	static const int steps[][2] = { { -1, 0 }, { 1, 0 }, { 0, -1 }, { 0, 1 } };
	uint32_t pixel = pixel_at(raster, x, y);

	if (alpha_of(pixel) <= OPAQUE / 2)
		return false;
	for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
		uint32_t other = pixel_at(raster, x + EDGE_REACH * steps[i][0],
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

static void rasterize(const struct raster *raster, PangoLayout *layout, int x, int y)
{
	cairo_surface_t *surface;
	cairo_status_t status;
	cairo_t *cairo;

	surface = LAZY(cairo_image_surface_create_for_data)((uint8_t *)raster->pixels,
		CAIRO_FORMAT_ARGB32, raster->width, raster->height,
		raster->width * sizeof(uint32_t));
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

bool paint_layout(GdkPixbuf *picture, PangoLayout *layout, int x, int y, uint32_t ink,
		  uint32_t paper)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	struct raster raster = { g_new0(uint32_t, width * height), width, height };
	bool inked = false;

	memset(pixel_row(picture, 0), color_channel(paper, 0), gdk_pixbuf_get_byte_length(picture));
	rasterize(&raster, layout, x, y);
	for (int row = 0; row < height; row++) {
		const uint32_t *from = raster.pixels + row * width;
		uint8_t *to = pixel_row(picture, row);

		for (int column = 0; column < width; column++) {
			int cover = alpha_of(from[column]);

			if (!cover)
				continue;
			if (from[column] & WHITE)
				cover = OPAQUE * gets_ink(&raster, column, row);
			pixel_set(to + column * PIXEL_BYTES, blend(ink, paper, cover));
			inked |= cover;
		}
	}
	g_free(raster.pixels);
	return inked;
}
