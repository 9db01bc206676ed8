/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Where the latest calls drew on a panel, and when they were asked to, so that a slow call does not
 * draw over a later one. Use it only while holding the card.
 */
#ifndef EPDCTL_HISTORY_H
#define EPDCTL_HISTORY_H

#include "device.h"
#include "drawing.h"

#define HISTORY_CALLS 128

struct history {
	int fd;
	int count;
	struct call calls[HISTORY_CALLS];
};

/* Every call in it is within @screen. If it cannot be kept it is empty: the last to draw wins. */
void history_open(struct history *history, const struct device *device, struct area screen);
void history_close(struct history *history);

/*
 * The part of @drawing in @area, with holes where later calls have drawn. NULL if one of those
 * covers all of it.
 */
GdkPixbuf *history_cut(const struct history *history, const struct drawing *drawing,
		       struct area area);

/* Whether a box somewhere else than @area was asked for at @since or later */
bool history_has_other_box(const struct history *history, struct area area, struct area screen,
			   gint64 since);

/* Records that @drawing has been drawn in @area. */
void history_add(struct history *history, const struct drawing *drawing, struct area area);

#endif
