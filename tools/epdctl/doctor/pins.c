// SPDX-License-Identifier: GPL-2.0-only
/* What else in config.txt takes a panel's pins. */
#include <stdlib.h>

#include "doctor.h"
#include "files.h"

#define I2S_FIRST_GPIO 18
#define I2S_LAST_GPIO 21
#define OVERLAY_SIZE_LIMIT (1 << 20)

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

/* For when the overlay's file cannot be read */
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

/* There are too many sound cards to list, but each overlay refers to the I2S controller's label. */
static bool is_sound_overlay(const struct boot_config *boot, const char *name)
{
	static const char *const labels[] = { "i2s", "i2s_clk_producer", "i2s_clk_consumer" };

	g_autofree char *directory = boot_overlay_directory(boot);
	g_autofree char *path = g_strdup_printf("%s/%s.dtbo", directory, name);

	g_autoptr(GString) blob = read_file(path, OVERLAY_SIZE_LIMIT);

	if (!blob || !blob->len)
		return g_regex_match_simple(SOUND_OVERLAYS, name, G_REGEX_RAW, 0);
	for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
		if (memmem(blob->str, blob->len, labels[i], strlen(labels[i]) + 1))
			return true;
	return false;
}

/* The line that leaves I2S on its usual pins, or NULL. */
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
			 (at->line->kind == LINE_OVERLAY && is_sound_overlay(boot, at->line->name)))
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

static void check_line(const struct boot_line *ours, const struct overlay *overlay,
		       const struct boot_line *other)
{
	/* A clash of two panels is reported once, with the later one. */
	if (!other->active || (config_is_ours(other->line) && other >= ours))
		return;
	for (int pin = 0; pin < PIN_COUNT; pin++) {
		int gpio = overlay->pins[pin];

		if (gpio == NO_PIN)
			continue;
		if (other->line->kind == LINE_GPIO && list_has_pin(other->line->name, gpio))
			doctor_note("%s: GPIO%d, the panel's %s, is also set here", boot_line_place(other),
				    gpio, pin_parameters[pin]);
		if (other->line->kind == LINE_OVERLAY && overlay_takes_pin(other, gpio))
			report_clash(ours, overlay, pin, other, other->line->name);
	}
}

void diagnose_pins(const struct boot_config *boot, const struct boot_line *ours,
		   const struct overlay *overlay)
{
	for (guint i = 0; i < boot->lines->len; i++)
		check_line(ours, overlay, boot_line(boot, i));
	check_i2s(boot, ours, overlay);
}
