// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "controls.h"

#define HOUR_S 3600
#define DAY_S (24 * HOUR_S)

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

	{ "refresh_mode", CONTROL_WORD, "How to refresh when a program does not say",
	  .words = "auto partial full fast gray" },
	{ "allow_partial", CONTROL_SWITCH, "Make small changes without a flash" },
	{ "quick_bw", CONTROL_SWITCH, "On some red screens, change black without a flash" },
	{ "clean_after", CONTROL_NUMBER_OR_OFF, "Changes before a cleaning flash in a pause",
	  .max = 10000, .implies = { "cleaning", "count" } },
	{ "clean_limit", CONTROL_NUMBER_OR_OFF, "Changes before one without a pause",
	  .max = 10000, .implies = { "cleaning", "count" } },
	{ "cleaning", CONTROL_WORD, "Clean as ghosting builds up, or by those two counts",
	  .words = "auto count" },
	{ "clean_delay_ms", CONTROL_NUMBER, "The pause that a cleaning flash waits for",
	  .max = HOUR_S * 1000 },
	{ "clean_interval_s", CONTROL_NUMBER_OR_OFF, "Least time between cleaning flashes",
	  .max = DAY_S },
	{ "gather_ms", CONTROL_NUMBER, "On colour screens, wait for more drawing on /dev/fb",
	  .max = 60000 },
	{ "pace_burst", CONTROL_NUMBER, "Flashes in a row before they are spaced out",
	  .min = 1, .max = 1000 },
	{ "pace_interval_s", CONTROL_NUMBER_OR_OFF, "Time between flashes after that",
	  .max = DAY_S },
	{ "power_hold_ms", CONTROL_NUMBER, "Keep the voltage on for the next quick change",
	  .max = 1800 },
	{ "maintenance_interval_s", CONTROL_NUMBER_OR_OFF, "Renew an unchanged picture this often",
	  .max = 30 * DAY_S },
	{ "../power/autosuspend_delay_ms", CONTROL_NUMBER, "Idle time before deep sleep" },
	{ "dither", CONTROL_WORD, "How other programs' greys and colours are shown",
	  .words = "auto none ordered" },
	{ "invert", CONTROL_SWITCH, "Swap black and white" },
	{ "border", CONTROL_WORD, "The strip around the picture",
	  .words = "white black red yellow floating" },
	{ "clear_on_shutdown", CONTROL_SWITCH, "Make the screen white at power-off" },
	{ "keep_picture", CONTROL_SWITCH, "Remember the picture, to avoid a flash after boot" },
	{ "console", CONTROL_SWITCH, "Let the text console draw on the screen" },
	{ "console_invert", CONTROL_SWITCH, "Show the console as dark text on white" },
	{ "vcom_mv", CONTROL_NUMBER_OR_OFF, "The label's VCOM, as in -1500; 0 for the default",
	  .driver_decides = true },
	{ "gate_count", CONTROL_NUMBER, "Rows to scan; on old chips more give a stronger refresh",
	  .driver_decides = true },
	{ "temperature", CONTROL_TEMPERATURE, "Temperature to refresh for, in place of a sensor's",
	  .driver_decides = true, .implies = { "temperature_source", "user" } },
	{ "temperature_source", CONTROL_WORD, "Which thermometer to use",
	  .words = "internal external thermal-zone user", .driver_decides = true },
	{}
};

const char *control_name(const struct control *control)
{
	return basename(control->path);
}

const struct control *setting_next(const struct control *control)
{
	for (control = control ? control + 1 : controls; control->path; control++)
		if (control->meaning)
			return control;
	return NULL;
}

const struct control *setting_find(const char *name)
{
	for_each_setting(control)
		if (g_str_equal(control_name(control), name))
			return control;
	return NULL;
}
