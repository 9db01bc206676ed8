// SPDX-License-Identifier: GPL-2.0-only
/* What else in config.txt takes a panel's pins, chip select or bus. */
#include <stdlib.h>

#include "doctor.h"

struct wiring {
	const struct boot_tree *tree;
	const struct boot_line *ours;
	const struct overlay *overlay;
	const struct fdt_node *bus;
};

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

void diagnose_gpio_line(const struct boot_line *at, const struct overlay *overlay)
{
	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (overlay->pins[pin] != NO_PIN && list_has_pin(at->line->name, overlay->pins[pin]))
			doctor_note("%s: GPIO%d, the panel's %s, is also set here",
				    boot_line_place(at), overlay->pins[pin], pin_parameters[pin]);
}

static bool has_gpio(guint64 gpios, int gpio)
{
	return gpio != NO_PIN && gpios >> gpio & 1;
}

static guint64 gpios_of(const struct boot_tree *tree, const struct fdt_node *device)
{
	guint64 gpios = 0;

	for (guint i = 0; i < tree->claims->len; i++) {
		const struct claim *claim = &boot_claim(tree, i)->claim;

		if (claim->kind == CLAIM_GPIO && claim->device == device)
			gpios |= (guint64)1 << claim->number;
	}
	return gpios;
}

/*
 * Any other pin of the bus was assigned by a line in config.txt, and a clash on it is reported
 * against that line.
 */
static bool is_usual_bus_pin(const struct overlay *overlay, int gpio)
{
	return (overlay->bus == 0 && gpio >= 7 && gpio <= 11) ||
	       (overlay->bus == 1 && gpio >= 18 - overlay->chip_select && gpio <= 21);
}

char *wiring_mistake(const struct boot_tree *tree, const struct overlay *overlay)
{
	const struct fdt_node *bus = claims_find_bus(tree->root, overlay->bus);

	if (!bus)
		return g_strdup_printf("this Raspberry Pi has no spi%d", overlay->bus);
	for (int pin = 0; pin < PIN_COUNT; pin++) {
		int gpio = overlay->pins[pin];

		if (is_usual_bus_pin(overlay, gpio) && has_gpio(gpios_of(tree, bus), gpio))
			return g_strdup_printf("GPIO%d belongs to spi%d; choose another %s%s", gpio,
					       overlay->bus, pin_parameters[pin],
					       pin == PIN_PWR ? ", or no-pwr" :
					       gpio == 9 ? ", or add dtoverlay=spi0-1cs,no_miso" : "");
	}
	return NULL;
}

void advise_on_taken_pin(enum pin pin)
{
	if (pin == PIN_PWR)
		doctor_cure("If the board has no PWR pin (before Rev 2.3), add no-pwr to 'sudo epdctl setup'.\n"
			    "If it has, wire PWR to another pin and add pwr-gpio=N, or do without the other.");
	else
		doctor_cure("Move one of them to another pin.");
}

/* "config.txt:3: I2S sound (hifiberry-dac)" */
static char *describe(const struct wiring *wiring, const struct boot_claim *entry)
{
	const char *place = boot_line_place(entry->at ?: wiring->ours);

	if (entry->at && g_str_has_prefix(entry->claim.device->name, "i2s"))
		return g_strdup_printf("%s: I2S sound (%s)", place, entry->cause);
	if (!entry->at)
		return g_strdup_printf("%s: the board's own %s", place, entry->claim.device->name);
	return g_strdup_printf("%s: %s", place, entry->cause);
}

static void report_bus_pins(const struct wiring *wiring, const char *taker, guint64 gpios)
{
	g_autoptr(GString) list = g_string_new(NULL);
	const struct overlay *overlay = wiring->overlay;

	for (int gpio = 0; gpio < GPIO_LIMIT; gpio++)
		if (has_gpio(gpios, gpio))
			g_string_append_printf(list, "%sGPIO%d", list->len ? ", " : "", gpio);
	doctor_problem("%s takes %s from spi%d, which is the bus of %s (line %d)", taker, list->str,
		       overlay->bus, overlay->name, wiring->ours->line->number);
	if (overlay->bus == 0 && overlay->chip_select == 0 && !(gpios & ~(1 << 7 | 1 << 9)))
		doctor_cure("Add dtoverlay=spi0-1cs,no_miso, which frees GPIO7 and GPIO9.");
	else
		doctor_cure("Move the other to other pins, or the panel to another bus.");
}

