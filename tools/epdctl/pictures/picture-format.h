/* SPDX-License-Identifier: GPL-2.0-only */
/* What can be told about a picture file without decoding it. */
#ifndef EPDCTL_PICTURE_FORMAT_H
#define EPDCTL_PICTURE_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define JPEG_MAGIC "\xff\xd8\xff"
#define GIF_MAGIC "GIF"

struct picture_kind {
	/* "PNG", "WebP" and so on */
	const char *name;
	/* gdk-pixbuf's loaders for it, separated by spaces; NULL if this is no picture */
	const char *loaders;
	/* Debian's package with a loader, if gdk-pixbuf lacks one; or what to do with no picture */
	const char *advice;
	/* What the loader holds at its peak */
	int bytes_per_pixel;
	/* The address space that the loader's libraries and threads take */
	int library_mib;
	bool is_vector;
};

struct picture_format {
	/* NULL if it is nothing we know */
	const struct picture_kind *kind;
	/* gdk-pixbuf takes half a file for a whole one. Some formats state their end. */
	bool truncated;
	/* Formats that do not are whole if the decoder gets to every row. */
	bool row_by_row;
	bool is_text;
	/* The EXIF orientation where gdk-pixbuf does not read it; otherwise 0 */
	int orientation;
	/* The size where the loader tells it only after decoding; otherwise 0 */
	uint32_t width;
	uint32_t height;
};

/* For all but JPEG. May rewrite @data, and shorten *@length, into what gdk-pixbuf reads rightly. */
struct picture_format picture_format_inspect(uint8_t *data, size_t *length);

/* Where what follows a GIF's first frame begins; 0 if @data ends before that, or is broken */
size_t gif_first_frame_end(const uint8_t *data, size_t length);

/* 0 if @exif has none, or is not EXIF */
int exif_orientation(const uint8_t *exif, size_t length);

#endif
