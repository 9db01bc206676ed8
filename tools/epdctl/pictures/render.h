/* SPDX-License-Identifier: GPL-2.0-only */
/* Converts any picture to the size and the inks (colours) of a screen. No global state. */
#ifndef EPDCTL_RENDER_H
#define EPDCTL_RENDER_H

#include "layout.h"

/*
 * Sets "scale", "rotate", "dither", "threshold", "gamma" or "invert" (0 or 1) from the text that
 * the command line takes. Returns NULL, or what is wrong, which the caller frees.
 */
char *render_option_set(struct render_options *options, const char *name, const char *value);

/*
 * A new RGB picture of the screen's size that has only its inks. With the default options, a source
 * of that size (or of that size on its side) that has only those inks is kept pixel for pixel.
 */
GdkPixbuf *render(const struct source *source, const struct canvas *canvas,
		  const struct render_options *options);

/* Whether the RGB @picture has no colour that a screen with @inks lacks */
bool is_drawn_in_inks(const GdkPixbuf *picture, enum inks inks);

/* The two halves of render(), for a layout from layout_plan(). The second consumes @part. */
GdkPixbuf *render_part(const struct source *source, const struct layout *layout, enum inks inks,
		       const struct render_options *options);
GdkPixbuf *render_margins(GdkPixbuf *part, const struct layout *layout,
			  const struct canvas *canvas, bool invert);

#endif
