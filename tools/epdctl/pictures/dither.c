// SPDX-License-Identifier: GPL-2.0-only
/*
 * Floyd-Steinberg error diffusion. It works on how much white and how much coloured ink a
 * pixel needs, not on RGB: the error of a green or blue that the glass cannot show would
 * otherwise pile up and spill out as red specks.
 */
#include <stdlib.h>

#include "dither.h"
#include "pixels.h"

#define GRAY_STEP 85

/* Shares of 255; the rest is black. */
struct mix {
	float white;
	float color;
};

static int luma(int red, int green, int blue)
{
	return (77 * red + 150 * green + 29 * blue) >> 8;
}

static struct mix separate(const uint8_t *pixel, enum inks inks)
{
	int red = pixel[0], green = pixel[1], blue = pixel[2];
	int color = 0, color_luma = 0;

	/* The colour's share falls off as the hue turns away from the ink's. */
	if (inks == INKS_BWR) {
		color = MAX(0, red - MAX(green, blue) - abs(green - blue) / 2);
		color_luma = luma(color, 0, 0);
	} else if (inks == INKS_BWY) {
		color = MAX(0, MIN(red, green) - blue - abs(red - green) / 2);
		color_luma = luma(color, color, 0);
	}
	return (struct mix){ MIN(luma(red, green, blue) - color_luma, 255 - color), color };
}

/* Returns the nearest ink and takes it out of @mix, which leaves the error. */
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
		return inks == INKS_BWR ? RED : YELLOW;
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

void dither(GdkPixbuf *picture, enum inks inks, bool diffuse)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	/* Two rows, each with a spare entry at both ends */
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
			struct mix mix = separate(pixel, inks), alone = mix;
			uint32_t nearest = take_ink(&alone, inks);

			/* Pure ink takes no error, so text and margins stay clean. */
			if (!diffuse || nearest == pixel_get(pixel)) {
				pixel_set(pixel, nearest);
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
