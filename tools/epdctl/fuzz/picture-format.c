// SPDX-License-Identifier: GPL-2.0-only
/* libFuzzer target: the walk over a picture's headers stays inside the file. */
#include <glib.h>

#include "pictures/picture-format.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct picture_format format = picture_format_inspect(data, size);

	g_assert(format.name || !format.loader);
	return 0;
}
