/* SPDX-License-Identifier: GPL-2.0-only */
/* How large a picture becomes, which way it turns and where it goes. */
#ifndef EPDCTL_LAYOUT_H
#define EPDCTL_LAYOUT_H

#include "canvas.h"
#include "source.h"

struct box {
	int x, y, width, height;
};

struct layout {
	/* The size of the whole source after scaling, and the part of that on the screen */
	int width;
	int height;
	struct box visible;
	/* Scale by repeating or dropping pixels, without blending them. */
	bool sharp;
	/* If not 0, every @cell source pixels become exactly @dots screen pixels. */
	int cell;
	int dots;
	/* The source has exactly the screen's size, so it was probably made for this screen. */
	bool tailored;
	/* After scaling, the picture is mirrored and then given clockwise quarter turns. */
	bool mirror;
	int turns;
	/* Where on the screen the visible part begins */
	int x;
	int y;
};

/*
 * @source needs only its size, not yet its pixels, and the layout is also valid for the same
 * picture decoded at another resolution. With options->placed, the corner must be on the screen.
 */
struct layout layout_plan(const struct source *source, const struct canvas *canvas,
			  const struct render_options *options);

#endif
