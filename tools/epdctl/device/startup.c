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
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"
#include "panel-list.h"
#include "startup.h"

/* @id is a compatible or a modalias, whose last part follows @separator. */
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
static bool is_probing(const char *spi_device)
{
	g_autofree char *driver = system_path("/sys/bus/spi/drivers/" DRIVER_NAME);

	return file_exists(driver, basename(spi_device)) && !file_exists(spi_device, "epaper");
}

bool startup_awaits_driver(void)
{
	g_autofree char *bus = system_path("/sys/bus/spi/devices");

	g_auto(GStrv) paths = list_files(bus, "spi*");
	int devices = 0;

	for (char **path = paths; *path; path++) {
		g_autofree char *alias = read_text(*path, "modalias");

		if (!names_a_panel(alias, ':'))
			continue;
		devices++;
		if (!file_exists(*path, "driver") || is_probing(*path))
			return true;
	}
	return devices < panels_in_devicetree();
}

const char *startup_unfinished(const struct device *device)
{
	g_autofree char *run = system_path("/run");
	g_autofree char *loaded = g_strdup_printf("epdctl-%s.loaded", device->name);
	struct stat controls;
	bool rules_have_run;

	if (stat(device->controls, &controls))
		return "the driver is still starting";

	/* The last thing that our udev rule does is to give this directory to group video. */
	rules_have_run = controls.st_gid != 0;
	if (file_exists(run, "udev/queue") &&
	    (!rules_have_run || access(device->node, R_OK | W_OK)))
		return "udev has not applied the saved settings";

	if (rules_have_run && file_exists(run, "systemd/system") && !file_exists(run, loaded) &&
	    device_reads(device, "keep_picture", "1"))
		return "systemd has not loaded the kept picture";
	return NULL;
}
