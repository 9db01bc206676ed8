// SPDX-License-Identifier: GPL-2.0-only
/* desktop: give the panel to the desktop, or take it back. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli.h"
#include "settings/desktop.h"

static bool in_use(const struct device *device)
{
	int fd = open(device->card, O_RDWR | O_CLOEXEC);
	bool used = fd >= 0 && !drmIsMaster(fd);

	if (fd >= 0)
		close(fd);
	return used;
}

static int switch_desktop(char **arguments)
{
	bool on = choose("desktop", arguments[0], "off on");
	const struct device *device = device_get();

	desktop_store(device, on);
	/* logind would take the card from a running desktop, which might then crash. */
	if (!on && desktop_may_take(device) && in_use(device))
		puts("The desktop gives the panel back after: sudo reboot");
	else if (!desktop_apply())
		puts("This takes effect after: sudo reboot");
	else if (on)
		puts("The desktop takes the panel when it next starts: log out, or reboot.");
	return EXIT_SUCCESS;
}

const struct command desktop_command = {
	.name = "desktop",
	.arguments = "on|off",
	.summary = "Give the panel to the desktop, or take it back",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { device_options },
	.run = switch_desktop,
};
