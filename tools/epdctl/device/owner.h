/* SPDX-License-Identifier: GPL-2.0-only */
/* Who else is using a panel. */
#ifndef EPDCTL_OWNER_H
#define EPDCTL_OWNER_H

#include "device.h"

#define CONSOLE_CURE "Run 'epdctl console off'; with sudo and --save that lasts across boots."
#define PROGRAM_CURE \
	"Stop it, or show the picture through it.\n" \
	"If that is the desktop, run 'sudo epdctl desktop off' and reboot."

/* Lists the other visible processes that have the card open, as in "weston (process 812)". */
char *owner_describe(const struct device *device);

/* The same for the framebuffer device; NULL if nobody has it open or mapped. */
char *owner_of_framebuffer(const struct device *device);

/* Whether @process, a directory in /proc, has the device file @node open. */
bool process_has_open(const char *process, const char *node);

#endif
