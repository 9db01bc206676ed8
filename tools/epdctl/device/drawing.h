/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture on its way to a screen: where it goes, and how it is to be shown. */
#ifndef EPDCTL_DRAWING_H
#define EPDCTL_DRAWING_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>

#define RGBA_BYTES 4

/* The right and bottom edges are just outside it. */
struct area {
	gint32 left, top, right, bottom;
};

struct call {
	gint64 asked_at;
	struct area area;
};

struct drawing {
	/* Already in the screen's inks. If it has alpha, the screen stays as it is where that is 0. */
	GdkPixbuf *picture;
	/* The top left corner. What hangs over an edge of the screen is cut off. */
	int x;
	int y;
	/* A value of the epaper_refresh property */
	const char *refresh;
	/*
	 * The user did not name that refresh: a full, fast or gray one then waits for the driver's
	 * rate limit, and is skipped if it would change nothing.
	 */
	bool paced;
	/*
	 * g_get_monotonic_time() from before the picture was read and decoded. Where a call that was
	 * asked for later has drawn already, its pixels stay.
	 */
	gint64 asked_at;
	/* The calls that a batch has made the picture from, or NULL */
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

/* Copies @picture but for its holes onto @onto, with its corner at @x, @y. */
void paste_picture(GdkPixbuf *onto, const GdkPixbuf *picture, int x, int y);

#endif
