/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The areas that recent calls of epdctl drew in, and when each was requested, so that a slow call
 * does not draw over a later one. Use the history only while DRM master.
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

/*
 * Loads the recorded calls that lie within @screen. If the file cannot be used, the history is
 * empty, and whichever call draws last wins.
 */
void history_open(struct history *history, const struct device *device, struct area screen);
void history_close(struct history *history);

/*
 * The part of @drawing in @area, made transparent where calls that were requested later have
 * already drawn. NULL if one of those calls covers all of @area.
 */
GdkPixbuf *history_cut(const struct history *history, const struct drawing *drawing,
		       struct area area);

/* Whether a call at @since or later drew a box (less than @screen) that is not inside @area */
bool history_has_other_box(const struct history *history, struct area area, struct area screen,
			   gint64 since);

/* Records that @drawing has been drawn in @area. */
void history_add(struct history *history, const struct drawing *drawing, struct area area);

#endif
