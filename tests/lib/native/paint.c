// SPDX-License-Identifier: GPL-2.0-only
/* Drawing, which would be too slow in an emulated Python. Colours are 0xXXRRGGBB. */
#include <drm_fourcc.h>
#include <stddef.h>

#include "image.h"

static inline void put_pixel(const struct image *image, uint32_t x, uint32_t y, uint32_t color)
{
	uint8_t *row = image->pixels + (size_t)y * image->pitch;

	switch (image->format) {
	case DRM_FORMAT_XRGB8888:
	case DRM_FORMAT_ARGB8888:
		((uint32_t *)row)[x] = color;
		break;
	case DRM_FORMAT_RGB565:
		((uint16_t *)row)[x] = (color >> 8 & 0xf800) | (color >> 5 & 0x07e0) |
				       (color >> 3 & 0x001f);
		break;
	case FORMAT_R1:
		if (color & 0x8000)
			row[x / 8] |= 0x80 >> x % 8;
		else
			row[x / 8] &= ~(0x80 >> x % 8);
		break;
	}
}

/*
 * Gives each pixel one of @count colours at random. If @count is 0, each pixel
 * gets 32 random bits, so that the unused byte of XRGB8888 holds junk.
 */
void paint_noise(const struct image *target, uint32_t left, uint32_t top, uint32_t width,
		 uint32_t height, const uint32_t *colors, uint32_t count, uint32_t seed)
{
	const struct image image = *target;
	uint64_t state = seed;

	for (uint32_t y = top; y < top + height; y++) {
		for (uint32_t x = left; x < left + width; x++) {
			uint64_t bits;

			/* Knuth's MMIX generator; only its high 32 bits are random enough. */
			state = state * 6364136223846793005u + 1442695040888963407u;
			bits = state >> 32;
			put_pixel(&image, x, y, count ? colors[bits * count >> 32] : bits);
		}
	}
}

/* Copies @width x @height pixels of packed R, G, B bytes to the top left corner. */
void paint_rgb(const struct image *image, const uint8_t *rgb, uint32_t width, uint32_t height)
{
	for (uint32_t y = 0; y < height; y++)
		for (uint32_t x = 0; x < width; x++, rgb += 3)
			put_pixel(image, x, y, rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
}
