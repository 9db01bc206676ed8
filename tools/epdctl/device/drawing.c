// SPDX-License-Identifier: GPL-2.0-only
#include "cli.h"
#include "drawing.h"
#include "pictures/pixels.h"

static struct area area_of(const GdkPixbuf *picture, int x, int y)
{
	return (struct area){ x, y, x + gdk_pixbuf_get_width(picture),
			      y + gdk_pixbuf_get_height(picture) };
}

struct area drawing_area(const struct drawing *drawing, struct area screen)
{
	struct area area = area_overlap(area_of(drawing->picture, drawing->x, drawing->y), screen);

	if (area_is_empty(area))
		die(EXIT_USAGE, "a picture at %d,%d is outside the screen, which is %dx%d",
		    drawing->x, drawing->y, screen.right, screen.bottom);
	return area;
}

bool has_holes(const GdkPixbuf *picture)
{
	struct area area = area_of(picture, 0, 0);

	for (int y = 0; gdk_pixbuf_get_has_alpha(picture) && y < area.bottom; y++) {
		const uint8_t *row = pixel_row(picture, y);

		for (int x = 0; x < area.right; x++)
			if (!row[x * RGBA_BYTES + PIXEL_BYTES])
				return true;
	}
	return false;
}

void paste_picture(GdkPixbuf *onto, const GdkPixbuf *picture, int x, int y)
{
	struct area area = area_overlap(area_of(picture, x, y), area_of(onto, 0, 0));
	int from_bytes = gdk_pixbuf_get_n_channels(picture);
	int to_bytes = gdk_pixbuf_get_n_channels(onto);

	for (int row = area.top; row < area.bottom; row++) {
		const uint8_t *from = pixel_row(picture, row - y) + (area.left - x) * from_bytes;
		uint8_t *to = pixel_row(onto, row) + area.left * to_bytes;

		for (int n = area_width(area); n > 0; n--, from += from_bytes, to += to_bytes) {
			if (from_bytes == RGBA_BYTES && !from[PIXEL_BYTES])
				continue;
			memcpy(to, from, PIXEL_BYTES);
			if (to_bytes == RGBA_BYTES)
				to[PIXEL_BYTES] = 0xff;
		}
	}
}
