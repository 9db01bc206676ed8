// SPDX-License-Identifier: GPL-2.0-only
/* Which device of the running system has a panel's pin, whatever loaded its overlay. */
#include "doctor.h"
#include "files.h"

#define LIST_SIZE_LIMIT (1 << 16)

/* Only the header's controller is called "ADDRESS.gpio"; a Pi 5 has others with the same pins. */
static GString *read_pin_list(void)
{
	g_autofree char *folder = system_path("/sys/kernel/debug/pinctrl");

	g_auto(GStrv) found = list_files(folder, "*.gpio*");
	g_autofree char *path = NULL;

	if (!*found)
		return NULL;
	path = g_build_filename(*found, "pinmux-pins", NULL);
	return read_file(path, LIST_SIZE_LIMIT);
}

/*
 * A pin that a device has muxed reads "pin 18 (gpio18): device fe203000.i2s function alt0 ...".
 * Without strict pinmux, "device" is left out and the GPIO's owner precedes "function".
 */
static char *find_holder(const GString *list, int gpio)
{
	g_autofree char *pattern =
		g_strdup_printf("^pin \\d+ \\(gpio%d\\): (?:device )?(\\S+) .*\\bfunction ", gpio);

	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;

	return g_regex_match(regex, list->str, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

void diagnose_pinmux(const char *device, const struct overlay *overlay)
{
	g_autoptr(GString) list = read_pin_list();

	for (int pin = 0; list && pin < PIN_COUNT; pin++) {
		g_autofree char *holder = find_holder(list, overlay->pins[pin]);

		if (!holder || g_str_equal(holder, device))
			continue;
		doctor_problem("%s%s holds GPIO%d, which is the %s of %s", holder,
			       g_str_has_suffix(holder, ".i2s") ? " (I2S sound)" : "",
			       overlay->pins[pin], pin_parameters[pin], device);
		advise_on_taken_pin(pin);
	}
}
