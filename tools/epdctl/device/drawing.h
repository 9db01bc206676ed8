/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture on its way to a screen: where it goes, and how it is to be shown. */
#ifndef EPDCTL_DRAWING_H
#define EPDCTL_DRAWING_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>

#define RGBA_BYTES 4

/* A rectangle; @right and @bottom are exclusive. */
struct area {
	gint32 left, top, right, bottom;
};

/* One request to draw: when it was made, and the area that it covers */
struct call {
	gint64 asked_at;
	struct area area;
};

struct drawing {
	/*
	 * Already reduced to the screen's colours. Pixels with alpha 0 ("holes") leave the screen
	 * unchanged.
	 */
	GdkPixbuf *picture;
	/* The top left corner. What hangs over an edge of the screen is cut off. */
	int x;
	int y;
	/* A value of the epaper_refresh property */
	const char *refresh;
	/*
	 * The user did not ask for this refresh mode explicitly. A full, fast or gray refresh then
	 * waits for the driver's rate limit, and is skipped if it would change nothing.
	 */
	bool paced;
	/*
	 * When the drawing was requested: g_get_monotonic_time() from before the picture was read
	 * and decoded. Pixels that a later request has already drawn are not overwritten.
	 */
	gint64 asked_at;
	/* For a batch, the drawing requests that were merged into the picture; otherwise NULL */
	const struct call *parts;
	int part_count;
};

static inline int area_width(struct area area)
{
	return area.right - area.left;
}

static inline int area_height(struct area area)
{
	return area.bottom - area.top;
}

static inline bool area_is_empty(struct area area)
{
	return area.left >= area.right || area.top >= area.bottom;
}

static inline bool area_covers(struct area outer, struct area inner)
{
	return outer.left <= inner.left && outer.top <= inner.top &&
	       outer.right >= inner.right && outer.bottom >= inner.bottom;
}

static inline struct area area_overlap(struct area one, struct area other)
{
	return (struct area){ MAX(one.left, other.left), MAX(one.top, other.top),
			      MIN(one.right, other.right), MIN(one.bottom, other.bottom) };
}

/* The part of @screen that @drawing covers. Dies if there is none. */
struct area drawing_area(const struct drawing *drawing, struct area screen);

bool has_holes(const GdkPixbuf *picture);

/* Copies @picture onto @onto with its top left corner at @x, @y, skipping transparent pixels. */
void paste_picture(GdkPixbuf *onto, const GdkPixbuf *picture, int x, int y);

#endif
