// SPDX-License-Identifier: GPL-2.0-only
/*
 * Dithering works on how much white and how much coloured ink a pixel needs, not on RGB: the error
 * of a green or blue that the glass cannot show would otherwise pile up and spill out as red
 * specks.
 */
#include <stdlib.h>

#include "dither.h"

#define MIDDLE 127.5f

struct mix mix_for(uint32_t pixel, enum inks inks)
{
	int red = color_channel(pixel, 0), green = color_channel(pixel, 1);
	int blue = color_channel(pixel, 2), color = 0;

	/* The colour's share falls off as the hue turns away from the ink's. */
	if (inks == INKS_BWR)
		color = MAX(0, red - MAX(green, blue) - abs(green - blue) / 2);
	else if (inks == INKS_BWY)
		color = MAX(0, MIN(red, green) - blue - abs(red - green) / 2);
	return (struct mix){
		MIN(color_luma(pixel) - color_luma(GRAY(color) & color_ink(inks)), 255 - color),
		color,
	};
}

/* Stretches the scale from black to white so that @threshold lands in its middle. */
static struct mix move_middle(struct mix mix, int threshold)
{
	float room = 255 - mix.color;
	float level = room ? mix.white * 255 / room : 0, middle = threshold - 0.5f;

	level = level < middle ? level * MIDDLE / middle :
				 255 - (255 - level) * MIDDLE / (255 - middle);
	mix.white = level * room / 255;
	return mix;
}

uint32_t pattern_ink(struct mix mix, int x, int y, enum inks inks)
{
	int rank = 0;
	float limit;

	/* Bayer's matrix of 8x8 */
	for (int bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
	limit = (rank + 0.5f) / 64;
	if (inks == INKS_GRAY)
		return GRAY((int)(mix.white / GRAY_STEP + limit) * GRAY_STEP);
	if (limit * 255 < mix.color)
		return color_ink(inks);
	return limit * 255 >= 255 - mix.white ? WHITE : BLACK;
}

/* Returns the nearest ink and subtracts it from @mix, so that @mix is left holding the error. */
static uint32_t take_ink(struct mix *mix, enum inks inks)
{
	float black = 255 - mix->white - mix->color;

	if (inks == INKS_GRAY) {
		int level = CLAMP((int)(mix->white / GRAY_STEP + 0.5f), 0, 3) * GRAY_STEP;

		mix->white -= level;
		return GRAY(level);
	}
	if (mix->color > MAX(mix->white, black)) {
		mix->color -= 255;
		return color_ink(inks);
	}
	if (mix->white > black) {
		mix->white -= 255;
		return WHITE;
	}
	return BLACK;
}

static void add(struct mix *to, struct mix error, int sixteenths)
{
	to->white += error.white * sixteenths / 16;
	to->color += error.color * sixteenths / 16;
}

void dither(GdkPixbuf *picture, enum inks inks, enum dither how, int threshold)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	/* For Floyd and Steinberg's diffusion: two rows, each with a spare entry at both ends */
	struct mix *errors = g_new0(struct mix, 2 * (width + 2));

	for (int y = 0; y < height; y++) {
		struct mix *here = errors + y % 2 * (width + 2) + 1;
		struct mix *below = errors + (y + 1) % 2 * (width + 2) + 1;
		uint8_t *row = pixel_row(picture, y);
		/* Alternate directions, or flat tones get diagonal worms. */
		int step = y % 2 ? -1 : 1;

		memset(below - 1, 0, (width + 2) * sizeof(*below));
		for (int x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
			uint8_t *pixel = row + x * PIXEL_BYTES;
			struct mix mix;

			/* Pure ink takes no error, so text and margins stay clean. */
			if (is_ink(pixel_get(pixel), inks))
				continue;
			mix = mix_for(pixel_get(pixel), inks);
			if (threshold)
				mix = move_middle(mix, threshold);
			if (how != DITHER_DIFFUSION) {
				pixel_set(pixel, how == DITHER_NONE ? take_ink(&mix, inks) :
								      pattern_ink(mix, x, y, inks));
				continue;
			}
			add(&mix, here[x], 16);
			pixel_set(pixel, take_ink(&mix, inks));
			add(&here[x + step], mix, 7);
			add(&below[x - step], mix, 3);
			add(&below[x], mix, 5);
			add(&below[x + step], mix, 1);
		}
	}
	g_free(errors);
}
