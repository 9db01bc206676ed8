// SPDX-License-Identifier: GPL-2.0-only
/*
 * Variations: behaviour of a healthy panel that no datasheet or vendor driver settles, with the
 * plausible values for each. docs/contributing/virtual-panel.md gives the reasons.
 */
#include "chip.h"

static bool has_otp(const struct vp_panel *panel)
{
	return panel->otp.full_ms;
}

static bool has_otp_extras(const struct vp_panel *panel)
{
	return panel->otp.fast_ms || panel->otp.partial_ms || panel->otp.gray_ms;
}

static bool has_bw_full(const struct vp_panel *panel)
{
	return has_otp(panel) && panel->colors == VP_BW;
}

static bool has_color_full(const struct vp_panel *panel)
{
	return has_otp(panel) && panel->colors != VP_BW;
}

static bool has_bw_fast(const struct vp_panel *panel)
{
	return panel->otp.fast_ms && panel->colors == VP_BW;
}

static bool has_bw_partial(const struct vp_panel *panel)
{
	return panel->otp.partial_ms && panel->colors == VP_BW;
}

static bool is_generation1(const struct vp_panel *panel)
{
	return panel->controller->generation == 1;
}

static bool has_two_planes(const struct vp_panel *panel)
{
	return !is_generation1(panel);
}

static bool may_be_narrow(const struct vp_panel *panel)
{
	const struct vp_controller *controller = panel->controller;

	if (controller->id != VP_SSD1680 && controller->id != VP_SSD1685)
		return false;
	if (panel->narrow_proof != VP_NARROW_UNKNOWN)
		return panel->narrow_proof == VP_NARROW_OR_S0;
	return panel->offset >= 8 && panel->offset + panel->width <= controller->sources - 8;
}

/*
 * A vendor's driver that leaves command 22 at its default may have no sensor, and so refresh at
 * 127.9 C. The OTP of such a panel cannot be limited to a range of temperatures.
 */
static bool may_have_limits(const struct vp_panel *panel)
{
	return has_otp(panel) && !panel->otp.full_in_mode2;
}

static bool may_lack_red_lut(const struct vp_panel *panel)
{
	return has_otp(panel) && panel->colors == VP_BW && vp_like_ssd1683(panel->controller);
}

static bool can_sense(const struct vp_panel *panel)
{
	return panel->controller->id != VP_IL3895;
}

static bool is_ssd1677(const struct vp_panel *panel)
{
	return panel->controller->id == VP_SSD1677;
}

static bool is_ssd1685(const struct vp_panel *panel)
{
	return panel->controller->id == VP_SSD1685;
}

static bool is_not_ssd1683(const struct vp_panel *panel)
{
	return panel->controller->id != VP_SSD1683;
}

static const struct {
	const char *key, *values;
	/* NULL for every panel. */
	bool (*applies)(const struct vp_panel *panel);
	bool fixed;
} variations[] = {
	{ "pingpong", "off on", has_two_planes, true },
	{ "narrow", "0 1", may_be_narrow, true },
	{ "asleep", "0 1", NULL, true },
	{ "otp-missing", "keep blank full", has_otp },
	{ "otp-range", "-128:128 -20:60", may_have_limits },
	{ "options-hide-otp", "0 1", has_otp },
	{ "red-lut-empty", "0 1", may_lack_red_lut },
	{ "absent-sensor-zero", "0 1", can_sense },
	{ "otp-time-percent", "60 100 800", has_otp },
	/* 0 for the catalogue's time, then the shortest and longest such times in measured.csv. */
	{ "otp-full-ms", "0 1585 6320", has_bw_full },
	{ "otp-full-ms", "0 13608 26130", has_color_full },
	{ "otp-fast-ms", "0 1140 2184", has_bw_fast },
	{ "otp-partial-ms", "0 308 1050", has_bw_partial },
	{ "host-time-percent", "85 100 115" },
	{ "host-extra-ms", "0 40" },
	{ "analog-time-percent", "50 100 200" },
	{ "analog-on-skipped", "0 1", has_two_planes },
	{ "chore-time-percent", "10 100 400" },
	{ "busy-delay-ms", "0 1" },
	{ "reset-busy-ms", "0 9" },
	{ "reset-min-us", "0 1000" },
	{ "reset-cuts-power", "0 1" },
	{ "reset-keeps-registers", "0 1" },
	{ "reset-swaps-back", "0 1" },
	{ "sleep-loses-ram", "0 1", is_ssd1685 },
	{ "decrement-mirrors", "0 1", is_not_ssd1683 },
	{ "write-rewinds", "0 1", is_ssd1677 },
	{ "soft-reset-busy", "0 1", is_generation1 },
	{ "sleep-busy-low", "0 1", is_generation1 },
	{ "busy-floats-high", "0 1" },
	{ "data-floats-high", "0 1" },
	{ "deselect-ends-read", "0 1" },
};

/* Lists the OTP's waveforms in the syntax of the otp= key. */
const char *vp_list_otp(const struct vp_otp *otp, char list[VP_OTP_LIST_MAX])
{
	snprintf(list, VP_OTP_LIST_MAX, "%s%s%s%s", otp->full_ms ? "full" : "none",
		 otp->fast_ms ? ",fast" : "", otp->partial_ms ? ",partial" : "",
		 otp->gray_ms ? ",gray" : "");
	return list;
}

void vp_each_variation(const struct vp_panel *panel,
		       void (*show)(void *context, const char *key, bool fixed, const char *values),
		       void *context)
{
	char list[VP_OTP_LIST_MAX], values[VP_OTP_LIST_MAX + sizeof(" full")];
	unsigned int i;

	/*
	 * Some batches may have only the full waveform. And a panel whose vendor sends a LUT may
	 * still have a full waveform in its OTP.
	 */
	if (has_otp_extras(panel) || !has_otp(panel)) {
		snprintf(values, sizeof(values), "%s full", vp_list_otp(&panel->otp, list));
		show(context, "otp", true, values);
	}
	for (i = 0; i < ARRAY_SIZE(variations); i++)
		if (!variations[i].applies || variations[i].applies(panel))
			show(context, variations[i].key, variations[i].fixed, variations[i].values);
}
