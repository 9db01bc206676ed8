// SPDX-License-Identifier: GPL-2.0-only
/* pinctrl's folder in debugfs has the function that a pin was given, and the one that it has. */
#include <stdlib.h>

#include "bus-pins.h"
#include "cli.h"
#include "files.h"

#define LIST_SIZE_LIMIT (1 << 20)

struct changed_pin {
	char *folder;
	char *group;
	char *function;
};

static void clear_changed_pin(void *data)
{
	struct changed_pin *pin = data;

	g_free(pin->folder);
	g_free(pin->group);
	g_free(pin->function);
}

static GString *read_list(const char *folder, const char *name)
{
	g_autofree char *path = g_build_filename(folder, name, NULL);

	return read_file(path, LIST_SIZE_LIMIT) ?: g_string_new(NULL);
}

/*
 * A line of the file "pins" has "function alt0 in hi", or "function a0 (spi0) in hi" on a Pi 5.
 * Other computers' lines differ, and count as unchanged.
 */
static bool has_other_function(const GString *pins, const char *number, const char *function)
{
	g_autofree char *name = g_regex_escape_string(function, -1);
	g_autofree char *pattern = g_strdup_printf(
		"^pin %s \\(.* function (?!%s in |\\S+ \\(%s\\) in ).* in (hi|lo);", number, name, name);

	return g_regex_match_simple(pattern, pins->str, G_REGEX_MULTILINE | G_REGEX_RAW, 0);
}

/* A pin that is also a GPIO's is a chip select, which its device's driver looks after. */
static void find_in(GArray *changed, const char *folder, const char *controller)
{
	g_autofree char *name = g_regex_escape_string(controller, -1);
	g_autofree char *pattern = g_strdup_printf(
		"^pin (\\d+) \\S+: (?:device %s|%s \\(GPIO UNCLAIMED\\)) function (?!gpio)(\\S+) group (\\S+)$",
		name, name);

	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
	g_autoptr(GString) given = read_list(folder, "pinmux-pins");
	g_autoptr(GString) present = read_list(folder, "pins");
	g_autoptr(GMatchInfo) match = NULL;

	for (g_regex_match(regex, given->str, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_auto(GStrv) found = g_match_info_fetch_all(match);

		if (has_other_function(present, found[1], found[2]))
			g_array_append_vals(changed, &(struct changed_pin){
				g_strdup(folder), g_strdup(found[3]), g_strdup(found[2]) }, 1);
	}
}

static GArray *find_changed(const char *device)
{
	/* The device is CONTROLLER/spi_master/spi0/spi0.0. */
	g_autofree char *link = system_path("/sys/bus/spi/devices/%s/../../..", device);
	g_autofree char *controller = realpath(link, NULL);
	g_autofree char *pinctrl = system_path("/sys/kernel/debug/pinctrl");

	g_auto(GStrv) folders = list_files(pinctrl, "*");
	GArray *changed = g_array_new(FALSE, FALSE, sizeof(struct changed_pin));

	g_array_set_clear_func(changed, clear_changed_pin);
	for (char **folder = folders; controller && *folder; folder++)
		find_in(changed, *folder, basename(controller));
	return changed;
}

char *bus_pins_changed(const char *device)
{
	g_autoptr(GArray) changed = find_changed(device);
	GString *names = g_string_new(NULL);

	for (guint i = 0; i < changed->len; i++)
		g_string_append_printf(names, "%s%s", i ? ", " : "",
				       g_array_index(changed, struct changed_pin, i).group);
	return g_string_free(names, !names->len);
}

void bus_pins_restore(const char *device)
{
	g_autoptr(GArray) changed = find_changed(device);

	for (guint i = 0; i < changed->len; i++) {
		const struct changed_pin *pin = &g_array_index(changed, struct changed_pin, i);
		g_autofree char *request = g_strjoin(" ", pin->group, pin->function, NULL);
		int error = write_text(pin->folder, "pinmux-select", request);

		if (error)
			note("%s: cannot give %s back to the SPI bus: %s; a reboot will", device,
			     pin->group, g_strerror(error));
	}
}
