/* SPDX-License-Identifier: GPL-2.0-only */
/* Committing a picture to a panel that other programs draw on too. */
#ifndef EPDCTL_COMMIT_H
#define EPDCTL_COMMIT_H

#include "device.h"
#include "drawing.h"

/*
 * Holds DRM master only during the call, and does not wait for the refresh. Returns the frame's
 * number for settle_frame(). Sets @follows_box if @drawing is a box (it covers only part of the
 * screen) and another box was drawn shortly before. Dies if another program stays DRM master.
 */
gint64 commit_drawing(const struct device *device, const struct drawing *drawing,
		      bool *follows_box);

/*
 * Writes @mode to the sysfs file `refresh`, or asks for that refresh through KMS if /sys is
 * read-only. Returns 0 or an errno value, like device_try_write().
 */
int commit_refresh(const struct device *device, const char *mode);

#endif
