// SPDX-License-Identifier: GPL-2.0-only
/* Which device of the running system has a panel's pin, whatever loaded its overlay. */
#include "doctor.h"
#include "lend/pinmux.h"

void diagnose_pinmux(const char *device, const struct overlay *overlay)
{
	g_autoptr(GArray) muxed = pinmux_list();

	for (int pin = 0; pin < PIN_COUNT; pin++) {
		for (guint i = 0; i < muxed->len; i++) {
			const struct muxed_pin *held = &g_array_index(muxed, struct muxed_pin, i);

			if (held->gpio != overlay->pins[pin] || g_str_equal(held->device, device))
				continue;
			doctor_problem("%s%s holds GPIO%d, which is the %s of %s", held->device,
				       g_str_has_suffix(held->device, ".i2s") ? " (I2S sound)" : "",
				       held->gpio, pin_parameters[pin], device);
			advise_on_taken_pin(pin);
		}
	}
}
