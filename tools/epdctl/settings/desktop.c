// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "child/child.h"
#include "cli.h"
#include "desktop.h"
#include "files.h"

/*
 * The rule must sort after 61-epaper-seat.rules, which users were once told to write, and before
 * logind's rules.
 */
#define RULE_PATH "/etc/udev/rules.d/62-ssd16xx-epd-%s.rules"
#define LABWC_PATH "/etc/xdg/labwc/environment.d/ssd16xx-epd-%s.env"
#define HEADING "# Written by 'epdctl desktop'.\n"
#define OTHER_CARDS "epaper/beside-"
/* A seat that no desktop uses. 72-ssd16xx-epd-seat.rules keeps logind from creating it. */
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

static void store_rules(const struct device *device, bool on)
{
	g_autofree char *path = system_path(RULE_PATH, device->name);
	GString *text = g_string_new(HEADING "SUBSYSTEM==\"drm|graphics\", ");

	g_string_append_printf(text, "KERNELS==\"%s\", DRIVERS==\"%s\", ENV{ID_SEAT}=\"%s\", %s\n",
			       device->name, DRIVER_NAME, on ? "seat0" : NO_SEAT, "GOTO=\"end\"");
	if (on)
		g_string_append_printf(text, "KERNEL==\"card[0-9]\", SYMLINK+=\"%s%s/$kernel\"\n",
				       OTHER_CARDS, device->name);
	g_string_append(text, "LABEL=\"end\"\n");
	replace_file(path, text->str, text->len);
	g_string_free(text, TRUE);
}

/*
 * wlroots uses a card without a GPU only if that card comes first, so list the panel first. wlroots
 * skips entries that it cannot open, so the desktop still starts without the panel. For the same
 * reason the list can be given twice, once with each separator that wlroots has used. The other
 * cards are listed through udev links that exist for every card but the panel's, because logind
 * revokes a card that is opened twice.
 */
static void store_card_order(const char *path, const struct device *device)
{
	g_autoptr(GString) text = g_string_new(HEADING "WLR_DRM_DEVICES=");

	for (const char *separator = ":,"; *separator; separator++) {
		g_string_append_printf(text, "%c/dev/epaper/%s-card", *separator, device->name);
		for (int card = 0; card < MAX_CARDS; card++)
			g_string_append_printf(text, "%c/dev/" OTHER_CARDS "%s/card%d", *separator,
					       device->name, card);
		g_string_append_c(text, *separator);
	}
	g_string_append_c(text, '\n');
	replace_file(path, text->str, text->len);
}

void desktop_store(const struct device *device, bool on)
{
	g_autofree char *labwc = system_path(LABWC_PATH, device->name);

	store_rules(device, on);
	if (on)
		store_card_order(labwc, device);
	else if (unlink(labwc) && errno != ENOENT)
		die(exit_code_for(errno), "cannot remove %s: %s", labwc, g_strerror(errno));
}

bool desktop_apply(void)
{
	g_autofree char *udev = system_path("/run/udev");
	const char *const reload[] = { "udevadm", "control", "--reload", NULL };
	const char *const trigger[] = {
		"udevadm", "trigger", "--settle", "--subsystem-match=drm",
		"--subsystem-match=graphics", NULL
	};

	return file_exists(udev, "control") && child_succeeds(reload) && child_succeeds(trigger);
}
