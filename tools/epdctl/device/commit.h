/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving a picture to a panel that other programs draw on too. */
#ifndef EPDCTL_COMMIT_H
#define EPDCTL_COMMIT_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "device.h"

/*
 * Puts the top left corner of @picture (RGB without alpha, already dithered) at @x, @y. What it
 * does not cover stays, and what hangs over an edge is cut off. @refresh is a value of the
 * epaper_refresh property. Set @paced unless the user named that refresh: a full, fast or gray
 * one then waits for the driver's rate limit, and is skipped if it would change nothing.
 *
 * @asked_at is g_get_monotonic_time() from before the picture was read and decoded. Where a call
 * that was asked for later has drawn already, its pixels stay.
 *
 * The card is held only during the call, which does not wait for the glass. Returns the frame's
 * number for settle_frame(). Dies if another program keeps the card.
 */
gint64 commit_picture(const struct device *device, const GdkPixbuf *picture, int x, int y,
		      const char *refresh, bool paced, gint64 asked_at);

/*
 * Writes @mode to the `refresh` control, or does the same through the card if /sys is read-only.
 * Returns what device_try_write() would.
 */
int commit_refresh(const struct device *device, const char *mode);

#endif
