// SPDX-License-Identifier: GPL-2.0-only
#include "pixels.h"
#include "source.h"

const uint8_t *source_row(const struct source *source, int y, uint8_t *buffer)
{
	const uint8_t *from = source->pixels ? source->pixels + y * source->stride :
					       source->read_row(source->reader, y);
	uint8_t *end = buffer + source->width * PIXEL_BYTES;

	if (source->channels == PIXEL_BYTES)
		return from;
	if (source->channels == 1) {
		for (uint8_t *to = buffer; to < end; to += PIXEL_BYTES)
			memset(to, *from++, PIXEL_BYTES);
		return buffer;
	}
	for (uint8_t *to = buffer; to < end; to += PIXEL_BYTES, from += source->channels) {
		memcpy(to, from, PIXEL_BYTES);
		for (int c = 0; from[3] != 255 && c < PIXEL_BYTES; c++)
			to[c] = 255 - ((255 - from[c]) * from[3] + 127) / 255;
	}
	return buffer;
}
