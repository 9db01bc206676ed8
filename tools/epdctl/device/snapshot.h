/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's copies of the picture, in the orientation that programs draw in. */
#ifndef EPDCTL_SNAPSHOT_H
#define EPDCTL_SNAPSHOT_H

#include <gdk-pixbuf/gdk-pixbuf.h>

#include "device.h"

/* What is on the glass, after `invert` */
#define SNAPSHOT_SHOWN "shown_picture"
/* What was drawn last, before `invert` */
#define SNAPSHOT_NEWEST "newest_picture"

/* NULL if the driver has no such picture yet; dies if it cannot be read. */
GdkPixbuf *snapshot_take(const struct device *device, const char *which);

/* Whether the driver says that it has no such picture yet. */
bool snapshot_is_empty(const struct device *device, const char *which);

/* Why the driver has no picture, worded as the start of a message */
const char *snapshot_why_empty(const struct device *device);

#endif
