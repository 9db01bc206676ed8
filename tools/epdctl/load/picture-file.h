/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture file that is being read, as the decoders share it. */
#ifndef EPDCTL_PICTURE_FILE_H
#define EPDCTL_PICTURE_FILE_H

#include <glib.h>
#include <stdbool.h>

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

#endif
