/* SPDX-License-Identifier: GPL-2.0-only */
/* Moving the kernel's text consoles between framebuffers. */
#ifndef EPDCTL_CONSOLE_H
#define EPDCTL_CONSOLE_H

#include "device.h"

/*
 * Moves all text consoles to the panel, and picks a font that fits. Explains any failure, and
 * returns an exit code.
 */
int console_move_to(const struct device *device);

/*
 * If the panel's `console` setting is off, moves the text consoles that are mapped to it to a
 * screen that is not e-paper, if there is one.
 */
void console_move_away(const struct device *device);

#endif
