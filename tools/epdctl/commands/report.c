// SPDX-License-Identifier: GPL-2.0-only
/*
 * report: what a bug report needs. The output gets posted in public, so it has only fields that are
 * known to be harmless, and never a whole file.
 */
#include <stdio.h>
#include <stdlib.h>

#include "boot/boot-config.h"
#include "boot/pi-model.h"
#include "cli.h"
#include "device/controls.h"
#include "device/device.h"
#include "doctor/kernel-log.h"
#include "doctor/kernels.h"
#include "files.h"

/* Lines from each end of the log: the first show the probe, the last the present state. */
#define LOG_LINES 15
#define NEEDS_ROOT "not readable; run 'sudo epdctl report'"

static void print_field(const char *name, const char *value)
{
	if (value)
		printf("%-24s%s\n", name, value);
}

static void print_file(const char *name, const char *directory, const char *file)
{
	g_autofree char *value = read_text(directory, file);

	print_field(name, value);
}

static char *system_name(const char *root)
{
	g_autofree char *text = read_text(root, "etc/os-release");

	g_auto(GStrv) lines = g_strsplit(text ?: "", "\n", -1);

	for (char **line = lines; *line; line++)
		if (g_str_has_prefix(*line, "PRETTY_NAME="))
			return g_shell_unquote(strchr(*line, '=') + 1, NULL);
	return NULL;
}

static void print_system(void)
{
	g_autofree char *root = system_path("/");
	g_autofree char *name = system_name(root);
	g_autofree char *model = board_model();
	g_autofree char *release = read_text(root, "proc/sys/kernel/osrelease");
	bool loaded = file_exists(root, "sys/bus/spi/drivers/" DRIVER_NAME);

	print_field("epdctl", EPDCTL_VERSION);
	print_field("board", model);
	print_field("system", name);
	print_field("kernel", release);
	print_file("architecture", root, "proc/sys/kernel/arch");
	print_field("module", loaded ? "loaded" :
		    release && kernel_has_module(release) ? "built, not loaded" : "not built");
	print_file("module_version", root, "sys/module/" MODULE_NAME "/version");
}

static void print_overlay_lines(void)
{
	const struct boot_config *boot = boot_config_load(false);

	if (boot->error)
		print_field("config.txt", "not readable; see 'epdctl doctor'");
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		g_autoptr(GPtrArray) parameters = NULL;

		if (!config_is_ours(at->line))
			continue;
		parameters = config_overlay_parameters(at->config, at->line);
		printf("%-24sdtoverlay=%s", "config.txt", at->line->name);
		for (guint j = 0; j < parameters->len; j++)
			printf(",%s", (const char *)parameters->pdata[j]);
		puts(at->active ? "" : " (in a section that this Pi skips)");
	}
}

static void print_stats(const struct device *device)
{
	g_autofree char *directory = system_path("/sys/kernel/debug/dri/%s",
						 basename(device->card) + strlen("card"));
	g_autofree char *stats = read_text(directory, "epaper_stats");

	g_auto(GStrv) lines = g_strsplit(stats ?: "", "\n", -1);

	puts("\nRefresh times and counters");
	if (!stats)
		puts(NEEDS_ROOT);
	for (char **line = lines; *line; line++) {
		char *value = *line;
		const char *name = strsep(&value, " ");

		print_field(name, g_str_has_suffix(name, "_ms") && !g_strcmp0(value, "0") ?
			    "not measured" : value);
	}
}

static void print_panel(const struct device *device)
{
	printf("\nPanel %s\n", device->name);
	/* Makers put a lot or serial number in the user ID. */
	for (const struct control *control = controls; control->path; control++)
		if (!g_str_equal(control->path, "user_id"))
			print_file(control_name(control), device->controls, control->path);
	print_file("hint", device->controls, "hint");
	print_stats(device);
}

static void print_log(void)
{
	g_auto(GStrv) lines = kernel_log_read();
	guint count = lines ? g_strv_length(lines) : 0;

	puts("\nThe driver's messages");
	if (!count)
		puts(lines ? "none" : NEEDS_ROOT);
	for (guint i = 0; i < count; i++)
		if (i < LOG_LINES || i + LOG_LINES >= count)
			puts(lines[i]);
		else if (i == LOG_LINES)
			printf("(%u more)\n", count - 2 * LOG_LINES);
}

static int report(G_GNUC_UNUSED char **arguments)
{
	const GPtrArray *devices = device_list();

	print_system();
	print_overlay_lines();
	if (!devices->len)
		puts("\nNo panel found; 'epdctl doctor' says why.");
	for (guint i = 0; i < devices->len; i++)
		print_panel(devices->pdata[i]);
	print_log();
	puts("\nPlease add the text on the screen's label, and a photograph of 'epdctl test' that shows\n"
	     "which edge has the cable.");
	return EXIT_SUCCESS;
}

const struct command report_command = {
	.name = "report",
	.summary = "Print what a bug report needs, and nothing personal",
	.options = { config_options, device_options },
	.run = report,
};
