/* SPDX-License-Identifier: GPL-2.0-only */
/* Turning and scaling a picture to the size of the panel. */
#ifndef EPDCTL_LAYOUT_H
#define EPDCTL_LAYOUT_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "render.h"

/* An opaque picture of @width x @height: @source upright, turned and centred over white. */
GdkPixbuf *layout(GdkPixbuf *source, int width, int height, enum scale scale, int turns);

#endif
