// SPDX-License-Identifier: GPL-2.0-only
/*
 * At boot a panel goes through these steps, while services and cron jobs are already starting:
 *
 * 1. The SPI controller's driver makes an SPI device of the panel's devicetree node.
 * 2. Our driver binds to that.
 * 3. udev applies the saved settings and the permissions (60-ssd16xx-epd.rules).
 * 4. systemd loads the kept picture (epdctl-keep@.service).
 *
 * A step counts as unfinished only if there is a sign that it will be taken, so that nothing
 * waits in a container or on a system without udev or systemd.
 */
#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"
#include "panel-list.h"
#include "startup.h"

/* After this uptime, and once udev is idle, assume that an unbound panel will stay unbound. */
#define STARTING_UPTIME_S 60

/* @id is a compatible or a modalias; the panel's name would follow the last @separator. */
static bool names_a_panel(const char *id, char separator)
{
	const char *name = id ? strrchr(id, separator) : NULL;

	return name && (panel_find(name + 1) || controller_find(name + 1));
}

static bool is_enabled(const char *node)
{
	g_autofree char *status = read_text(node, "status");

	return !status || g_str_has_prefix(status, "ok");
}

static int count_panel_nodes(const char *parent)
{
	bool is_bus = g_str_has_prefix(basename(parent), "spi") && is_enabled(parent);
	DIR *directory = opendir(parent);
	struct dirent *entry;
	int count = 0;

	if (!directory)
		return 0;
	while ((entry = readdir(directory))) {
		g_autofree char *compatible = NULL;
		g_autofree char *node = NULL;

		if (entry->d_type != DT_DIR || entry->d_name[0] == '.')
			continue;
		node = g_build_filename(parent, entry->d_name, NULL);
		compatible = is_bus && is_enabled(node) ? read_text(node, "compatible") : NULL;
		count += names_a_panel(compatible, ',') ? 1 : count_panel_nodes(node);
	}
	closedir(directory);
	return count;
}

static int panels_in_devicetree(void)
{
	g_autofree char *tree = system_path("/sys/firmware/devicetree/base");
	static int count = -1;

	if (count < 0)
		count = count_panel_nodes(tree);
	return count;
}

/* The link to the driver appears before the probe, and the controls after it. */
static bool is_probing(const char *driver)
{
	g_auto(GStrv) paths = list_files(driver, "spi*");

	for (char **path = paths; *path; path++)
		if (!file_exists(*path, "epaper"))
			return true;
	return false;
}

static bool system_is_starting(void)
{
	g_autofree char *root = system_path("/");
	g_autofree char *uptime = read_text(root, "proc/uptime");

	return !uptime || atol(uptime) < STARTING_UPTIME_S || file_exists(root, "run/udev/queue");
}

static bool has_unbound_panel(void)
{
	g_autofree char *bus = system_path("/sys/bus/spi/devices");

	g_auto(GStrv) paths = list_files(bus, "spi*");
	int devices = 0;

	for (char **path = paths; *path; path++) {
		g_autofree char *alias = read_text(*path, "modalias");

		if (!names_a_panel(alias, ':'))
			continue;
		devices++;
		if (!file_exists(*path, "driver"))
			return true;
	}
	return devices < panels_in_devicetree();
}

bool startup_awaits_driver(const char *driver)
{
	/*
	 * Check in the order of the steps above, so that a panel that moves on meanwhile is still
	 * seen by the second check.
	 */
	return (system_is_starting() && has_unbound_panel()) || is_probing(driver);
}

const char *startup_unfinished(const char *name, const char *controls, const char *node)
{
	g_autofree char *run = system_path("/run");
	g_autofree char *loaded = g_strdup_printf("epdctl-%s.loaded", name);
	g_autofree char *keeps_picture = NULL;
	struct stat directory;
	bool rules_have_run;

	if (stat(controls, &directory))
		return "the driver is still starting";

	/* The last thing that our udev rule does is to give this directory to group video. */
	rules_have_run = directory.st_gid != 0;
	if (file_exists(run, "udev/queue") && (!rules_have_run || access(node, R_OK | W_OK)))
		return "udev has not applied the saved settings";

	keeps_picture = read_text(controls, "keep_picture");
	if (rules_have_run && file_exists(run, "systemd/system") && !file_exists(run, loaded) &&
	    !g_strcmp0(keeps_picture, "1"))
		return "systemd has not loaded the kept picture";
	return NULL;
}
