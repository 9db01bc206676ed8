// SPDX-License-Identifier: GPL-2.0-only
/* refresh and wait: both use sysfs, so they work even while another program is DRM master. */
#include <stdlib.h>

#include "cli.h"
#include "device/settle.h"
#include "screen/open.h"

static int refresh_now(char **arguments)
{
	const char *mode = arguments[0] ?: "full";
	struct screen *screen;

	choose("the refresh", mode, "full fast");
	screen = screen_open(NULL, NULL);
	screen_refresh(screen, mode);
	screen_wait(screen, FRAME_NEWEST, "another program drew since");
	return EXIT_SUCCESS;
}

static int wait_for_glass(G_GNUC_UNUSED char **arguments)
{
	screen_wait(screen_open(NULL, NULL), FRAME_LAST, "'epdctl refresh' does not wait");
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
