// SPDX-License-Identifier: GPL-2.0-only
/* Why a panel that the driver has bound shows nothing, or the wrong thing. */
#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xf86drm.h>

#include "cli.h"
#include "device/hint.h"
#include "device/owner.h"
#include "doctor.h"
#include "files.h"
#include "lend/bus-pins.h"
#include "self-test.h"
#include "settings/desktop.h"
#include "settings/kept.h"

#define MAX_GROUPS 256
/* Longer than any listed black-and-white panel takes in a warm room */
#define COLOR_REFRESH_MS 10000
/* Check several times, so as not to report an `epdctl show` that has the card for a moment. */
#define OWNER_TRIES 10
#define OWNER_RETRY_US 50000

/* Under sudo, check the invoking user's permissions, since `epdctl show` is run without sudo. */
static bool is_denied_to_sudo_user(const char *path)
{
	const struct passwd *user = geteuid() ? NULL : getpwnam(g_getenv("SUDO_USER") ?: "");
	gid_t groups[MAX_GROUPS];
	int count = MAX_GROUPS;
	struct stat file;

	if (!user || !user->pw_uid || stat(path, &file) || file.st_uid == user->pw_uid ||
	    (file.st_mode & 0002) ||
	    getgrouplist(user->pw_name, user->pw_gid, groups, &count) < 0)
		return false;
	while (count--)
		if (groups[count] == file.st_gid && (file.st_mode & 0020))
			return false;
	return true;
}

static bool is_denied(const char *path)
{
	return (access(path, W_OK) && errno == EACCES) || is_denied_to_sudo_user(path);
}

static void check_access(const struct device *device)
{
	g_autofree char *control = g_build_filename(device->controls, "refresh", NULL);

	if (is_denied(device->node)) {
		doctor_problem("you may not use %s without sudo", device->node);
		doctor_cure("Join group video (sudo usermod -aG video $USER), and log in again.");
	} else if (is_denied(control)) {
		doctor_problem("you may not change the settings of %s without sudo", device->name);
		doctor_cure("Join group video, and check that 60-ssd16xx-epd.rules is installed.");
	}
}

static bool is_held(const struct device *device)
{
	for (int tries = OWNER_TRIES; tries--; g_usleep(OWNER_RETRY_US)) {
		int fd = open(device->node, O_RDWR | O_CLOEXEC);
		bool held = fd >= 0 && !drmIsMaster(fd);

		if (fd >= 0)
			close(fd);
		if (!held)
			return false;
	}
	return true;
}

/*
 * The console was turned on deliberately if console=1 is saved, or if it is on although the module
 * parameter makes it start off.
 */
static bool console_is_wanted(const struct device *device, const struct conf *saved)
{
	g_autofree char *parameters = system_path("/sys/module/" MODULE_NAME "/parameters");
	g_autofree char *at_start = read_text(parameters, "console");

	return !g_strcmp0(saved_get(saved, device, "console"), "1") || !g_strcmp0(at_start, "N");
}

static void check_owner(const struct device *device, const struct conf *saved)
{
	if (is_held(device)) {
		g_autofree char *owner = owner_describe(device);

		doctor_problem("%s is in use by %s, so nothing else can draw", device->name, owner);
		doctor_cure("%s", desktop_may_take(device) ?
			    "If that is the desktop, run 'sudo epdctl desktop off' and reboot. Else stop it." :
			    "Stop it, or show the picture through it.");
	} else if (device_reads(device, "console_active", "1")) {
		(console_is_wanted(device, saved) ? doctor_note : doctor_problem)
			("the text console is on %s, so 'epdctl show' is refused", device->name);
		doctor_cure("To show pictures, run 'sudo epdctl console off --save'. To keep the console,\n"
			    "run 'sudo epdctl console on --save'.");
	} else if (desktop_may_take(device)) {
		doctor_note("a desktop would take %s", device->name);
		doctor_cure("To keep it off, run 'sudo epdctl desktop off' and reboot.");
	}
}

/* Plymouth ignores seats, so 'epdctl desktop off' does not keep it away. */
static void check_splash(const struct device *device)
{
	g_autofree char *parameters = system_path("/sys/module/" MODULE_NAME "/parameters");
	g_autofree char *splash = read_text(parameters, "splash");
	g_autofree char *programs = system_path("/usr/sbin");

	if (g_strcmp0(splash, "Y") || !file_exists(programs, "plymouthd"))
		return;
	doctor_note("the splash screen may paint over %s at boot and power-off", device->name);
	doctor_cure("To keep it off, put 'options " MODULE_NAME " splash=0' in\n"
		    "/etc/modprobe.d/ssd16xx-epd.conf and reboot.");
}

