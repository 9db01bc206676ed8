// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "controls.h"

const struct control controls[] = {
	{ "panel" },
	{ "controller" },
	{ "size" },
	{ "rotation", CONTROL_NUMBER },
	{ "colors" },
	{ "refresh_modes", CONTROL_LIST },
	{ "state" },
	{ "error" },
	{ "due_ms", CONTROL_NUMBER },
	{ "../power/runtime_status" },
	{ "console_active", CONTROL_NUMBER },
	{ "chip_status" },
	{ "user_id" },
	{ "waveform_version" },
	{ "supply_status" },
	{ "hv_status" },
	{ "ram_status" },
	{ "break_status" },

	{ "refresh_mode", CONTROL_WORD, "auto, or another of refresh_modes" },
	{ "allow_partial", CONTROL_NUMBER, "0 or 1" },
	{ "quick_bw", CONTROL_NUMBER, "0 or 1; only some screens with red have it" },
	{ "clean_after", CONTROL_NUMBER, "partials that owe a full refresh; 0 for never" },
	{ "clean_limit", CONTROL_NUMBER, "partials that force a full refresh; 0 for never" },
	{ "clean_delay_ms", CONTROL_NUMBER, "pause before an owed full refresh" },
	{ "clean_interval_s", CONTROL_NUMBER, "least time between those; 0 for none" },
	{ "gather_ms", CONTROL_NUMBER, "colour screens: quiet time before an fbdev frame" },
	{ "pace_burst", CONTROL_NUMBER, "full refreshes in a row before they are spaced out" },
	{ "pace_interval_s", CONTROL_NUMBER, "time between full refreshes after that; 0 for none" },
	{ "power_hold_ms", CONTROL_NUMBER, "drive voltage kept on within a burst, to 1800" },
	{ "maintenance_interval_s", CONTROL_NUMBER, "refresh an idle picture; 0 for never" },
	{ "../power/autosuspend_delay_ms", CONTROL_NUMBER, "idle time before deep sleep" },
	{ "dither", CONTROL_WORD, "none or ordered" },
	{ "invert", CONTROL_NUMBER, "0 or 1" },
	{ "border", CONTROL_WORD, "white, black, red, yellow or floating" },
	{ "clear_on_shutdown", CONTROL_NUMBER, "0 or 1" },
	{ "keep_picture", CONTROL_NUMBER, "0 or 1" },
	{ "console", CONTROL_NUMBER, "0 or 1" },
	{ "console_invert", CONTROL_NUMBER, "0 or 1" },
	{ "vcom_mv", CONTROL_NUMBER, "negative millivolts from the label; 0 for the default" },
	{ "gate_count", CONTROL_NUMBER, "gates to scan" },
	/* Writing a temperature selects the source `user`, so a saved source must follow it. */
	{ "temperature", CONTROL_NUMBER, "thousandths of a degree Celsius" },
	{ "temperature_source", CONTROL_WORD, "internal, external, thermal-zone or user" },
	{}
};

const char *control_name(const struct control *control)
{
	return basename(control->path);
}

const struct control *setting_find(const char *name)
{
	for (const struct control *control = controls; control->path; control++)
		if (control->accepts && g_str_equal(control_name(control), name))
			return control;
	return NULL;
}
