// SPDX-License-Identifier: GPL-2.0-only
/* Why a panel that the driver has bound shows nothing, or the wrong thing. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli.h"
#include "device/failure.h"
#include "device/owner.h"
#include "device/self-test.h"
#include "doctor.h"
#include "files.h"

static void check_access(const struct device *device)
{
	g_autofree char *control = g_build_filename(device->controls, "refresh", NULL);

	if (access(device->card, R_OK | W_OK) && errno == EACCES) {
		report_problem("you may not use %s", device->card);
		report_cure("Either " JOIN_VIDEO_GROUP ".");
	} else if (access(control, W_OK) && errno == EACCES) {
		report_problem("you may not change the settings of %s", device->name);
		report_cure("Join group video, and check that 60-ssd16xx-epd.rules is installed.");
	}
}

static void check_owner(const struct device *device)
{
	int fd = open(device->card, O_RDWR | O_CLOEXEC);

	/* Neither is a fault: they matter only to somebody who wants `epdctl show`. */
	if (fd >= 0 && !drmIsMaster(fd)) {
		g_autofree char *owner = owner_describe(device);

		report_note("%s is in use by %s, so 'epdctl show' is refused.\n" PROGRAM_CURE,
			    device->name, owner);
	} else if (device_reads(device, "console_active", "1")) {
		report_note("the text console is on %s, so 'epdctl show' is refused.\n"
			    CONSOLE_CURE, device->name);
	}
	if (fd >= 0)
		close(fd);
}

static void check_read_back(const struct device *device)
{
	g_auto(GStrv) checks = g_strsplit(ROUTINE_CHECKS, " ", -1);

	if (!file_exists(device->controls, "check"))
		return;
	for (char **check = checks; *check; check++) {
		int error = device_try_write(device, "check", *check);

		if (error && error != EOPNOTSUPP && exit_code_for(error) != EXIT_DENIED) {
			report_problem("%s: the %s check failed: %s", device->name, *check,
				       g_strerror(error));
			report_cure("Check the cable. If pictures do appear, the board does not pass reads:\n"
				    "remove the readback parameter.");
			break;
		}
	}
	for (const struct self_test_result *result = self_test_results; result->check; result++) {
		g_autofree char *value = device_try_read(device, result->control);

		if (self_test_is_bad(result, value)) {
			report_problem("%s: %s is %s", device->name, result->control, value);
			report_cure("%s", result->cure);
		} else if (value && !g_str_equal(value, "unknown")) {
			report_ok("%s: %s is %s", device->name, result->control, value);
		}
	}
}

static void check_temperature(const struct device *device)
{
	g_autofree char *value = device_try_read(device, "temperature");
	double celsius = g_ascii_strtod(value ?: "", NULL) / 1000;

	if (value && (celsius < 0 || celsius > 40))
		report_note("%s is at %.1f C; most glass is rated for 0 to 40 or 50", device->name,
			    celsius);
	else if (value)
		report_ok("%s is at %.1f C", device->name, celsius);
}

void diagnose_panel(const struct device *device)
{
	g_autofree char *panel = device_read(device, "panel");
	g_autofree char *error = device_read(device, "error");
	long due_ms = device_read_number(device, "due_ms");

	report_ok("%s is bound as %s: %s", device->name, panel, device->card);
	check_access(device);
	check_owner(device);
	if (device_reads(device, "state", "failed")) {
		report_problem("%s: %s (%s)", device->name, failure_find(error)->cause, error);
		report_cure("%s", failure_find(error)->cure);
		return;
	}
	if (due_ms > 1000)
		report_note("%s: the next refresh is in %ld s; 'epdctl refresh' does not wait",
			    device->name, due_ms / 1000);
	check_read_back(device);
	check_temperature(device);
}
