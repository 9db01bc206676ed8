/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether a panel is still being set up, as it may be in the first seconds after boot. */
#ifndef EPDCTL_STARTUP_H
#define EPDCTL_STARTUP_H

#include <stdbool.h>

/*
 * Whether a panel may be about to appear. That is so if the driver, whose sysfs directory is
 * @driver, is probing one, or if the system is booting and a panel in the devicetree or on an SPI
 * bus has no driver yet.
 */
bool startup_awaits_driver(const char *driver);

/*
 * What has yet to be done for a bound panel, as words for a message; NULL if it is ready. The
 * arguments are the fields of struct device.
 */
const char *startup_unfinished(const char *name, const char *controls, const char *node);

#endif
