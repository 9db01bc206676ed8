// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "desktop.h"
#include "files.h"

/* After the 61-epaper-seat.rules that owners were once told to write, and before logind's. */
#define RULE_PATH "/etc/udev/rules.d/62-ssd16xx-epd-%s.rules"
#define LABWC_PATH "/etc/xdg/labwc/environment.d/ssd16xx-epd-%s.env"
#define HEADING "# Written by 'epdctl desktop'.\n"
#define RULE "SUBSYSTEM==\"drm|graphics\", KERNELS==\"%s\", DRIVERS==\"%s\", ENV{ID_SEAT}=\"%s\"\n"
/* 72-ssd16xx-epd-seat.rules keeps this one from becoming a seat. */
#define NO_SEAT "seat-unused"
#define DRM_MAJOR 226
#define MAX_CARDS 6

bool desktop_may_take(const struct device *device)
{
	g_autofree char *path = system_path("/run/udev/data/c%d:%s", DRM_MAJOR,
					    basename(device->card) + strlen("card"));
	g_autofree char *record = read_text(path, NULL);

	return record && g_regex_match_simple("^G:seat$", record,
					      G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

static void store_seat(const struct device *device, const char *seat)
{
	g_autofree char *path = system_path(RULE_PATH, device->name);
	g_autofree char *rule = g_strdup_printf(HEADING RULE, device->name, DRIVER_NAME, seat);

	replace_file(path, rule, strlen(rule));
}

/*
 * wlroots gives up a card that has no GPU unless that card is its first. It passes over the
 * entries of this list that it cannot open, so the desktop starts even without the panel, and
 * the list can be given with both of the separators that its versions use.
 */
static void store_card_order(const char *path, const struct device *device)
{
	g_autoptr(GString) text = g_string_new(HEADING "WLR_DRM_DEVICES=");

	for (const char *separator = ":,"; *separator; separator++) {
		g_string_append_printf(text, "%c/dev/epaper/%s-card", *separator, device->name);
		for (int card = 0; card < MAX_CARDS; card++)
			g_string_append_printf(text, "%c/dev/dri/card%d", *separator, card);
		g_string_append_c(text, *separator);
	}
	g_string_append_c(text, '\n');
	replace_file(path, text->str, text->len);
}

void desktop_store(const struct device *device, bool on)
{
	g_autofree char *labwc = system_path(LABWC_PATH, device->name);

	store_seat(device, on ? "seat0" : NO_SEAT);
	if (on)
		store_card_order(labwc, device);
	else if (unlink(labwc) && errno != ENOENT)
		die(exit_code_for(errno), "cannot remove %s: %s", labwc, g_strerror(errno));
}

static bool succeeds(const char *const *argv)
{
	int status;

	return g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
			    &status, NULL) && !status;
}

bool desktop_apply(const struct device *device)
{
	g_autofree char *udev = system_path("/run/udev");
	g_autofree char *spi_device = g_path_get_dirname(device->controls);
	const char *const reload[] = { "udevadm", "control", "--reload", NULL };
	const char *const trigger[] = {
		"udevadm", "trigger", "--settle", "--subsystem-match=drm",
		"--subsystem-match=graphics", "--parent-match", spi_device, NULL
	};

	return file_exists(udev, "control") && succeeds(reload) && succeeds(trigger);
}
