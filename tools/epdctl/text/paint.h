/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing text that has been laid out, in one ink. */
#ifndef EPDCTL_PAINT_H
#define EPDCTL_PAINT_H

#include <pango/pangocairo.h>
#include <stdbool.h>

#include "pictures/pixels.h"

/*
 * Fills @picture with @paper, which is black or white, then draws @layout in @ink at @x, @y. Colour
 * emoji become line drawings. Returns whether any pixel got ink.
 */
bool paint_layout(GdkPixbuf *picture, PangoLayout *layout, int x, int y, uint32_t ink,
		  uint32_t paper);

#endif
