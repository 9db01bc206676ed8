/* SPDX-License-Identifier: GPL-2.0-only */
/* Decoding a picture file. These functions die on failure. */
#ifndef EPDCTL_PICTURE_LOAD_H
#define EPDCTL_PICTURE_LOAD_H

#include "picture-file.h"
#include "pictures/render.h"

/* @path may be "-" for standard input. */
struct picture_file picture_open(const char *path);

/* Decodes and closes @file. Returns the result of render_part(), and fills in @layout. */
GdkPixbuf *picture_render(struct picture_file *file, const struct canvas *canvas,
			  const struct render_options *options, struct layout *layout);

#endif
