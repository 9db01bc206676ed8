/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts any picture to the size and the inks (colours) of a screen. No global state. */
#ifndef EPDCTL_RENDER_H
#define EPDCTL_RENDER_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>
#include <stdint.h>

/* The first three are named as in the driver's `colors` file. */
#define INK_NAMES "bw bwr bwy"
enum inks { INKS_BW, INKS_BWR, INKS_BWY, INKS_GRAY };

struct screen {
	int width;
	int height;
	enum inks inks;
	/* Clockwise quarter turns, 1 or 3, for a picture that has the screen's size on its side */
	int sideways_turns;
};

/* A picture to render, with 8 bits a channel. The caller owns the pixels. */
struct source {
	const uint8_t *pixels;
	int width;
	int height;
	/* Bytes from one row to the next */
	size_t stride;
	/* 1 for grey, 3 for RGB, 4 for RGB and straight alpha */
	int channels;
	/* The EXIF orientation, or 0 for none */
	int orientation;
	/* Used in place of @pixels for a picture too large to hold. @y never decreases. */
	const uint8_t *(*read_row)(void *reader, int y);
	void *reader;
};

static inline struct source source_of(const GdkPixbuf *picture)
{
	return (struct source){
		.pixels = gdk_pixbuf_read_pixels(picture),
		.width = gdk_pixbuf_get_width(picture),
		.height = gdk_pixbuf_get_height(picture),
		.stride = gdk_pixbuf_get_rowstride(picture),
		.channels = gdk_pixbuf_get_n_channels(picture),
	};
}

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
	/* The darkest grey that counts as white, 1 to 255; 0 if nobody chose one */
	int threshold;
	/* Above 1 lightens the middle tones */
	double gamma;
	bool invert;
	/* Whether the picture goes unscaled, with its top left corner at @x, @y */
	bool placed;
	int x;
	int y;
};

#define RENDER_DEFAULTS { .rotate = ROTATE_UNSET, .gamma = 1 }

/*
 * Sets "scale", "rotate", "dither", "threshold", "gamma" or "invert" (0 or 1) from the text that
 * the command line takes. Returns NULL, or what is wrong, which the caller frees.
 */
char *render_option_set(struct render_options *options, const char *name, const char *value);

/*
 * A new RGB picture of the screen's size that has only its inks. With the default options, a source
 * of that size (or of that size on its side) that has only those inks is kept pixel for pixel.
 */
GdkPixbuf *render(const struct source *source, const struct screen *screen,
		  const struct render_options *options);

/* Whether the RGB @picture has no colour that a screen with @inks lacks */
bool is_drawn_in_inks(const GdkPixbuf *picture, enum inks inks);

/* The two halves of render(), for a layout from layout_plan(). The second consumes @part. */
struct layout;
GdkPixbuf *render_part(const struct source *source, const struct layout *layout, enum inks inks,
		       const struct render_options *options);
GdkPixbuf *render_margins(GdkPixbuf *part, const struct layout *layout,
			  const struct screen *screen, bool invert);

#endif
