// SPDX-License-Identifier: GPL-2.0-only
/* What in config.txt keeps a panel blank. */
#include <stdio.h>
#include <stdlib.h>

#include "boot/overlay-params.h"
#include "cli.h"
#include "doctor.h"
#include "files.h"

/* Overlays that take a pin of the boards we know unless a parameter moves them */
static const struct {
	const char *overlay;
	int gpio;
	const char *moved_by;
} default_pins[] = {
	{ "gpio-ir", 18, "gpio_pin" },
	{ "gpio-ir-tx", 18, "gpio_pin" },
	{ "pwm-ir-tx", 18, "gpio_pin" },
	{ "pps-gpio", 18, "gpiopin" },
	{ "pwm", 18, "pin" },
	{ "pwm-2chan", 18, "pin" },
	{ "spi1-1cs", 18, "cs0_pin" },
	{ "spi1-2cs", 18, "cs0_pin" },
	{ "spi1-2cs", 17, "cs1_pin" },
	{ "spi1-3cs", 18, "cs0_pin" },
	{ "spi1-3cs", 17, "cs1_pin" },
};

/* Lasts until the next call. */
static const char *place(const struct boot_line *at)
{
	static char *text;

	g_free(text);
	text = g_strdup_printf("%s:%d", at->path, at->line->number);
	return text;
}

/* "3,17-19", as in a gpio= line */
static bool list_has_pin(const char *list, int gpio)
{
	g_auto(GStrv) ranges = g_strsplit(list, ",", -1);

	for (char **range = ranges; *range; range++) {
		char *end;
		long first = strtol(*range, &end, 10);
		long last = *end == '-' ? strtol(end + 1, NULL, 10) : first;

		if (end != *range && gpio >= first && gpio <= last)
			return true;
	}
	return false;
}

static bool overlay_takes_pin(const struct boot_line *at, int gpio)
{
	g_autoptr(GPtrArray) parameters = config_overlay_parameters(at->config, at->line);
	const char *moved_by = NULL;

	if (config_is_ours(at->line)) {
		struct overlay other = overlay_interpret(parameters);

		for (int pin = 0; other.name && pin < PIN_COUNT; pin++)
			if (other.pins[pin] == gpio)
				return true;
		return false;
	}

	for (size_t i = 0; i < G_N_ELEMENTS(default_pins); i++)
		if (default_pins[i].gpio == gpio &&
		    g_str_equal(default_pins[i].overlay, at->line->name))
			moved_by = default_pins[i].moved_by;
	for (guint i = 0; i < parameters->len; i++) {
		g_auto(GStrv) parts = g_strsplit(parameters->pdata[i], "=", 2);

		if (!parts[1])
			continue;
		if ((g_str_has_suffix(parts[0], "pin") || g_str_has_suffix(parts[0], "gpio")) &&
		    list_has_pin(parts[1], gpio))
			return true;
		if (!g_strcmp0(parts[0], moved_by))
			moved_by = NULL;
	}
	return moved_by;
}

static void check_pins(const struct boot_line *ours, const struct overlay *overlay,
		       const struct boot_line *other)
{
	/* A clash of two panels is reported once, with the later one. */
	if (config_is_ours(other->line) && other >= ours)
		return;
	for (int pin = 0; pin < PIN_COUNT; pin++) {
		int gpio = overlay->pins[pin];

		if (gpio == NO_PIN)
			continue;
		if (other->line->kind == LINE_GPIO && list_has_pin(other->line->name, gpio))
			report_note("%s: GPIO%d, the panel's %s, is also set here", place(other),
				    gpio, pin_parameters[pin]);
		if (other->line->kind == LINE_OVERLAY && overlay_takes_pin(other, gpio)) {
			report_problem("%s: %s takes GPIO%d, which is the %s of %s (line %d)",
				       place(other), other->line->name, gpio, pin_parameters[pin],
				       overlay->name, ours->line->number);
			report_cure("Move one of them to another pin%s.", pin == PIN_PWR ?
				    ", or add no-pwr if the board has no PWR pin" : "");
		}
	}
}

/* How many chip selects an overlay such as spi0-1cs gives the bus, or -1 for any other. */
static int chip_selects_of(const struct boot_line *at, int bus)
{
	const char *name = at->line->name;

	if (at->line->kind != LINE_OVERLAY || !g_pattern_match_simple("spi?-?cs*", name) ||
	    name[3] - '0' != bus)
		return -1;
	return name[5] - '0';
}

