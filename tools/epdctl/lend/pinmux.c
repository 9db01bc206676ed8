// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>

#include "files.h"
#include "pinmux.h"

/*
 * In "pinmux-pins": "pin 10 (gpio10): fe204000.spi (GPIO UNCLAIMED) function alt0 group gpio10".
 * Strict pinmux puts "device" before the device's name, and leaves out the GPIO's owner.
 */
#define GIVEN_LINE "^pin \\d+ \\(gpio(\\d+)\\): (?:device )?(\\S+) .*\\bfunction (\\S+)"
/*
 * In "pins": "pin 10 (gpio10) 0:? function alt0 in lo; irq 0 (none)". A Pi 5 has two names
 * for the function, as in "alt0 (spi0)", and its devicetree may use either.
 */
#define PRESENT_LINE "^pin \\d+ \\(gpio%d\\) .*\\bfunction (\\S+) (?:\\((\\S+)\\) )?in (?:hi|lo);"

/*
 * Only the header's GPIO controller is called "ADDRESS.gpio". A Pi 5 has other controllers with the
 * same pin names.
 */
static char *find_folder(void)
{
	g_autofree char *pinctrl = system_path("/sys/kernel/debug/pinctrl");

	g_auto(GStrv) found = list_files(pinctrl, "*.gpio*");

	return g_strdup(*found);
}

static GMatchInfo *match_lines(const char *pattern, const char *text)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
	GMatchInfo *match;

	g_regex_match(regex, text ?: "", 0, &match);
	return match;
}

/* Interned, or NULL if that part of the pattern matched nothing */
static const char *field(const GMatchInfo *match, int number)
{
	g_autofree char *text = g_match_info_fetch(match, number);

	return text && *text ? g_intern_string(text) : NULL;
}

static void find_present_function(struct muxed_pin *pin, const char *list)
{
	g_autofree char *pattern = g_strdup_printf(PRESENT_LINE, pin->gpio);

	g_autoptr(GMatchInfo) match = match_lines(pattern, list);

	if (g_match_info_matches(match) && pin->function != field(match, 1) &&
	    pin->function != field(match, 2))
		pin->present = field(match, 1);
}

GArray *pinmux_list(void)
{
	g_autofree char *folder = find_folder();
	g_autofree char *given = folder ? read_text(folder, "pinmux-pins") : NULL;
	g_autofree char *present = folder ? read_text(folder, "pins") : NULL;
	GArray *pins = g_array_new(FALSE, FALSE, sizeof(struct muxed_pin));

	g_autoptr(GMatchInfo) match = match_lines(GIVEN_LINE, given);

	for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
		struct muxed_pin pin = {
			.gpio = atoi(field(match, 1)),
			.device = field(match, 2),
			.function = field(match, 3),
		};

		find_present_function(&pin, present);
		g_array_append_val(pins, pin);
	}
	return pins;
}

int pinmux_gpio_chip(void)
{
	g_autofree char *folder = find_folder();
	/* The folder's name is the controller's, then a hyphen and its driver's. */
	const char *name = folder ? g_strdelimit(basename(folder), "-", '\0') : "";
	g_autofree char *controller = system_path("/sys/bus/platform/devices/%s", name);

	g_auto(GStrv) chips = list_files(controller, "gpiochip*");

	return *chips ? atoi(basename(*chips) + strlen("gpiochip")) : -1;
}

int pinmux_restore(const struct muxed_pin *pin)
{
	g_autofree char *request = g_strdup_printf("gpio%d %s", pin->gpio, pin->function);
	g_autofree char *folder = find_folder();

	return folder ? write_text(folder, "pinmux-select", request) : ENOENT;
}
