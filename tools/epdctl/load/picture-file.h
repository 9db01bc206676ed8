/* SPDX-License-Identifier: GPL-2.0-only */
/* The state of a picture file that is being read, shared by all the decoders. */
#ifndef EPDCTL_PICTURE_FILE_H
#define EPDCTL_PICTURE_FILE_H

#include <glib.h>
#include <stdbool.h>

#define CUT_SHORT "the file is cut short"
#define BLOCK_BYTES 65536
/* The size limit for input that is streamed, and so is never held in memory as a whole */
#define MAX_STREAM_GIB 1

struct picture_file {
	/* For messages */
	const char *name;
	/* The bytes that have been read so far, and the descriptor to read the remainder from */
	GString *data;
	int fd;
	bool is_jpeg;
};

#endif
