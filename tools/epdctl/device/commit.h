/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving a picture to a panel that other programs draw on too. */
#ifndef EPDCTL_COMMIT_H
#define EPDCTL_COMMIT_H

#include "device.h"
#include "drawing.h"

/*
 * The card is held only during the call, which does not wait for the glass. Returns the frame's
 * number for settle_frame(), and sets @follows_box if this is a box soon after another. Dies if
 * another program keeps the card.
 */
gint64 commit_drawing(const struct device *device, const struct drawing *drawing,
		      bool *follows_box);

/*
 * Writes @mode to the `refresh` control, or does the same through the card if /sys is read-only.
 * Returns what device_try_write() would.
 */
int commit_refresh(const struct device *device, const char *mode);

#endif
