// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "failure.h"

static const struct failure failures[] = {
	{
		"no-panel", "no panel answers: BUSY never rose",
		"If a maker's program has run since the boot, first try 'sudo epdctl doctor'.\n"
		"With the power off, check that the ribbon cable is seated and the right way\n"
		"round, and that the wiring named in the overlay is your board's. A Waveshare\n"
		"Rev 2.3 board is dead unless its PWR pin is connected and driven (pwr-gpio).\n"
		"A board that has no BUSY pin needs the overlay parameter no-busy."
	}, {
		"busy-stuck", "BUSY stays high",
		"Check the panel's name and version, unless it has worked under this name. Then\n"
		"check the BUSY and RST wires, the ribbon cable and the 3.3 V supply."
	}, {
		"wrong-controller", "BUSY has been high from the start",
		"Check the 3.3 V supply, the ribbon cable, and the BUSY and RST wires. If they are\n"
		"sound, it may be a look-alike with an UltraChip (UC81xx) controller, which only\n"
		"'epdctl lend' can use: compare the version on the label with 'epdctl panels'."
	}, {
		"bus", "an SPI transfer failed",
		"See the SPI controller's messages in 'sudo dmesg', and try a lower speed."
	}, {
		"interrupted", "a refresh ended too early",
		"Check the panel's name and version first: compare the label on the board with\n"
		"'epdctl panels', since V2, V3 and V4 look alike. If it has worked under this\n"
		"name, check the supply, the ribbon cable and the temperature."
	},
};

const struct failure *failure_find(const char *error)
{
	static const struct failure other = { "", "the refresh failed", "See 'sudo dmesg'." };

	for (size_t i = 0; i < G_N_ELEMENTS(failures); i++)
		if (g_str_equal(error, failures[i].error))
			return &failures[i];
	return &other;
}
