// SPDX-License-Identifier: GPL-2.0-only
/* check: have the controller test itself. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/device.h"
#include "doctor/self-test.h"
#include "files.h"

static int report(const struct device *device, const char *check)
{
	int code = EXIT_SUCCESS;

	for (const struct self_test_result *result = self_test_results; result->check; result++) {
		g_autofree char *value = device_try_read(device, result->control);

		if (!value || !g_str_equal(result->check, check))
			continue;
		printf("%-24s%s\n", result->control, value);
		if (self_test_is_bad(result, value)) {
			note("%s", result->cure);
			code = EXIT_PANEL_FAILED;
		}
	}
	return code;
}

static int run_checks(char **arguments)
{
	g_auto(GStrv) routine = g_strsplit(ROUTINE_CHECKS, " ", -1);
	const struct device *device;
	int code = EXIT_SUCCESS, done = 0;

	for (char **name = arguments; *name; name++)
		choose("the check", *name, ALL_CHECKS);
	device = device_get();
	if (!file_exists(device->controls, "check"))
		die(EXIT_USAGE, "%s cannot be read from; see 'readback' in 'man epdctl'",
		    device->name);

	for (char **name = *arguments ? arguments : routine; *name; name++) {
		int error = device_try_write(device, "check", *name);

		if (error == EOPNOTSUPP && !*arguments)
			continue;
		if (error) {
			code = device_explain_write(device, "check", *name, error);
			return code == EXIT_FAILURE ? EXIT_PANEL_FAILED : code;
		}
		code = report(device, *name) ?: code;
		done++;
	}
	if (!done)
		die(EXIT_USAGE, "this controller has none of the checks: " ROUTINE_CHECKS);
	return code;
}

const struct command check_command = {
	.name = "check",
	.arguments = "[identity|supply|ram|break]...",
	.summary = "Run the controller's self-tests (needs read-back wiring)",
	.max_arguments = ANY_NUMBER,
	.options = { device_options },
	.run = run_checks,
};
