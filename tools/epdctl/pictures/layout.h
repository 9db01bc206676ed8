/* SPDX-License-Identifier: GPL-2.0-only */
/* Turning and scaling a picture to the size of the panel. */
#ifndef EPDCTL_LAYOUT_H
#define EPDCTL_LAYOUT_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#define SCALE_NAMES "fit fill stretch none"
enum scale { SCALE_FIT, SCALE_FILL, SCALE_STRETCH, SCALE_NONE };

/* The index is the number of clockwise quarter turns. */
#define ROTATE_NAMES "0 90 180 270 auto"
#define ROTATE_AUTO 4

/* An opaque picture of @width x @height: @source upright, turned and centred over white. */
GdkPixbuf *layout(GdkPixbuf *source, int width, int height, enum scale scale, int turns);

#endif
