// SPDX-License-Identifier: GPL-2.0-only
/* Why a panel has no SPI device, or its device no driver. */
#include "device/loan.h"
#include "doctor.h"
#include "files.h"
#include "kernel-log.h"

static char *link_name(const char *directory, const char *link)
{
	g_autofree char *path = g_build_filename(directory, link, NULL);
	g_autofree char *target = g_file_read_link(path, NULL);

	return target ? g_path_get_basename(target) : NULL;
}

/* An SPI device's modalias without "spi:", or NULL if there is no such device. */
static char *device_kind(const char *path)
{
	g_autofree char *alias = read_text(path, "modalias");

	return alias ? g_strdup(g_str_has_prefix(alias, "spi:") ? alias + 4 : alias) : NULL;
}

static bool is_panel(const char *kind)
{
	return kind && (panel_find(kind) || controller_find(kind));
}

/* The driver's last log message about a device; NULL if there is none or we may not read the log. */
static char *last_log_message(const char *name)
{
	g_autofree char *prefix = g_strdup_printf(DRIVER_NAME " %s: ", name);

	g_auto(GStrv) lines = kernel_log_read();

	for (guint i = lines ? g_strv_length(lines) : 0; i--;) {
		const char *text = strstr(lines[i], prefix);

		/* Skip the driver core's own line, which has only the error number. */
		if (text && !g_str_has_prefix(text + strlen(prefix), "probe with driver"))
			return g_strdup(text + strlen(prefix));
	}
	return NULL;
}

static char *deferral_reason(const char *name)
{
	g_autofree char *debug = system_path("/sys/kernel/debug");
	g_autofree char *list = read_text(debug, "devices_deferred");

	g_auto(GStrv) lines = g_strsplit(list ?: "", "\n", -1);

	for (char **line = lines; *line; line++)
		if (strcspn(*line, "\t") == strlen(name) && g_str_has_prefix(*line, name))
			return g_strstrip(g_strdup(*line + strlen(name)));
	return NULL;
}

static void explain_loan(GKeyFile *loan)
{
	g_autofree char *state = loan_describe(loan);
	g_autofree char *cure = loan_cure(loan);

	(loan_has_lender(loan) ? doctor_note : doctor_problem)("%s", state);
	doctor_cure("%s", cure);
}

static void explain_unbound(const char *path, bool module_loaded)
{
	g_autofree char *driver = link_name(path, "driver");
	g_autofree char *override = read_text(path, "driver_override");
	g_autofree char *deferral = deferral_reason(basename(path));
	g_autofree char *message = last_log_message(basename(path));
	const char *name = basename(path);

	g_autoptr(GKeyFile) loan = loan_load(name);

	if (!loan && !g_strcmp0(driver, DRIVER_NAME))
		return;
	if (loan) {
		explain_loan(loan);
	} else if (driver || (override && *override && !g_str_equal(override, "(null)"))) {
		doctor_problem("%s has been handed to %s", name, driver ?: override);
		doctor_cure("Remove any udev rule or script that sets its driver_override, or else\n"
			    "blacklist that driver's module. Then reboot.");
	} else if (!module_loaded) {
		doctor_problem("%s is a panel, but the module is not loaded", name);
		doctor_cure("See above, or run 'sudo modprobe " MODULE_NAME "' for the reason.");
	} else if (deferral) {
		doctor_problem("%s is waiting for a GPIO chip or supply that has not appeared: %s",
			       name, deferral);
		doctor_cure("Load the driver of that chip; the panel then binds by itself.");
	} else if (message) {
		doctor_problem("the driver refused %s: %s", name, message);
		doctor_cure("Correct that pin or value. If a pin is busy, 'gpioinfo' names its holder.");
	} else {
		doctor_problem("the driver has not bound to %s", name);
		doctor_cure("Run 'sudo epdctl doctor', which can read the reason in the kernel log.");
	}
}

static void check_configured(const char *devices, const struct overlay *overlay)
{
	g_autofree char *path = g_strdup_printf("%s/spi%d.%d", devices, overlay->bus,
						overlay->chip_select);
	g_autofree char *kind = device_kind(path);
	const char *name = basename(path);

	if (!g_strcmp0(kind, overlay->name)) {
		diagnose_pinmux(name, overlay);
	} else if (!kind) {
		doctor_problem("the running system has no %s: the overlay has not been applied",
			       name);
		doctor_cure("Reboot. If that does not help, 'sudo vclog -m' has the firmware's reason.");
	} else if (is_panel(kind)) {
		doctor_problem("%s is running as %s, but config.txt says %s", name, kind,
			       overlay->name);
		doctor_cure("Reboot.");
	} else {
		doctor_problem("%s has the panel's chip select, %s", kind, name);
		doctor_cure("Reboot. If it stays, another overlay puts it there: remove that one, or\n"
			    "move the panel's line to the end of config.txt.");
	}
}

void diagnose_bus(const GArray *configured, bool module_loaded)
{
	g_autofree char *devices = system_path("/sys/bus/spi/devices");

	g_auto(GStrv) paths = list_files(devices, "spi*");
	g_autoptr(GString) others = g_string_new(NULL);
	bool any = false;

	doctor_topic("bus", NULL);
	for (guint i = 0; i < configured->len; i++)
		check_configured(devices, &g_array_index(configured, struct overlay, i));
	for (char **path = paths; *path; path++) {
		g_autofree char *kind = device_kind(*path);

		if (is_panel(kind) || file_exists(*path, "epaper")) {
			explain_unbound(*path, module_loaded);
			any = true;
		} else if (kind) {
			g_string_append_printf(others, "; %s is %s", basename(*path), kind);
		}
	}
	if (!any && !configured->len) {
		doctor_problem("the devicetree describes no panel%s", others->str);
		doctor_cure("On a Raspberry Pi, run 'sudo epdctl setup PANEL' and reboot. Elsewhere, add\n"
			    "the panel's node, in the place of any spidev on its chip select.");
	}
}
