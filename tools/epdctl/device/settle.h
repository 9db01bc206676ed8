/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting until a frame is on the glass. */
#ifndef EPDCTL_SETTLE_H
#define EPDCTL_SETTLE_H

#include "device.h"

extern const GOptionEntry timeout_options[];
/* --no-wait, for commands that start a refresh */
extern const GOptionEntry no_wait_options[];

/* Does what --timeout does. */
void settle_set_timeout(double seconds);

/*
 * Returns when the glass shows @frame or a newer one, even if other programs keep drawing. With
 * @frame 0, returns when no frame is waiting. Dies if the panel fails or the timeout expires.
 * @hurry is the advice to print when the driver delays the refresh for long.
 */
void settle_frame(const struct device *device, gint64 frame, const char *hurry);

/* The number of the frame drawn last; 0 if the running driver is too old to number them. */
gint64 newest_frame(const struct device *device);

#endif
