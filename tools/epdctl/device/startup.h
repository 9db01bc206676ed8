/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether a panel is still being set up, as it may be in the first seconds after boot. */
#ifndef EPDCTL_STARTUP_H
#define EPDCTL_STARTUP_H

#include "device.h"

/* A panel is described, in the devicetree or on an SPI bus, and no driver has bound to it. */
bool startup_awaits_driver(void);

/* What has yet to be done for a bound panel, as words for a message; NULL if it is ready. */
const char *startup_unfinished(const struct device *device);

#endif
