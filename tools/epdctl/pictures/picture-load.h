/* SPDX-License-Identifier: GPL-2.0-only */
/* Decoding a picture file. */
#ifndef EPDCTL_PICTURE_LOAD_H
#define EPDCTL_PICTURE_LOAD_H

#include <gdk-pixbuf/gdk-pixbuf.h>

/* The whole of @path, or of standard input for "-". Dies on failure. */
GString *picture_read(const char *path);

/*
 * The picture with its "orientation" option set but not applied. A large photograph may be
 * decoded smaller, though never below @min_side pixels either way. Dies on failure.
 */
GdkPixbuf *picture_decode(const GString *file, const char *path, int min_side);

#endif
