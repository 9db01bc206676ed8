// SPDX-License-Identifier: GPL-2.0-only
#include "hint.h"

static const struct failure hints[] = {
	{
		"slow", "a refresh took much longer than this panel's should",
		"That is normal in the cold. In a warm room, compare the name and version on the\n"
		"screen's label with 'epdctl panels'."
	}, {
		"no-partial", "the screen flashes even when asked for a partial refresh",
		"This batch has none. Run 'sudo epdctl set --save allow_partial=0'."
	}, {
		"no-busy", "with no BUSY wire, faults cannot be seen",
		"The driver waits a fixed time, and reports success even if no screen is there."
	}, {
		"gave-up", "the driver has stopped trying, to spare the screen",
		"Once the fault is mended, draw again or run 'epdctl refresh'."
	}, {
		"frozen", "the picture was put away for a power-off that did not come",
		"Run 'sudo epdctl keep load'."
	},
};

const struct failure *hint_find(const struct device *device)
{
	g_autofree char *hint = device_try_read(device, "hint");

	for (size_t i = 0; i < G_N_ELEMENTS(hints); i++)
		if (!g_strcmp0(hint, hints[i].error))
			return &hints[i];
	return NULL;
}
