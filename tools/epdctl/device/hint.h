/* SPDX-License-Identifier: GPL-2.0-only */
/* Things that are not failures, but that the user should know about a panel. */
#ifndef EPDCTL_HINT_H
#define EPDCTL_HINT_H

#include "device.h"
#include "failure.h"

/* The explanation of the driver's current `hint` value; NULL if there is no known hint. */
const struct failure *hint_find(const struct device *device);

/* Why the driver does not offer the mode @refresh although the panel supports it, or NULL. */
const char *hint_mode_withheld(const struct device *device, const char *refresh);

/* Why keep_picture has no effect although it is set, or NULL. */
const char *hint_keeping_in_vain(const struct device *device);

#endif
