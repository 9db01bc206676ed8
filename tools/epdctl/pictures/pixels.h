/* SPDX-License-Identifier: GPL-2.0-only */
/* Pixels of a picture without transparency, as 0xRRGGBB. */
#ifndef EPDCTL_PIXELS_H
#define EPDCTL_PIXELS_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdint.h>

#define PIXEL_BYTES 3

#define BLACK 0x000000
#define WHITE 0xffffff
#define RED 0xff0000
#define YELLOW 0xffff00
#define GRAY(level) ((level) * 0x010101)
#define GRAY_STEP 85
#define DARK_GRAY GRAY(GRAY_STEP)
#define LIGHT_GRAY GRAY(2 * GRAY_STEP)

/* 0 is red, 1 green and 2 blue. */
static inline int color_channel(uint32_t color, int channel)
{
	return color >> (16 - 8 * channel) & 0xff;
}

static inline int color_luma(uint32_t color)
{
	return (77 * color_channel(color, 0) + 150 * color_channel(color, 1) +
		29 * color_channel(color, 2)) >> 8;
}

static inline uint8_t *pixel_row(const GdkPixbuf *picture, int y)
{
	return gdk_pixbuf_get_pixels(picture) + y * gdk_pixbuf_get_rowstride(picture);
}

static inline uint32_t pixel_get(const uint8_t *pixel)
{
	return pixel[0] << 16 | pixel[1] << 8 | pixel[2];
}

static inline void pixel_set(uint8_t *pixel, uint32_t color)
{
	pixel[0] = color >> 16;
	pixel[1] = color >> 8;
	pixel[2] = color;
}

static inline GdkPixbuf *white_picture(int width, int height)
{
	GdkPixbuf *picture = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, width, height);

	gdk_pixbuf_fill(picture, 0xffffffff);
	return picture;
}

#endif
