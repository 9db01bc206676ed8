// SPDX-License-Identifier: GPL-2.0-only
/* Parses the keys that describe a panel and its surroundings. */
#include "settings.h"

/* Reads a decimal number that ends at @end, and returns what follows it. */
static const char *scan_int(const char *text, char end, s32 low, s32 high, s32 *value)
{
	unsigned int digits = 0;
	bool negative;
	s64 number = 0;

	if (!text)
		return NULL;
	negative = *text == '-';
	for (text += negative; *text >= '0' && *text <= '9' && digits < 11; text++, digits++)
		number = number * 10 + (*text - '0');
	if (negative)
		number = -number;
	if (!digits || *text != end || number < low || number > high)
		return NULL;
	*value = number;
	return text + 1;
}

bool vp_parse_int(const char *text, s32 low, s32 high, s32 *value)
{
	return scan_int(text, '\0', low, high, value);
}

int vp_parse_choice(const char *text, const char * const *names, unsigned int count)
{
	unsigned int i;

	for (i = 0; i < count; i++)
		if (!strcmp(text, names[i]))
			return i;
	return -EINVAL;
}

bool vp_parse_bool(const char *text, bool *value)
{
	static const char * const names[] = { "0", "1", "off", "on", "normal", "reversed" };
	int choice = vp_parse_choice(text, names, ARRAY_SIZE(names));

	if (choice >= 0)
		*value = choice & 1;
	return choice >= 0;
}