static void check_neighbors(const struct boot_config *boot, const struct boot_line *ours,
			    const struct overlay *overlay)
{
	bool bus_ready = overlay->bus == 0;

	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *other = boot_line(boot, i);
		int chip_selects = chip_selects_of(other, overlay->bus);

		if (!other->active)
			continue;
		check_pins(ours, overlay, other);
		bus_ready |= chip_selects >= 0 && other < ours;
		if (chip_selects >= 0 && chip_selects <= overlay->chip_select) {
			report_problem("%s: %s takes away the panel's chip select", place(other),
				       other->line->name);
			report_cure("Delete that line%s.", chip_selects ? "" :
				    "; libraries such as Pimoroni's inky add it");
		}
	}
	if (!bus_ready) {
		report_problem("%s: spi%d is not set up before this line", place(ours),
			       overlay->bus);
		report_cure("Put dtoverlay=spi%d-%dcs above it.", overlay->bus,
			    overlay->chip_select + 1);
	}
}

/* Returns whether the firmware reads the line as we do. */
static bool check_spelling(const struct boot_line *at)
{
	if (at->line->length > CONFIG_LINE_LIMIT) {
		report_problem("%s: the line has %zu characters, and the firmware reads only %d",
			       place(at), at->line->length, CONFIG_LINE_LIMIT);
		report_cure("Move the last parameters to a dtparam= line below, as 'epdctl setup' does.");
	} else if (at->line->untidy) {
		report_problem("%s: the firmware does not take spaces, capitals or a comment here",
			       place(at));
		report_cure("Remove them, or run 'sudo epdctl setup' again.");
	} else if (at->config->bom && at->line->number == 1) {
		report_problem("%s: a byte-order mark precedes the line", place(at));
		report_cure("Put an empty line above it.");
	} else {
		return true;
	}
	return false;
}

static void check_panel(const struct boot_config *boot, const struct boot_line *at, GArray *found)
{
	g_autoptr(GPtrArray) parameters = config_overlay_parameters(at->config, at->line);
	struct overlay overlay = overlay_interpret(parameters);

	if (check_spelling(at) && !*overlay.mistake)
		report_ok("%s: %s on spi%d.%d", place(at), overlay.name, overlay.bus,
			  overlay.chip_select);
	if (*overlay.mistake) {
		report_problem("%s: %s", place(at), overlay.mistake);
		report_cure("Correct the line, or run 'sudo epdctl setup PANEL' again.");
	}
	if (!overlay.name)
		return;

	for (guint i = 0; i < found->len; i++) {
		const struct overlay *earlier = &g_array_index(found, struct overlay, i);

		if (earlier->bus == overlay.bus && earlier->chip_select == overlay.chip_select) {
			report_problem("%s: %s is already on this chip select", place(at),
				       earlier->name);
			report_cure("Delete one line, or give one panel another, such as spi0-1.");
			return;
		}
	}
	check_neighbors(boot, at, &overlay);
	g_array_append_val(found, overlay);
}

static bool continues_ours(const struct config_line *line)
{
	return line->overlay && config_is_ours(line->overlay) && line->parameters->len &&
	       overlay_has_parameter(line->parameters->pdata[0]);
}

static void explain_absence(const struct boot_config *boot)
{
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (config_is_ours(at->line)) {
			report_problem("%s: the line is in a [section] that this Pi skips",
				       place(at));
			report_cure("Put [all] above it, or run 'sudo epdctl setup PANEL'.");
			return;
		}
	}
	report_problem("%s has no dtoverlay=" OVERLAY_NAME " line", boot->path);
	report_cure("Run 'sudo epdctl setup PANEL' with a name from 'epdctl panels', and reboot.");
}

/* Ubuntu and others keep the overlays in a folder that config.txt names. */
static char *overlay_directory(const struct boot_config *boot)
{
	g_autofree char *directory = g_path_get_dirname(boot->path);

	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);
		g_autofree char *prefixed = NULL;

		if (!at->active || at->line->kind != LINE_OS_PREFIX || at->line->scope.other)
			continue;
		prefixed = g_strdup_printf("%s/%soverlays", directory, at->line->name);
		if (file_exists(prefixed, "README"))
			return g_steal_pointer(&prefixed);
	}
	return g_build_filename(directory, "overlays", NULL);
}

static void check_overlay_file(const struct boot_config *boot)
{
	g_autofree char *directory = overlay_directory(boot);

	if (file_exists(directory, OVERLAY_NAME ".dtbo")) {
		report_ok("the overlay is in %s", directory);
		return;
	}
	report_problem("the overlay " OVERLAY_NAME ".dtbo is missing from %s", directory);
	report_cure("Run 'sudo " PREFIX "/libexec/ssd16xx-epd/sync-overlay', and reboot.");
}

GArray *diagnose_config(const struct boot_config *boot)
{
	GArray *found = g_array_new(FALSE, FALSE, sizeof(struct overlay));
	bool any = false;

	if (!boot->path)
		return found;
	if (boot->error) {
		report_problem("%s", boot->error);
		report_cure("Put that right, and ask again.");
		return found;
	}
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (at->active && config_is_ours(at->line)) {
			check_panel(boot, at, found);
			any = true;
		} else if (at->active && continues_ours(at->line)) {
			check_spelling(at);
		}
	}
	if (!any)
		explain_absence(boot);
	check_overlay_file(boot);
	return found;
}
