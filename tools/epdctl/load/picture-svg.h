/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Drawing an SVG by calling librsvg directly. gdk-pixbuf's SVG loader cannot be given the file's
 * location, which is needed to resolve links.
 */
#ifndef EPDCTL_PICTURE_SVG_H
#define EPDCTL_PICTURE_SVG_H

#include "librsvg.h"
#include "picture-file.h"

/* Returns NULL if the file is broken, and may then set @error. */
GdkPixbuf *svg_draw(const struct picture_file *file, svg_sizer sizer, void *data, GError **error);

#endif
