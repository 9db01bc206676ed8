/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver's `hint` control means to the owner of the panel. */
#ifndef EPDCTL_HINT_H
#define EPDCTL_HINT_H

#include "device.h"
#include "failure.h"

/* NULL if the driver has nothing to say. */
const struct failure *hint_find(const struct device *device);

#endif
