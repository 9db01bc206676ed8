/* SPDX-License-Identifier: GPL-2.0-only */
/* What the owner of a panel should know though it is no failure. */
#ifndef EPDCTL_HINT_H
#define EPDCTL_HINT_H

#include "device.h"
#include "failure.h"

/* What the driver's `hint` control means; NULL if it has nothing to say. */
const struct failure *hint_find(const struct device *device);

/* Why the driver offers no @refresh though the screen has it, or NULL. */
const char *hint_mode_withheld(const struct device *device, const char *refresh);

/* Why keep_picture is set in vain, or NULL. */
const char *hint_keeping_in_vain(const struct device *device);

#endif
