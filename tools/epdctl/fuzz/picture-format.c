// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer target: parsing a picture's headers never reads outside the file. */
#include <glib.h>

#include "load/picture-format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	/* Not g_memdup2(), which would return NULL for an empty file. */
	g_autofree uint8_t *copy = memcpy(g_malloc(MAX(size, 1)), data, size);
	size_t length = size;
	struct picture_format format = picture_format_inspect(copy, &length);

	g_assert(length == size || (format.kind && length < size));
	exif_orientation(data, size);
	return 0;
}
