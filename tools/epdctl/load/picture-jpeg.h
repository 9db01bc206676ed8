/* SPDX-License-Identifier: GPL-2.0-only */
/* JPEG, which is scaled as it is read: neither the file nor its pixels are ever held whole. */
#ifndef EPDCTL_PICTURE_JPEG_H
#define EPDCTL_PICTURE_JPEG_H

#include "picture-file.h"
#include "pictures/render.h"

/* See picture_render(). */
GdkPixbuf *picture_render_jpeg(struct picture_file *file, const struct canvas *canvas,
			       const struct render_options *options, struct layout *layout);

#endif
