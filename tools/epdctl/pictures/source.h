/* SPDX-License-Identifier: GPL-2.0-only */
/* The rows of a picture that is to be rendered, from memory or from a decoder. */
#ifndef EPDCTL_SOURCE_H
#define EPDCTL_SOURCE_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdint.h>

/* A picture to render, with 8 bits a channel. The caller owns the pixels. */
struct source {
	const uint8_t *pixels;
	int width;
	int height;
	/* Bytes from one row to the next */
	size_t stride;
	/* 1 for grey, 3 for RGB, 4 for RGB and straight alpha */
	int channels;
	/* The EXIF orientation, or 0 for none */
	int orientation;
	/* Used in place of @pixels for a picture too large to hold. @y never decreases. */
	const uint8_t *(*read_row)(void *reader, int y);
	void *reader;
};

static inline struct source source_of(const GdkPixbuf *picture)
{
	return (struct source){
		.pixels = gdk_pixbuf_read_pixels(picture),
		.width = gdk_pixbuf_get_width(picture),
		.height = gdk_pixbuf_get_height(picture),
		.stride = gdk_pixbuf_get_rowstride(picture),
		.channels = gdk_pixbuf_get_n_channels(picture),
	};
}

/*
 * Returns row @y as RGB, with transparency blended onto white. A row that needs converting is
 * stored in @buffer, which must have room for one RGB row.
 */
const uint8_t *source_row(const struct source *source, int y, uint8_t *buffer);

#endif
