/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts any picture to the size and the inks (colours) of a screen. No global state. */
#ifndef EPDCTL_RENDER_H
#define EPDCTL_RENDER_H

#include "layout.h"

/*
 * Sets "scale", "rotate", "dither", "threshold", "gamma" or "invert" (0 or 1) from a value as it is
 * written on the command line. Returns NULL, or an error message that the caller frees.
 */
char *render_option_set(struct render_options *options, const char *name, const char *value);

/*
 * Returns a new RGB picture that has the screen's size and only its inks. With the default options,
 * a source that already has that size (or width and height swapped) and only those inks is kept
 * pixel for pixel.
 */
GdkPixbuf *render(const struct source *source, const struct canvas *canvas,
		  const struct render_options *options);

/* Whether the RGB @picture has no colour that a screen with @inks lacks */
bool is_drawn_in_inks(const GdkPixbuf *picture, enum inks inks);

/* The two halves of render(), for a layout from layout_plan(). render_margins() consumes @part. */
GdkPixbuf *render_part(const struct source *source, const struct layout *layout, enum inks inks,
		       const struct render_options *options);
GdkPixbuf *render_margins(GdkPixbuf *part, const struct layout *layout,
			  const struct canvas *canvas, bool invert);

#endif
