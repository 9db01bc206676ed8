/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether desktops may use a panel. They take every card that udev has put on their seat. */
#ifndef EPDCTL_DESKTOP_H
#define EPDCTL_DESKTOP_H

#include "device/device.h"

/* Whether the card is on a seat now, so that a desktop would use it. False without udev. */
bool desktop_may_take(const struct device *device);

/* Writes the choice where udev and labwc look for it. Dies on failure. */
void desktop_store(const struct device *device, bool on);

/* Has udev act on the stored choice. Returns whether it did. */
bool desktop_apply(void);

#endif
