/* SPDX-License-Identifier: GPL-2.0-only */
/* Reducing a picture to the inks of the glass. */
#ifndef EPDCTL_DITHER_H
#define EPDCTL_DITHER_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>

#include "render.h"

/* Without @diffuse, each pixel just takes the nearest ink. */
void dither(GdkPixbuf *picture, enum inks inks, bool diffuse);

#endif
