// SPDX-License-Identifier: GPL-2.0-only
#include <stdbool.h>
#include <stdlib.h>

#include "layout.h"
#include "pixels.h"

/* What each EXIF orientation asks for: a mirror image, and then clockwise quarter turns. */
static const struct orientation {
	bool mirror;
	int turns;
} orientations[] = {
	[2] = { true, 0 }, [3] = { false, 2 }, [4] = { true, 2 }, [5] = { true, 3 },
	[6] = { false, 1 }, [7] = { true, 1 }, [8] = { false, 3 },
};

static struct orientation orientation_of(GdkPixbuf *picture)
{
	size_t tag = atoi(gdk_pixbuf_get_option(picture, "orientation") ?: "0");

	return orientations[tag < G_N_ELEMENTS(orientations) ? tag : 0];
}

static void draw_scaled(GdkPixbuf *canvas, const GdkPixbuf *source, enum scale scale)
{
	int width = gdk_pixbuf_get_width(canvas), height = gdk_pixbuf_get_height(canvas);
	int source_width = gdk_pixbuf_get_width(source);
	int source_height = gdk_pixbuf_get_height(source);
	double zoom_x = (double)width / source_width, zoom_y = (double)height / source_height;
	int new_width, new_height, x, y;
	bool whole_zoom;

	if (scale != SCALE_STRETCH) {
		zoom_x = scale == SCALE_FIT ? MIN(zoom_x, zoom_y) :
			 scale == SCALE_FILL ? MAX(zoom_x, zoom_y) : 1;
		zoom_y = zoom_x;
	}
	new_width = MAX(1, source_width * zoom_x + 0.5);
	new_height = MAX(1, source_height * zoom_y + 0.5);
	x = (width - new_width) / 2;
	y = (height - new_height) / 2;

	/* Filtering would blur a picture of the panel's size, or an enlarged QR code. */
	whole_zoom = new_width % source_width == 0 && new_height % source_height == 0;
	gdk_pixbuf_composite(source, canvas, MAX(x, 0), MAX(y, 0), MIN(new_width, width),
			     MIN(new_height, height), x, y, (double)new_width / source_width,
			     (double)new_height / source_height,
			     whole_zoom ? GDK_INTERP_NEAREST : GDK_INTERP_BILINEAR, 255);
}

/* Scaling comes first, so that only a panel-sized picture is ever copied. */
GdkPixbuf *layout(GdkPixbuf *source, int width, int height, enum scale scale, int turns)
{
	g_autoptr(GdkPixbuf) canvas = NULL;
	g_autoptr(GdkPixbuf) mirrored = NULL;
	struct orientation orientation = orientation_of(source);

	if (turns == ROTATE_AUTO) {
		int wider = gdk_pixbuf_get_width(source) - gdk_pixbuf_get_height(source);

		turns = (orientation.turns % 2 ? -wider : wider) * (width - height) < 0;
	}
	turns = (turns + orientation.turns) % 4;

	canvas = turns % 2 ? white_picture(height, width) : white_picture(width, height);
	draw_scaled(canvas, source, scale);
	if (orientation.mirror)
		mirrored = gdk_pixbuf_flip(canvas, TRUE);
	return gdk_pixbuf_rotate_simple(mirrored ?: canvas, (4 - turns) % 4 * 90);
}