static bool same_cause(const struct boot_claim *a, const struct boot_claim *b)
{
	return a->claim.kind == b->claim.kind && a->at == b->at && a->cause == b->cause;
}

/*
 * Reports together all the GPIO clashes that have the same cause as @first. Does nothing unless
 * @first is the earliest claim with that cause, so that each cause is reported once.
 */
static void check_gpios(const struct wiring *wiring, const struct boot_claim *first)
{
	g_autofree char *taker = NULL;
	const struct overlay *overlay = wiring->overlay;
	const struct boot_claim *culprit = NULL;
	guint64 bus = gpios_of(wiring->tree, wiring->bus);
	guint64 panel = 0, taken = 0, from_bus = 0;

	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (overlay->pins[pin] != NO_PIN)
			panel |= (guint64)1 << overlay->pins[pin];
	for (guint i = 0; i < wiring->tree->claims->len; i++) {
		const struct boot_claim *entry = boot_claim(wiring->tree, i);
		guint64 bit = (guint64)1 << entry->claim.number;

		if (!same_cause(entry, first))
			continue;
		if (entry < first)
			return;
		taken |= bit & panel;
		from_bus |= entry->claim.device == wiring->bus ? 0 : bit & bus;
		if (!culprit && (taken || from_bus))
			culprit = entry;
	}
	if (!culprit)
		return;
	taker = describe(wiring, culprit);
	for (int pin = 0; pin < PIN_COUNT; pin++) {
		if (!has_gpio(taken, overlay->pins[pin]))
			continue;
		doctor_problem("%s takes GPIO%d, which is the %s of %s (line %d)", taker,
			       overlay->pins[pin], pin_parameters[pin], overlay->name,
			       wiring->ours->line->number);
		advise_on_taken_pin(pin);
	}
	if (from_bus)
		report_bus_pins(wiring, taker, from_bus);
}

static void check_bus(const struct wiring *wiring, const struct boot_claim *entry)
{
	const struct overlay *overlay = wiring->overlay;
	const struct claim *claim = &entry->claim;
	g_autofree char *taker = describe(wiring, entry);
	guint32 chip_select = overlay->chip_select;

	if (claim->kind == CLAIM_CHIP_SELECT && claim->device->parent == wiring->bus &&
	    claim->number == chip_select) {
		doctor_problem("%s takes spi%d.%d, which is the chip select of %s (line %d)", taker,
			       overlay->bus, chip_select, overlay->name, wiring->ours->line->number);
		doctor_cure("Wire the panel's CS to CE%d and add spi%d-%d to 'sudo epdctl setup', or move the other.",
			    !chip_select, overlay->bus, !chip_select);
	} else if (claim->kind == CLAIM_BUS_SIZE && claim->device == wiring->bus &&
		   claim->number <= chip_select) {
		doctor_problem("%s takes away the panel's chip select", taker);
		doctor_cure("Delete that line%s.", claim->number ? "" :
			    "; libraries such as Pimoroni's inky add it");
	} else if (claim->kind == CLAIM_BUS_OFF && claim->device == wiring->bus) {
		doctor_problem("%s turns the panel's SPI bus off again", taker);
		doctor_cure("Delete it, or move it above the panel's line.");
	}
}

void diagnose_pins(const struct boot_tree *tree, const struct boot_line *ours,
		   const struct overlay *overlay)
{
	const struct wiring wiring = {
		tree, ours, overlay, claims_find_bus(tree->root, overlay->bus),
	};
	g_autofree char *mistake = wiring_mistake(tree, overlay);

	if (mistake) {
		doctor_problem("%s: %s", boot_line_place(ours), mistake);
		doctor_cure("Correct the line, or run 'sudo epdctl setup PANEL' again.");
		return;
	}
	if (g_ptr_array_find(tree->early_panels, ours, NULL)) {
		doctor_problem("%s: spi%d is not set up with chip select %d before this line",
			       boot_line_place(ours), overlay->bus, overlay->chip_select);
		doctor_cure("Put dtoverlay=spi%d-%dcs above it.", overlay->bus,
			    overlay->chip_select + 1);
	}
	for (guint i = 0; i < tree->claims->len; i++) {
		const struct boot_claim *entry = boot_claim(tree, i);

		/* A clash of two panels is reported once, with the later one. */
		if (entry->at && entry->at >= ours && config_is_ours(entry->at->line))
			continue;
		if (entry->claim.kind == CLAIM_GPIO)
			check_gpios(&wiring, entry);
		else
			check_bus(&wiring, entry);
	}
}
