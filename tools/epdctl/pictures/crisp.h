/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing text, lines and flat colours in pure inks. */
#ifndef EPDCTL_CRISP_H
#define EPDCTL_CRISP_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "canvas.h"

/*
 * Changes @picture in place. Pixels that already have an ink's colour are unchanged, and so are red
 * pixels on a yellow screen. Returns false if dither() is still needed, for photographs (which are
 * only sharpened here) or gradients.
 */
bool crisp(GdkPixbuf *picture, enum inks inks);

#endif
