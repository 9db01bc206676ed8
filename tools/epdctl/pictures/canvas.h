/* SPDX-License-Identifier: GPL-2.0-only */
/* The size and inks that a picture is rendered for, and the options for fitting it to them. */
#ifndef EPDCTL_CANVAS_H
#define EPDCTL_CANVAS_H

#include <stdbool.h>

/* The first three are named as in the driver's `colors` file. */
#define INK_NAMES "bw bwr bwy"
enum inks { INKS_BW, INKS_BWR, INKS_BWY, INKS_GRAY };

/* What a picture is made for: a screen, or a box on it */
struct canvas {
	int width;
	int height;
	enum inks inks;
	/*
	 * Clockwise quarter turns, 1 or 3, for a picture with the screen's width and height swapped
	 */
	int sideways_turns;
};

#define SCALE_NAMES "fit fill stretch none"
enum scale { SCALE_FIT, SCALE_FILL, SCALE_STRETCH, SCALE_NONE };

#define ROTATE_NAMES "0 90 180 270 auto"
enum rotate { ROTATE_UNSET = -1, ROTATE_0, ROTATE_90, ROTATE_180, ROTATE_270, ROTATE_AUTO };

#define DITHER_NAMES "auto diffusion ordered none"
enum dither { DITHER_AUTO, DITHER_DIFFUSION, DITHER_ORDERED, DITHER_NONE };

struct render_options {
	enum scale scale;
	enum rotate rotate;
	enum dither dither;
	/* The darkest grey that counts as white, 1 to 255; 0 if the user did not set it */
	int threshold;
	/* Above 1 lightens the middle tones */
	double gamma;
	bool invert;
	/* If set, the picture is not scaled, and its top left corner is put at @x, @y. */
	bool placed;
	int x;
	int y;
};

#define RENDER_DEFAULTS { .rotate = ROTATE_UNSET, .gamma = 1 }

#endif
