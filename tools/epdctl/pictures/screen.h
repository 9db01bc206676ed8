/* SPDX-License-Identifier: GPL-2.0-only */
/* The size, inks and way up that pictures are made for. */
#ifndef EPDCTL_SCREEN_H
#define EPDCTL_SCREEN_H

#include "device/device.h"
#include "preview.h"

/*
 * @refresh is "auto", "partial", "full", "fast" or "gray", and decides whether there are greys.
 * Reads sysfs and does not open the card. Dies if the panel has gone.
 */
struct screen screen_of_device(const struct device *device, const char *refresh);

struct screen screen_of_preview(const struct preview_panel *preview, const char *refresh);

#endif
