/* SPDX-License-Identifier: GPL-2.0-only */
/* Moving the kernel's text consoles between framebuffers. */
#ifndef EPDCTL_CONSOLE_H
#define EPDCTL_CONSOLE_H

#include "device.h"

/* Also picks a font that fits. Returns an exit code, having explained any failure. */
int console_move_to(const struct device *device);

/* If the panel's console is off, gives its consoles to a screen that is not e-paper, if any. */
void console_move_away(const struct device *device);

#endif
