/* SPDX-License-Identifier: GPL-2.0-only */
/* Dithering: imitating tones with dots of a screen's inks, the few colours that it has. */
#ifndef EPDCTL_DITHER_H
#define EPDCTL_DITHER_H

#include "canvas.h"
#include "pixels.h"

/* How much white and coloured ink make up a tone, out of 255. The rest is black. */
struct mix {
	float white;
	float color;
};

/* The screen's third colour, or black if it has none */
static inline uint32_t color_ink(enum inks inks)
{
	return inks == INKS_BWR ? RED : inks == INKS_BWY ? YELLOW : BLACK;
}

static inline bool is_ink(uint32_t color, enum inks inks)
{
	return color == WHITE || color == BLACK || color == color_ink(inks) ||
	       (inks == INKS_GRAY && (color == DARK_GRAY || color == LIGHT_GRAY));
}

struct mix mix_for(uint32_t color, enum inks inks);

/* The ink at @x, @y in the regular pattern for @mix */
uint32_t pattern_ink(struct mix mix, int x, int y, enum inks inks);

/*
 * Pixels that already have an ink's colour are unchanged. @how must not be DITHER_AUTO. @threshold
 * is as in struct render_options.
 */
void dither(GdkPixbuf *picture, enum inks inks, enum dither how, int threshold);

#endif
