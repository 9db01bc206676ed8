// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the glass must show for a framebuffer: the documented rules, a pixel at
 * a time. It shares nothing with the driver, and is meant to be obvious.
 */
#include <drm_fourcc.h>
#include <stdbool.h>
#include <stddef.h>

#include "image.h"

/* The virtual panel's codes. Greys are their own brightness. */
enum ink { INK_BLACK = 0, INK_RED = 1, INK_YELLOW = 2, INK_WHITE = 255 };

struct conversion {
	uint32_t width, height;		/* of the glass */
	uint32_t source_x, source_y;
	uint32_t rotation;
	uint32_t color_ink;		/* INK_RED, INK_YELLOW or 0 */
	uint32_t gray, dither, invert;
	/* The dither pattern starts at the first gate and the first source. */
	uint32_t gates_reversed, sources_reversed;
};

struct rgb {
	int r, g, b;
};

static const uint8_t bayer[8][8] = {
	{  0, 32,  8, 40,  2, 34, 10, 42 },
	{ 48, 16, 56, 24, 50, 18, 58, 26 },
	{ 12, 44,  4, 36, 14, 46,  6, 38 },
	{ 60, 28, 52, 20, 62, 30, 54, 22 },
	{  3, 35, 11, 43,  1, 33,  9, 41 },
	{ 51, 19, 59, 27, 49, 17, 57, 25 },
	{ 15, 47,  7, 39, 13, 45,  5, 37 },
	{ 63, 31, 55, 23, 61, 29, 53, 21 },
};

static int min(int a, int b)
{
	return a < b ? a : b;
}

static int max(int a, int b)
{
	return a > b ? a : b;
}

static int widen(int value, int bits)
{
	return value << (8 - bits) | value >> (2 * bits - 8);
}

static struct rgb get_pixel(const struct image *image, uint32_t x, uint32_t y)
{
	const uint8_t *row = image->pixels + (size_t)y * image->pitch;
	int v;

	switch (image->format) {
	case DRM_FORMAT_XRGB8888:
	case DRM_FORMAT_ARGB8888:
		return (struct rgb){ row[4 * x + 2], row[4 * x + 1], row[4 * x] };
	case DRM_FORMAT_RGB565:
		v = row[2 * x] | row[2 * x + 1] << 8;
		return (struct rgb){ widen(v >> 11, 5), widen(v >> 5 & 63, 6), widen(v & 31, 5) };
	default:
		v = row[x / 8] & 0x80 >> x % 8 ? 255 : 0;
		return (struct rgb){ v, v, v };
	}
}

/* The pixel that a viewer of the mounted panel sees at (@x, @y) of the glass. */
static struct rgb pixel_at(const struct image *image, const struct conversion *c,
			   uint32_t x, uint32_t y)
{
	uint32_t from_right = c->width - 1 - x, from_bottom = c->height - 1 - y;
	uint32_t across = x, down = y;

	if (c->rotation == 90) {
		across = y;
		down = from_right;
	} else if (c->rotation == 180) {
		across = from_right;
		down = from_bottom;
	} else if (c->rotation == 270) {
		across = from_bottom;
		down = x;
	}
	return get_pixel(image, c->source_x + across, c->source_y + down);
}

static bool is_red(struct rgb p)
{
	return p.r >= 96 && 5 * max(p.g, p.b) <= 2 * p.r &&
	       6 * (p.g - p.b) <= p.r && 4 * (p.b - p.g) <= p.r;
}

static bool is_yellow(struct rgb p)
{
	int high = max(p.r, p.g), low = min(p.r, p.g);

	return low >= 128 && 5 * p.b <= 2 * low && 4 * (high - low) <= high;
}

static uint8_t ink_of(struct rgb p, const struct conversion *c, uint32_t x, uint32_t y)
{
	int luma = (77 * p.r + 150 * p.g + 29 * p.b) >> 8;
	uint32_t gate = c->gates_reversed ? c->height - 1 - y : y;
	uint32_t source = c->sources_reversed ? c->width - 1 - x : x;
	int bias = c->dither ? 4 * bayer[gate % 8][source % 8] + 2 : 128;
	int brightness;

	if ((c->color_ink == INK_RED && is_red(p)) || (c->color_ink == INK_YELLOW && is_yellow(p)))
		return c->color_ink;

	if (!c->gray)
		brightness = luma + bias >= 256 ? INK_WHITE : INK_BLACK;
	else if (c->dither)
		brightness = (3 * luma + bias) / 255 * 85;
	else
		brightness = (luma + 42) / 85 * 85;
	return c->invert ? INK_WHITE - brightness : brightness;
}

void reference_convert(const struct image *image, const struct conversion *conversion,
		       uint8_t *restrict glass)
{
	for (uint32_t y = 0; y < conversion->height; y++)
		for (uint32_t x = 0; x < conversion->width; x++)
			*glass++ = ink_of(pixel_at(image, conversion, x, y), conversion, x, y);
}

/* Counts the pixels that differ; @box gets their left, top, right and bottom. */
uint32_t glass_compare(const uint8_t *a, const uint8_t *b, int width, int height, int box[4])
{
	uint32_t count = 0;

	box[0] = width;
	box[1] = height;
	box[2] = -1;
	box[3] = -1;
	for (int y = 0; y < height; y++) {
		for (int x = 0; x < width; x++) {
			if (*a++ == *b++)
				continue;
			count++;
			box[0] = min(box[0], x);
			box[1] = min(box[1], y);
			box[2] = max(box[2], x);
			box[3] = y;
		}
	}
	return count;
}
