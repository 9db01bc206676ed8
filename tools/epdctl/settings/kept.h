/* SPDX-License-Identifier: GPL-2.0-only */
/* The file in which a panel's picture is kept from a shutdown to the next boot. */
#ifndef EPDCTL_KEPT_H
#define EPDCTL_KEPT_H

#include <stdbool.h>

#define KEPT_STALE_CURE \
	"A later boot that can write there would take it for what the screen shows.\n" \
	"After that boot, run 'epdctl refresh' once."

/* @device is a name such as "spi0.0". */
char *kept_path(const char *device);

/*
 * Removes the file, if there is one. Warns and returns false if that fails, or if the file is on
 * overlayfs and so will be back after a reboot.
 */
bool kept_discard(const char *device);

#endif
