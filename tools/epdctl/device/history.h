/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Where the latest calls drew on a panel, and when they were asked to, so that a slow call does not
 * draw over a later one. Use it only while holding the card.
 */
#ifndef EPDCTL_HISTORY_H
#define EPDCTL_HISTORY_H

#include "device.h"

#define HISTORY_CALLS 128

/* The right and bottom edges are just outside it. */
struct area {
	gint32 left, top, right, bottom;
};

struct call {
	gint64 asked_at;
	struct area area;
};

struct history {
	int fd;
	struct area screen;
	int count;
	struct call calls[HISTORY_CALLS];
};

static inline bool area_covers(struct area outer, struct area inner)
{
	return outer.left <= inner.left && outer.top <= inner.top &&
	       outer.right >= inner.right && outer.bottom >= inner.bottom;
}

/* Every call in it is within @screen. If it cannot be kept it is empty: the last to draw wins. */
void history_open(struct history *history, const struct device *device, struct area screen);
void history_close(struct history *history);

bool history_has_later(const struct history *history, const struct call *call);

/* Whether a later call has covered all of @call's area. */
bool history_hides(const struct history *history, const struct call *call);

void history_add(struct history *history, const struct call *call);

#endif
