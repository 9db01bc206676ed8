// SPDX-License-Identifier: GPL-2.0-only
/* What else in config.txt takes a panel's pins. */
#include <stdlib.h>

#include "boot/overlay-claims.h"
#include "doctor.h"
#include "files.h"

#define I2S_FIRST_GPIO 18
#define I2S_LAST_GPIO 21
#define GPIO_COUNT 54
#define OVERLAY_SIZE_LIMIT (1 << 20)

/* For when the overlay's file cannot be read, as with a config.txt from another machine */
#define PIN_PARAMETERS "(pin|gpio|interrupt|irq|_sda|_scl)$"
#define SOUND_OVERLAYS \
	"^(hifiberry|iqaudio|allo-|justboom|audioinjector|audiosense|googlevoicehat|dionaudio|" \
	"fe-pi|max98357|adau|merus|pisound|i-sabre|wm8960|seeed-.*mic|rpi-(codeczero|digiamp|proto))" \
	"|dac|i2s|soundcard"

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

static struct overlay_claims guess_claims(const char *name, const GPtrArray *parameters)
{
	struct overlay_claims claims = {
		.i2s = g_regex_match_simple(SOUND_OVERLAYS, name, G_REGEX_RAW, 0),
	};

	for (guint i = 0; i < parameters->len; i++) {
		g_auto(GStrv) parts = g_strsplit(parameters->pdata[i], "=", 2);

		if (!parts[1] || !g_regex_match_simple(PIN_PARAMETERS, parts[0], G_REGEX_RAW, 0))
			continue;
		for (int gpio = 0; gpio < GPIO_COUNT; gpio++)
			claims.gpios |= (guint64)list_has_pin(parts[1], gpio) << gpio;
	}
	return claims;
}

static struct overlay_claims claims_of_panel(const GPtrArray *parameters)
{
	struct overlay panel = overlay_interpret(parameters);
	struct overlay_claims claims = {};

	for (int pin = 0; panel.name && pin < PIN_COUNT; pin++)
		if (panel.pins[pin] != NO_PIN)
			claims.gpios |= (guint64)1 << panel.pins[pin];
	return claims;
}

/* @at is a dtoverlay= line. */
static struct overlay_claims claims_of(const struct boot_config *boot, const struct boot_line *at)
{
	g_autofree char *directory = boot_overlay_directory(boot);
	g_autofree char *path = g_strdup_printf("%s/%s.dtbo", directory, at->line->name);

	g_autoptr(GPtrArray) parameters = config_overlay_parameters(at->config, at->line);
	g_autoptr(GString) file = read_file(path, OVERLAY_SIZE_LIMIT);
	struct overlay_claims claims;

	if (config_is_ours(at->line))
		return claims_of_panel(parameters);
	if (file && overlay_read_claims(&claims, file->str, file->len, parameters))
		return claims;
	return guess_claims(at->line->name, parameters);
}

/* The line that turns I2S on with its default pins, or NULL. */
static const struct boot_line *find_i2s(const struct boot_config *boot)
{
	const struct boot_line *found = NULL;

	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);
		enum config_switch i2s = config_line_switch(at->line, "i2s");

		if (!at->active)
			continue;
		if (at->line->kind == LINE_OVERLAY && g_str_has_prefix(at->line->name, "i2s-gpio"))
			return NULL;
		if (i2s == SWITCH_OFF)
			found = NULL;
		else if (i2s == SWITCH_ON ||
			 (at->line->kind == LINE_OVERLAY && claims_of(boot, at).i2s))
			found = at;
	}
	return found;
}

static void report_clash(const struct boot_line *ours, const struct overlay *overlay, enum pin pin,
			 const struct boot_line *other, const char *taker)
{
	doctor_problem("%s: %s takes GPIO%d, which is the %s of %s (line %d)", boot_line_place(other), taker,
		       overlay->pins[pin], pin_parameters[pin], overlay->name, ours->line->number);
	if (pin == PIN_PWR)
		doctor_cure("If the board has no PWR pin (before Rev 2.3), add no-pwr to 'sudo epdctl setup'.\n"
			    "If it has, wire PWR to another pin and add pwr-gpio=N, or do without the other.");
	else
		doctor_cure("Move one of them to another pin.");
}

static void check_i2s(const struct boot_config *boot, const struct boot_line *ours,
		      const struct overlay *overlay)
{
	const struct boot_line *at = find_i2s(boot);
	g_autofree char *taker = NULL;

	if (!at)
		return;
	taker = g_strdup_printf("I2S sound (%s)", at->line->name ?: "dtparam=i2s=on");
	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (overlay->pins[pin] >= I2S_FIRST_GPIO && overlay->pins[pin] <= I2S_LAST_GPIO)
			report_clash(ours, overlay, pin, at, taker);
	if (overlay->bus == 1) {
		doctor_problem("%s: %s takes the pins of spi1", boot_line_place(at), taker);
		doctor_cure("Move the panel to spi0.");
	}
}

static void check_gpio_line(const struct overlay *overlay, const struct boot_line *other)
{
	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (overlay->pins[pin] != NO_PIN && list_has_pin(other->line->name, overlay->pins[pin]))
			doctor_note("%s: GPIO%d, the panel's %s, is also set here",
				    boot_line_place(other), overlay->pins[pin], pin_parameters[pin]);
}

static void check_overlay(const struct boot_config *boot, const struct boot_line *ours,
			  const struct overlay *overlay, const struct boot_line *other)
{
	struct overlay_claims claims = claims_of(boot, other);

	for (int pin = 0; pin < PIN_COUNT; pin++)
		if (overlay->pins[pin] != NO_PIN && (claims.gpios >> overlay->pins[pin] & 1))
			report_clash(ours, overlay, pin, other, other->line->name);
	if (overlay->bus == 0 && (claims.chip_selects >> overlay->chip_select & 1)) {
		doctor_problem("%s: %s takes spi0.%d, which is the chip select of %s (line %d)",
			       boot_line_place(other), other->line->name, overlay->chip_select,
			       overlay->name, ours->line->number);
		doctor_cure("Wire the panel's CS to CE%d and add spi0-%d to 'sudo epdctl setup', or move the other.",
			    !overlay->chip_select, !overlay->chip_select);
	}
}

void diagnose_pins(const struct boot_config *boot, const struct boot_line *ours,
		   const struct overlay *overlay)
{
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *other = boot_line(boot, i);

		/* A clash of two panels is reported once, with the later one. */
		if (!other->active || (config_is_ours(other->line) && other >= ours))
			continue;
		if (other->line->kind == LINE_GPIO)
			check_gpio_line(overlay, other);
		if (other->line->kind == LINE_OVERLAY)
			check_overlay(boot, ours, overlay, other);
	}
	check_i2s(boot, ours, overlay);
}
