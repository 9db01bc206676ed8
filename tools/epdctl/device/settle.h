/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting for the glass. */
#ifndef EPDCTL_SETTLE_H
#define EPDCTL_SETTLE_H

#include "device.h"

extern const GOptionEntry timeout_options[];
/* --no-wait, for commands that start a refresh */
extern const GOptionEntry no_wait_options[];

/*
 * Returns when the glass shows the newest frame, and dies if the panel fails or time runs
 * out. @hurry names the command that would cut a long wait short.
 */
void settle(const struct device *device, const char *hurry);

#endif
