/* SPDX-License-Identifier: GPL-2.0-only */
/* Information about a picture file that is available without decoding it. */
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
	/* Names of gdk-pixbuf loaders, separated by spaces; NULL if this is not a picture format */
	const char *loaders;
	/* For error messages: the loader's Debian package, or how to convert to a picture */
	const char *advice;
	/* The memory that the loader takes at its peak */
	int bytes_per_pixel;
	/* The address space that the loader's libraries and threads take */
	int library_mib;
	bool is_vector;
};

struct picture_format {
	/* NULL if the format is not recognised */
	const struct picture_kind *kind;
	/* The file ends before its format says it should, which gdk-pixbuf would not notice. */
	bool truncated;
	/* The format has no length field, so the file is complete if every row gets decoded. */
	bool row_by_row;
	/* A PNM file with its pixels as decimal numbers */
	bool is_text;
	/* The EXIF orientation, for formats in which gdk-pixbuf ignores it; otherwise 0 */
	int orientation;
	/* The size, for formats whose loader reports it only after decoding; otherwise 0 */
	uint32_t width;
	uint32_t height;
};

/* For all formats but JPEG. May change @data and shorten *@length, to work around gdk-pixbuf. */
struct picture_format picture_format_inspect(uint8_t *data, size_t *length);

/* Whether a file of any format, JPEG included, is known to end early. May change @data. */
bool picture_is_cut_short(uint8_t *data, size_t length);

/* The offset just after a GIF's first frame; 0 if @data ends before that, or is broken */
size_t gif_first_frame_end(const uint8_t *data, size_t length);

/* The orientation tag in @exif; 0 if the tag is missing or the data is not EXIF */
int exif_orientation(const uint8_t *exif, size_t length);

#endif