static void check_read_back(const struct device *device)
{
	g_auto(GStrv) checks = g_strsplit(ROUTINE_CHECKS, " ", -1);

	if (!file_exists(device->controls, "check"))
		return;
	for (char **check = checks; *check; check++) {
		int error = device_try_write(device, "check", *check);

		if (error && error != EOPNOTSUPP && exit_code_for(error) != EXIT_DENIED) {
			doctor_problem("%s: the %s check failed: %s", device->name, *check,
				       g_strerror(error));
			doctor_cure("Check the cable. If pictures do appear, the board does not pass reads:\n"
				    "remove the readback parameter.");
			break;
		}
	}
	for (const struct self_test_result *result = self_test_results; result->check; result++) {
		g_autofree char *value = device_try_read(device, result->control);

		if (self_test_is_bad(result, value)) {
			doctor_problem("%s: %s is %s", device->name, result->control, value);
			doctor_cure("%s", result->cure);
		} else if (value && !g_str_equal(value, "unknown")) {
			doctor_ok("%s: %s is %s", device->name, result->control, value);
		}
	}
}

static void check_temperature(const struct device *device)
{
	g_autofree char *value = device_try_read(device, "temperature");
	double celsius = g_ascii_strtod(value ?: "", NULL) / 1000;

	if (value && (celsius < 0 || celsius > 40))
		doctor_note("%s is at %.1f C; most screens are made for 0 to 40 or 50",
			    device->name, celsius);
	else if (value)
		doctor_ok("%s is at %.1f C", device->name, celsius);
}

/* "epdctl keep load" removes the file at boot, unless the disk is read-only. */
static void check_kept_picture(const struct device *device)
{
	g_autofree char *path = kept_path(device->name);

	if (!file_exists(path, NULL) || !access(path, W_OK) || errno != EROFS)
		return;
	doctor_problem("the kept picture %s cannot be removed: the disk is read-only", path);
	doctor_cure(KEPT_STALE_CURE);
}

/* The driver measures each refresh, but only root can read that. */
static void check_refresh_time(const struct device *device)
{
	g_autofree char *directory = system_path("/sys/kernel/debug/dri/%s",
						 basename(device->card) + strlen("card"));
	g_autofree char *stats = read_text(directory, "epaper_stats");
	const char *line = strstr(stats ?: "", "\nfull_ms ");
	int full_ms = line ? atoi(line + strlen("\nfull_ms ")) : 0;

	if (full_ms < COLOR_REFRESH_MS || !device_reads(device, "colors", "bw"))
		return;
	doctor_note("%s is set up as black and white, but took %d s to refresh, as colour does",
		    device->name, full_ms / 1000);
	doctor_cure("Unless it is cold, it is probably the red or yellow version: run 'sudo epdctl setup'\n"
		    "with that name from 'epdctl panels', or with 'auto' for an Inky.");
}

void diagnose_panel(const struct device *device, const struct conf *saved)
{
	g_autofree char *panel = device_read(device, "panel");
	g_autofree char *error = device_read(device, "error");
	g_autofree char *pins_cure = NULL;
	g_autofree char *lost_pins = bus_pins_describe_lost(device->name, &pins_cure);
	long due_ms = device_read_number(device, "due_ms");
	bool failed = device_reads(device, "state", "failed");
	const char *in_vain = hint_keeping_in_vain(device);
	const struct failure *hint = hint_find(device);

	doctor_topic("panel", device->name);
	doctor_ok("%s is bound as %s: %s", device->name, panel, device->card);
	check_access(device);
	check_owner(device, saved);
	check_splash(device);
	check_kept_picture(device);
	if (lost_pins) {
		doctor_problem("%s", lost_pins);
		doctor_cure("%s", pins_cure);
	} else if (failed) {
		doctor_problem("%s: %s (%s)", device->name, failure_find(error)->cause, error);
		doctor_cure("%s\n" MAKERS_DEMO_TEST, failure_find(error)->cure);
	}
	if (hint) {
		doctor_note("%s: %s", device->name, hint->cause);
		doctor_cure("%s", hint->cure);
	}
	if (in_vain)
		doctor_note("%s: %s", device->name, in_vain);
	if (failed || lost_pins)
		return;
	if (due_ms > 1000)
		doctor_note("%s: the next refresh is in %ld s; 'epdctl refresh' does not wait",
			    device->name, due_ms / 1000);
	check_refresh_time(device);
	check_read_back(device);
	check_temperature(device);
}
