// SPDX-License-Identifier: GPL-2.0-only
/*
 * Computes what the glass must show for a framebuffer, by applying the rules of
 * docs/ABI/kms-ssd16xx-epd one pixel at a time. It shares no code with the
 * driver, and is meant to be obvious.
 */
#include <drm_fourcc.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>

#include "image.h"

/* The virtual panel's ink codes. The code of a grey is its brightness. */
enum ink { INK_BLACK = 0, INK_RED = 1, INK_YELLOW = 2, INK_WHITE = 255 };

enum dither { DITHER_NONE, DITHER_ORDERED, DITHER_AUTO };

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

static int luma_of(struct rgb p)
{
	return (77 * p.r + 150 * p.g + 29 * p.b) >> 8;
}

static bool is_colored(struct rgb p, const struct conversion *c)
{
	return (c->color_ink == INK_RED && is_red(p)) || (c->color_ink == INK_YELLOW && is_yellow(p));
}

static uint8_t ink_by_itself(struct rgb p, const struct conversion *c, int bayer_entry)
{
	int bias = c->dither == DITHER_ORDERED ? 4 * bayer_entry + 2 : 128;

	if (is_colored(p, c))
		return c->color_ink;
	if (!c->gray)
		return luma_of(p) + bias >= 256 ? INK_WHITE : INK_BLACK;
	if (c->dither == DITHER_ORDERED)
		return (3 * luma_of(p) + bias) / 255 * 85;
	return (luma_of(p) + 42) / 85 * 85;
}

/* A pixel for dither=auto: @color is 0xRRGGBB, and @level is half the luma. */
struct sample {
	int color, level;
};

/* The lowest and highest level in a square of pixels, and its adjacent pairs of equal colour */
struct square {
	int low, high, equal_pairs;
};

static inline struct square square_around(const struct sample *centre, int stride, int reach)
{
	struct square square = { .low = centre->level, .high = centre->level };

	for (int y = -reach; y <= reach; y++) {
		for (int x = -reach; x <= reach; x++) {
			const struct sample *s = centre + y * stride + x;

			square.low = min(square.low, s->level);
			square.high = max(square.high, s->level);
			if (reach == 2)
				square.equal_pairs += (x < reach && s->color == s[1].color) +
						      (y < reach && s->color == s[stride].color);
		}
	}
	return square;
}

static bool has_hue_of_ink(struct rgb p, const struct conversion *c)
{
	if (c->color_ink == INK_RED)
		return p.r >= 24 && 4 * max(p.g, p.b) <= 3 * p.r &&
		       4 * (p.g - p.b) <= p.r - p.b && 3 * (p.b - p.g) <= p.r - p.g;
	return c->color_ink == INK_YELLOW && min(p.r, p.g) >= 24 && 4 * p.b <= 3 * min(p.r, p.g) &&
	       4 * abs(p.r - p.g) <= max(p.r, p.g);
}

static uint8_t ink_by_neighbours(const struct sample *s, int stride, const struct conversion *c,
				 int bayer_entry, bool on_checker)
{
	struct rgb p = { s->color >> 16, s->color >> 8 & 255, s->color & 255 };
	struct square near = square_around(s, stride, 1);
	int near_range = near.high - near.low;
	/* Levels are below 128, so if near_range >= 64 the 5x5 square cannot change the result. */
	struct square far = near_range < 64 ? square_around(s, stride, 2) : near;
	int far_range = far.high - far.low;
	int chroma = max(p.r, max(p.g, p.b)) - min(p.r, min(p.g, p.b));
	int ink_level = c->color_ink == INK_RED ? 38 : 112;
	bool on_edge = near_range >= 8 && 2 * near_range >= far_range;
	bool lighter = 2 * s->level >= near.low + near.high;
	bool white = luma_of(p) - chroma / 4 >= 128, colored = is_colored(p, c);

	if (on_edge)
		white = near.low >= 2 && near.high < 32 ? !lighter : lighter;

	if (far_range < 40 && far.equal_pairs < (near_range >= 8 ? 3 : 12))
		white = s->level + 2 * bayer_entry + 1 >= 128;
	else if (on_edge && !lighter && s->level < ink_level && near.high < ink_level + 8)
		colored = false;
	else if (has_hue_of_ink(p, c) && white != (s->level >= 64))
		colored = true;

	if (on_checker && far_range < 40 && far.equal_pairs >= 16 && s->level >= 64 &&
	    s->level < 114 && far.high - s->level >= 6)
		white = false;
	return colored ? c->color_ink : white ? INK_WHITE : INK_BLACK;
}

static int mirrored(int at, int size)
{
	return max(0, min(size - 1, at < size ? abs(at) : 2 * (size - 1) - at));
}

/* Returns the glass's pixels with a mirrored margin of two pixels. The caller frees the array. */
static struct sample *make_samples(const struct image *image, const struct conversion *c)
{
	struct sample *samples = calloc((c->width + 4) * (c->height + 4), sizeof(*samples));
	struct sample *next = samples;

	for (int y = -2; y < (int)c->height + 2; y++) {
		for (int x = -2; x < (int)c->width + 2; x++) {
			struct rgb p = pixel_at(image, c, mirrored(x, c->width),
						mirrored(y, c->height));

			*next++ = (struct sample){ p.r << 16 | p.g << 8 | p.b, luma_of(p) / 2 };
		}
	}
	return samples;
}

void reference_convert(const struct image *image, const struct conversion *c,
		       uint8_t *restrict glass)
{
	bool by_neighbours = c->dither == DITHER_AUTO && !c->gray;
	struct sample *samples = NULL;
	int stride = c->width + 4;

	for (uint32_t y = 0; y < c->height; y++) {
		uint32_t gate = c->gates_reversed ? c->height - 1 - y : y;

		for (uint32_t x = 0; x < c->width; x++) {
			uint32_t source = c->sources_reversed ? c->width - 1 - x : x;
			struct rgb p = pixel_at(image, c, x, y);
			int bayer_entry = bayer[gate % 8][source % 8], sum = p.r + p.g + p.b, ink;

			/* For speed: neighbours never affect pure black or white. */
			if (!by_neighbours || sum == 0 || sum == 3 * 255) {
				ink = ink_by_itself(p, c, bayer_entry);
			} else {
				samples = samples ?: make_samples(image, c);
				ink = ink_by_neighbours(samples + (y + 2) * stride + x + 2, stride, c,
							bayer_entry, (gate + source) % 2 == 0);
			}
			*glass++ = c->invert && ink != INK_RED && ink != INK_YELLOW ? 255 - ink : ink;
		}
	}
	free(samples);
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