static int hex_digit(char c)
{
	if (c >= '0' && c <= '9')
		return c - '0';
	c |= 0x20;
	return c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

bool vp_parse_hex(const char *text, u8 *bytes, size_t count)
{
	size_t i;

	if (strlen(text) != 2 * count)
		return false;
	for (i = 0; i < count; i++) {
		int high = hex_digit(text[2 * i]), low = hex_digit(text[2 * i + 1]);

		if (high < 0 || low < 0)
			return false;
		bytes[i] = high << 4 | low;
	}
	return true;
}

static bool parse_otp(const char *text, int *choice)
{
	static const char * const names[] = { "full", "fast", "partial", "gray", "none" };
	unsigned int i;

	for (*choice = 0; ; text++) {
		size_t length = strcspn(text, ",");

		for (i = 0; i < ARRAY_SIZE(names); i++)
			if (length == strlen(names[i]) && !strncmp(text, names[i], length))
				break;
		if (i == ARRAY_SIZE(names))
			return false;
		*choice |= BIT(i);
		text += length;
		if (!*text)
			return true;
	}
}

void vp_default_config(struct vp_config *config)
{
	*config = (struct vp_config){ .seed = 1, .otp_choice = -1 };
}

int vp_config_set(struct vp_config *config, const char *key, const char *value)
{
	static const char * const initials[] = { "noise", "white", "black" };
	struct vp_panel *panel = &config->panel;
	s32 number = 0, second = 0;
	bool ok;

	if (!strcmp(key, "panel")) {
		ok = vp_find_panel(value, panel);
	} else if (!strcmp(key, "controller")) {
		panel->controller = vp_find_controller(value);
		ok = panel->controller;
	} else if (!strcmp(key, "size")) {
		ok = scan_int(scan_int(value, 'x', 1, 4096, &number), '\0', 1, 4096, &second);
		panel->width = number;
		panel->height = second;
	} else if (!strcmp(key, "colors") || !strcmp(key, "colours")) {
		number = vp_parse_choice(value, vp_color_names, ARRAY_SIZE(vp_color_names));
		ok = number >= 0;
		panel->colors = ok ? number : VP_BW;
	} else if (!strcmp(key, "offset")) {
		ok = vp_parse_int(value, 0, 4096, &number);
		panel->offset = number;
	} else if (!strcmp(key, "gates")) {
		ok = vp_parse_bool(value, &panel->gates_reversed);
	} else if (!strcmp(key, "sources")) {
		ok = vp_parse_bool(value, &panel->sources_reversed);
	} else if (!strcmp(key, "pingpong")) {
		ok = vp_parse_bool(value, &panel->pingpong);
	} else if (!strcmp(key, "narrow")) {
		ok = vp_parse_bool(value, &panel->narrow);
	} else if (!strcmp(key, "chips")) {
		ok = vp_parse_int(value, 1, 2, &number);
		panel->cascade = number == 2;
	} else if (!strcmp(key, "asleep")) {
		ok = vp_parse_bool(value, &config->asleep);
	} else if (!strcmp(key, "otp")) {
		ok = parse_otp(value, &config->otp_choice);
	} else if (!strcmp(key, "initial")) {
		number = vp_parse_choice(value, initials, ARRAY_SIZE(initials));
		ok = number >= 0;
		config->initial = ok ? number : VP_INITIAL_NOISE;
	} else if (!strcmp(key, "seed")) {
		ok = vp_parse_int(value, 0, 0x7fffffff, &number);
		config->seed = number;
	} else if (!strcmp(key, "wires")) {
		ok = vp_parse_int(value, 3, 4, &number);
		config->three_wire = number == 3;
	} else {
		return -ENOENT;
	}
	return ok ? 0 : -EINVAL;
}

const char *vp_config_finish(struct vp_config *config)
{
	struct vp_panel *panel = &config->panel;
	int otp = config->otp_choice;

	if (!panel->controller || !panel->width)
		return "needs panel=, or controller= and size=";
	if (panel->narrow_proof == VP_NARROW_OR_S0)
		panel->offset = panel->narrow ? 8 : 0;
	if (panel->cascade && (panel->controller->id != VP_SSD1683 || panel->offset ||
			       panel->width % 8 || panel->sources_reversed))
		return "two chips must be ssd1683s, from S0, with whole bytes across the glass";
	if (panel->offset + (panel->width >> panel->cascade) > panel->controller->sources)
		return "the glass is wider than the controller's sources";
	if (panel->height > panel->controller->gates)
		return "the glass is higher than the controller's gates";
	if (panel->colors != VP_BW && panel->controller->generation == 1)
		return "this controller has no colour plane";

	if (!panel->name)
		vp_guess_unlisted(panel);
	if (otp >= 0)
		vp_choose_otp(panel, otp & BIT(0), otp & BIT(1), otp & BIT(2), otp & BIT(3));
	return NULL;
}

void vp_default_environment(struct vp_environment *environment)
{
	*environment = (struct vp_environment){
		.temperature = 25000,
		.otp_range = { -128, 128 },
		.otp_time_percent = 100,
		.host_time_percent = 100,
		.analog_time_percent = 100,
		.chore_time_percent = 100,
		.write_rewinds = true,
		.vci_mv = 3300,
		.hv_ready = true,
		.connected = true,
		.user_id = "epd-virt-1",
		.waveform_version = { 0x56, 0x50, 0x00, 0x01 },
	};
}

static bool parse_stuck_bit(struct vp_environment *environment, const char *text)
{
	s32 plane = 0, x = 0, y = 0, value = 0;

	environment->stuck_bit.active = strcmp(text, "none");
	if (!environment->stuck_bit.active)
		return true;
	text = scan_int(text, ':', 24, 26, &plane);
	text = scan_int(text, ':', 0, 4096, &x);
	text = scan_int(text, ':', 0, 4096, &y);
	text = scan_int(text, '\0', 0, 1, &value);
	environment->stuck_bit.plane = plane == 26;
	environment->stuck_bit.x = x;
	environment->stuck_bit.y = y;
	environment->stuck_bit.value = value;
	return text && plane != 25;
}

/* Parses MS or MS@SEQUENCE. The sequence must include the display step, bit 2. */
static bool parse_otp_length(struct vp_environment *environment, enum vp_kind kind,
			     const char *text)
{
	struct vp_otp_length *length = &environment->otp_length[kind];
	char end = strchr(text, '@') ? '@' : '\0';

	length->sequence = VP_TIMED_SEQUENCE(kind == VP_PARTIAL);
	text = scan_int(text, end, 0, 600000, &length->ms);
	if (!text || !end)
		return text;
	return vp_parse_hex(text, &length->sequence, 1) && length->sequence & BIT(2);
}

#define FIELD(name)	offsetof(struct vp_environment, name)

static const struct {
	const char *key;
	size_t offset;
} switches[] = {
	{ "external-sensor", FIELD(external_sensor) },
	{ "hv-ready", FIELD(hv_ready) },
	{ "broken", FIELD(broken) },
	{ "reset-cuts-power", FIELD(reset_cuts_power) },
	{ "connected", FIELD(connected) },
	{ "ultrachip", FIELD(ultrachip) },
	{ "deselect-ends-read", FIELD(deselect_ends_read) },
	{ "analog-on-skipped", FIELD(analog_on_skipped) },
	{ "options-hide-otp", FIELD(options_hide_otp) },
	{ "red-lut-empty", FIELD(red_lut_empty) },
	{ "absent-sensor-zero", FIELD(absent_sensor_zero) },
	{ "reset-keeps-registers", FIELD(reset_keeps_registers) },
	{ "reset-swaps-back", FIELD(reset_swaps_back) },
	{ "sleep-loses-ram", FIELD(sleep_loses_ram) },
	{ "decrement-mirrors", FIELD(decrement_mirrors) },
	{ "write-rewinds", FIELD(write_rewinds) },
	{ "soft-reset-busy", FIELD(soft_reset_busy) },
	{ "sleep-busy-low", FIELD(sleep_busy_low) },
	{ "busy-floats-high", FIELD(busy_floats_high) },
	{ "data-floats-high", FIELD(data_floats_high) },
	{ "power-cut", FIELD(power_cut) },
	{ "bus-error", FIELD(bus_error) },
};

static const struct {
	const char *key;
	size_t offset;
	s32 low, high;
} numbers[] = {
	{ "temperature", FIELD(temperature), -128000, 127000 },
	{ "external-temperature", FIELD(external_temperature), -128000, 127000 },
	{ "otp-time-percent", FIELD(otp_time_percent), 1, 10000 },
	{ "host-time-percent", FIELD(host_time_percent), 1, 10000 },
	{ "host-extra-ms", FIELD(host_extra_ms), 0, 60000 },
	{ "analog-time-percent", FIELD(analog_time_percent), 1, 10000 },
	{ "chore-time-percent", FIELD(chore_time_percent), 1, 10000 },
	{ "reset-busy-ms", FIELD(reset_busy_ms), 0, 60000 },
	{ "reset-min-us", FIELD(reset_min_us), 0, 1000000 },
	{ "vci-mv", FIELD(vci_mv), 0, 6000 },
	{ "busy-delay-ms", FIELD(busy_delay_ms), 0, 60000 },
	{ "busy-glitch-us", FIELD(busy_glitch_us), 0, 1000000 },
	{ "brownout", FIELD(brownout_percent), 0, 99 },
};

int vp_environment_set(struct vp_environment *environment, const char *key, const char *value)
{
	static const char * const faults[] = { "normal", "stuck", "stuck-until-reset", "low" };
	static const char * const fallbacks[] = { "keep", "blank", "full" };
	void *base = environment;
	unsigned int i;
	bool ok;

	if (!strcmp(key, "external-temperature"))
		environment->external_differs = true;

	for (i = 0; i < ARRAY_SIZE(switches); i++)
		if (!strcmp(key, switches[i].key))
			return vp_parse_bool(value, base + switches[i].offset) ? 0 : -EINVAL;
	for (i = 0; i < ARRAY_SIZE(numbers); i++)
		if (!strcmp(key, numbers[i].key))
			return vp_parse_int(value, numbers[i].low, numbers[i].high,
					    base + numbers[i].offset) ? 0 : -EINVAL;

	if (!strcmp(key, "busy")) {
		int fault = vp_parse_choice(value, faults, ARRAY_SIZE(faults));

		ok = fault >= 0;
		environment->busy = ok ? fault : VP_BUSY_NORMAL;
	} else if (!strcmp(key, "otp-missing")) {
		int fallback = vp_parse_choice(value, fallbacks, ARRAY_SIZE(fallbacks));

		ok = fallback >= 0;
		environment->otp_missing = ok ? fallback : VP_MISSING_KEEP;
	} else if (!strcmp(key, "otp-range")) {
		ok = scan_int(scan_int(value, ':', -128, 128, &environment->otp_range[0]),
			      '\0', -128, 128, &environment->otp_range[1]);
	} else if (!strcmp(key, "otp-full-ms")) {
		ok = parse_otp_length(environment, VP_FULL, value);
	} else if (!strcmp(key, "otp-fast-ms")) {
		ok = parse_otp_length(environment, VP_FAST, value);
	} else if (!strcmp(key, "otp-partial-ms")) {
		ok = parse_otp_length(environment, VP_PARTIAL, value);
	} else if (!strcmp(key, "ram-stuck")) {
		ok = parse_stuck_bit(environment, value);
	} else if (!strcmp(key, "user-id")) {
		ok = vp_parse_hex(value, environment->user_id, sizeof(environment->user_id));
	} else if (!strcmp(key, "waveform-version")) {
		ok = vp_parse_hex(value, environment->waveform_version,
				  sizeof(environment->waveform_version));
	} else {
		return -ENOENT;
	}
	return ok ? 0 : -EINVAL;
}
