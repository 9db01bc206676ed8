/* SPDX-License-Identifier: GPL-2.0-only */
/* The screen that draws on a real panel, through the driver. */
#ifndef EPDCTL_PANEL_H
#define EPDCTL_PANEL_H

#include "screen.h"

struct screen *panel_screen(const struct device *device);

#endif
