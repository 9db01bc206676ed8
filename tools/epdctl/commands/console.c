// SPDX-License-Identifier: GPL-2.0-only
/* console: put the text console on the panel, or keep it off. */
#include <stdlib.h>

#include "cli.h"
#include "device/console.h"
#include "settings/apply.h"
#include "settings/saved.h"

static int switch_console(bool on)
{
	const struct device *device = device_get();

	g_autoptr(GHashTable) changes = settings_new();
	int code;

	if (on && !device->framebuffer)
		return console_move_to(device);
	settings_put(changes, setting_find("console"), g_strdup(on ? "1" : "0"));
	if (on)
		settings_put(changes, setting_find("console_invert"), g_strdup("1"));
	code = settings_prepare(device, changes, save_requested);
	if (code)
		return code;

	if (on) {
		/* Turn the console on last, so that the panel refreshes once, when all is set up. */
		device_write(device, "console_invert", "1");
		code = console_move_to(device);
		if (!code)
			device_write(device, "console", "1");
	} else {
		device_write(device, "console", "0");
		console_move_away(device);
	}
	return code;
}

static int console(char **arguments)
{
	const GPtrArray *devices;

	if (!g_str_equal(arguments[0], "reclaim"))
		return switch_console(choose("console", arguments[0], "off on"));

	devices = device_list();
	for (guint i = 0; i < devices->len; i++)
		console_move_away(devices->pdata[i]);
	return EXIT_SUCCESS;
}

const struct command console_command = {
	.name = "console",
	.arguments = "on|off|reclaim",
	.summary = "Put the text console on the panel, or keep it off",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { save_options, device_options },
	.run = console,
};
