// SPDX-License-Identifier: GPL-2.0-only
/* refresh and wait: they go through sysfs, so they work whoever owns the panel. */
#include <errno.h>
#include <stdlib.h>

#include "cli.h"
#include "device/commit.h"
#include "device/settle.h"
#include "pictures/preview.h"

static int refresh_now(char **arguments)
{
	const char *mode = arguments[0] ?: "full";
	const struct device *device;
	int error;

	choose("the refresh", mode, "full fast");
	if (preview_file_of_run())
		return EXIT_SUCCESS;
	device = device_get();
	error = commit_refresh(device, mode);
	if (error == ENODATA)
		die(EXIT_FAILURE, "%s: nothing has been drawn since the driver was loaded",
		    device->name);
	if (error)
		return device_explain_write(device, "refresh", mode, error);
	settle_frame(device, newest_frame(device), "another program drew since");
	return EXIT_SUCCESS;
}

static int wait_for_glass(G_GNUC_UNUSED char **arguments)
{
	if (!preview_file_of_run())
		settle(device_get(), "'epdctl refresh' does not wait");
	return EXIT_SUCCESS;
}

const struct command refresh_command = {
	.name = "refresh",
	.arguments = "[full|fast]",
	.summary = "Redraw the picture now, which removes ghosts",
	.max_arguments = 1,
	.options = { no_wait_options, timeout_options, device_options },
	.run = refresh_now,
};

const struct command wait_command = {
	.name = "wait",
	.summary = "Wait until the screen shows the newest picture",
	.options = { timeout_options, device_options },
	.run = wait_for_glass,
};
