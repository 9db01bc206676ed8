/* SPDX-License-Identifier: GPL-2.0-only */
/* What can be told about a picture file without decoding it. */
#ifndef EPDCTL_PICTURE_FORMAT_H
#define EPDCTL_PICTURE_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct picture_format {
	/* "PNG", "WebP" and so on, or NULL if it is nothing we know */
	const char *name;
	/* gdk-pixbuf's loader, or NULL if the format is not supported */
	const char *loader;
	/* gdk-pixbuf takes half a file for a whole one. PNG and JPEG have end markers. */
	bool truncated;
	/* Formats without one are whole if the decoder gets to every row. */
	bool row_by_row;
	bool is_text;
	/* A PNG's EXIF orientation, which gdk-pixbuf does not read; otherwise 0 */
	int orientation;
};

struct picture_format picture_format_inspect(const uint8_t *data, size_t length);

#endif
