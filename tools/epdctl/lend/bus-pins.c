// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>

#include "bus-pins.h"
#include "cli.h"
#include "files.h"
#include "pinmux.h"
#include "pins.h"

#define DEVICES "/sys/bus/spi/devices/"
/* Longer than any pause in the commands that the driver sends for one refresh */
#define QUIET_US (400 * G_TIME_SPAN_MILLISECOND)
#define QUIET_TRIES 10

struct changed_pin {
	struct muxed_pin mux;
	/* The label of whatever has requested it as a GPIO, or NULL */
	const char *holder;
	/* For a chip select, the name of its SPI device; "" for a clock or data pin */
	char selects[32];
};

#define changed_pin_at(array, i) (&g_array_index(array, struct changed_pin, i))

static GArray *find_changed(const char *device)
{
	/* The device is CONTROLLER/spi_master/spi0/spi0.0. */
	g_autofree char *link = system_path(DEVICES "%s/../../..", device);
	g_autofree char *controller = realpath(link, NULL);
	GArray *changed = g_array_new(FALSE, FALSE, sizeof(struct changed_pin));
	int chip = pinmux_gpio_chip();

	g_autoptr(GArray) muxed = pinmux_list();

	for (guint i = 0; controller && chip >= 0 && i < muxed->len; i++) {
		struct changed_pin pin = { g_array_index(muxed, struct muxed_pin, i) };
		int bus, select;

		if (!pin.mux.present || !g_str_equal(pin.mux.device, basename(controller)))
			continue;
		pin.holder = pins_holder(chip, pin.mux.gpio);
		if (pin.holder && sscanf(pin.holder, "spi%d CS%d", &bus, &select) == 2)
			snprintf(pin.selects, sizeof(pin.selects), "spi%d.%d", bus, select);
		/*
		 * On a Pi 5 the chip selects' function is not "gpio_out"; leave them to their
		 * drivers.
		 */
		if (*pin.selects ? !g_str_equal(pin.mux.function, "gpio_out") :
				   g_str_has_prefix(pin.mux.function, "gpio"))
			continue;
		g_array_append_val(changed, pin);
	}
	return changed;
}

char *bus_pins_describe_lost(const char *device, char **cure)
{
	g_autoptr(GArray) changed = find_changed(device);
	g_autoptr(GString) names = g_string_new(NULL);
	const struct changed_pin *held = NULL;

	for (guint i = 0; i < changed->len; i++) {
		const struct changed_pin *pin = changed_pin_at(changed, i);

		if (*pin->selects)
			continue;
		g_string_append_printf(names, "%sGPIO%d", names->len ? ", " : "", pin->mux.gpio);
		if (pin->holder)
			held = pin;
	}
	if (!names->len)
		return NULL;
	*cure = held ? g_strdup_printf("Stop the one that still holds GPIO%d, as '%s'. Then run 'sudo epdctl lend --end'.",
				       held->mux.gpio, held->holder) :
		       g_strdup("Run 'sudo epdctl lend --end', or reboot. Start that program with 'epdctl lend'.");
	return g_strdup_printf("a program has taken %s away from the SPI bus of %s", names->str,
			       device);
}

static bool has_our_driver(const char *device)
{
	g_autofree char *folder = system_path(DEVICES "%s", device);

	return file_exists(folder, "epaper");
}

/*
 * Waits for a pause in the driver's SPI traffic. If the pins were restored in the middle of a
 * refresh's commands, the panel would receive only the last ones and show a wrong picture.
 */
static void wait_for_quiet(const char *device)
{
	g_autofree char *folder = system_path(DEVICES "%s/statistics", device);

	for (int tries = QUIET_TRIES; tries--;) {
		g_autofree char *before = read_text(folder, "messages");
		g_autofree char *after = NULL;

		g_usleep(QUIET_US);
		after = read_text(folder, "messages");
		if (!g_strcmp0(before, after))
			return;
	}
}

/* Whether a program has changed a clock or data pin and no longer holds it */
static bool any_is_abandoned(const GArray *changed)
{
	for (guint i = 0; i < changed->len; i++)
		if (!changed_pin_at(changed, i)->holder)
			return true;
	return false;
}

static bool may_restore(const GArray *changed, const struct changed_pin *pin, const char *device)
{
	if (!*pin->selects)
		return !pin->holder;
	/*
	 * Our driver restores its own chip select. It must see the change, to know that the picture
	 * on the glass may be wrong.
	 */
	if (has_our_driver(pin->selects))
		return false;
	/* If only a spare chip select has become an input, it may have a button wired to it. */
	return g_str_equal(pin->selects, device) || !g_str_equal(pin->mux.present, "gpio_in") ||
	       any_is_abandoned(changed);
}

bool bus_pins_restore(const char *device)
{
	g_autoptr(GArray) changed = find_changed(device);
	bool restored = false;

	if (any_is_abandoned(changed) && has_our_driver(device))
		wait_for_quiet(device);
	for (guint i = 0; i < changed->len; i++) {
		const struct changed_pin *pin = changed_pin_at(changed, i);
		int error;

		if (!may_restore(changed, pin, device))
			continue;
		error = pinmux_restore(&pin->mux);
		if (error)
			note("%s: cannot give GPIO%d back to the SPI bus: %s; a reboot will", device,
			     pin->mux.gpio, g_strerror(error));
		restored |= !error;
	}
	return restored;
}
