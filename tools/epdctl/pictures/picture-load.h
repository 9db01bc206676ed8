/* SPDX-License-Identifier: GPL-2.0-only */
/* Decoding a picture file. These functions die on failure. */
#ifndef EPDCTL_PICTURE_LOAD_H
#define EPDCTL_PICTURE_LOAD_H

#include "layout.h"

#define CUT_SHORT "the file is cut short"
#define BLOCK_BYTES 65536
/* The most that is read of a file that need not be held in memory */
#define MAX_STREAM_GIB 1

struct picture_file {
	/* For messages */
	const char *name;
	/* What has been read so far, and where the rest comes from */
	GString *data;
	int fd;
	bool is_jpeg;
};

/* @path may be "-" for standard input. */
struct picture_file picture_open(const char *path);

/* Decodes and closes @file. Returns what render_part() does, and fills in @layout. */
GdkPixbuf *picture_render(struct picture_file *file, const struct screen *screen,
			  const struct render_options *options, struct layout *layout);

#endif
