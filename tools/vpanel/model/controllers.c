// SPDX-License-Identifier: GPL-2.0-only
/*
 * The controllers, from their datasheets. The IL3897's datasheet is used for the SSD1675A, and the
 * SSD1683's for the SSD1685, whose size comes from GxEPD2. The analog supply's times are from
 * measured.csv, which has none for the SSD1619A.
 */
#include "catalog.h"

const struct vp_controller vp_controllers[VP_CONTROLLERS] = {
	{
		.id = VP_IL3895, .name = "il3895", .chip = "ssd1673", .generation = 1,
		.sources = 150, .gates = 250, .max_clock_hz = 4000000,
		.lut_bytes = 29, .lut_groups = 5, .sleep_keeps_ram = true,
		.default_vgh = 0x10, .default_dummy_lines = 0x06, .default_line_width = 0x0b,
		/* The VCOM table ends at 9B, but every vendor driver sends A8. */
		.max_vgh = 0x10, .max_vsh = 0x19, .max_vcom = 0xa8,
		.swing_ms = 200, .analog_on_ms = 73, .analog_off_ms = 136,
	}, {
		.id = VP_SSD1608, .name = "ssd1608", .chip = "ssd1608", .generation = 1,
		.sources = 240, .gates = 320, .max_clock_hz = 4000000,
		.lut_bytes = 30, .lut_groups = 20,
		.default_vgh = 0xea, .default_dummy_lines = 0x02, .default_line_width = 0x08,
		/* Its datasheet has no VCOM table. CD is its -4 V limit, coded as on the IL3895. */
		.max_vgh = 0x0e, .max_vsh = 0x0e, .max_vcom = 0xcd,
		.swing_ms = 200, .analog_on_ms = 73, .analog_off_ms = 93,
	}, {
		.id = VP_SSD1675A, .name = "ssd1675a", .chip = "ssd1675a", .generation = 2,
		.sources = 160, .gates = 296, .max_clock_hz = 20000000,
		.lut_bytes = 70, .lut_groups = 7, .sleep_keeps_ram = true, .pingpong_byte = 4,
		.default_vgh = 0x19, .default_dummy_lines = 0x30, .default_line_width = 0x0a,
		.max_vgh = 0x19, .max_vsh = 0x50, .max_vsl = 0x3e, .max_vcom = 0x78,
		.swing_ms = 160, .analog_on_ms = 91, .analog_off_ms = 82,
	}, {
		.id = VP_SSD1619A, .name = "ssd1619a", .chip = "ssd1619a", .generation = 2,
		.sources = 400, .gates = 300, .max_clock_hz = 20000000,
		.lut_bytes = 70, .lut_groups = 7, .has_sensor = true, .sleep_keeps_ram = true,
		.pingpong_byte = 4,
		.default_vgh = 0x19, .default_dummy_lines = 0x2c, .default_line_width = 0x0a,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0x78,
		.swing_ms = 160, .analog_on_ms = 91, .analog_off_ms = 140,
	}, {
		.id = VP_SSD1675B, .name = "ssd1675b", .chip = "ssd1675b", .generation = 2,
		.sources = 160, .gates = 296, .max_clock_hz = 20000000,
		.lut_bytes = 100, .lut_groups = 10, .has_sensor = true, .sleep_keeps_ram = true,
		.otp_sets_vcom = true, .pingpong_byte = 5,
		.default_dummy_lines = 0x30, .default_line_width = 0x0a,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0x78,
		.swing_ms = 160, .analog_on_ms = 90, .analog_off_ms = 140,
	}, {
		.id = VP_SSD1677, .name = "ssd1677", .chip = "ssd1677", .generation = 3,
		.sources = 960, .gates = 680, .max_clock_hz = 20000000,
		.lut_bytes = 105, .lut_groups = 10, .has_sensor = true, .sleep_keeps_ram = true,
		.otp_sets_vcom = true, .pingpong_byte = 5,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0xa0,
		.swing_ms = 120, .analog_on_ms = 81, .analog_off_ms = 140,
	}, {
		.id = VP_SSD1680, .name = "ssd1680", .chip = "ssd1680", .generation = 3,
		.sources = 176, .gates = 296, .max_clock_hz = 20000000,
		.lut_bytes = 153, .lut_groups = 12, .has_sensor = true, .sleep_keeps_ram = true,
		.otp_sets_vcom = true, .pingpong_byte = 5,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0x78,
		.swing_ms = 220, .analog_on_ms = 92, .analog_off_ms = 140,
	}, {
		.id = VP_SSD1681, .name = "ssd1681", .chip = "ssd1681", .generation = 3,
		.sources = 200, .gates = 200, .max_clock_hz = 20000000,
		.lut_bytes = 153, .lut_groups = 12, .has_sensor = true, .sleep_keeps_ram = true,
		.otp_sets_vcom = true, .pingpong_byte = 5,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0x78,
		.swing_ms = 220, .analog_on_ms = 92, .analog_off_ms = 140,
	}, {
		.id = VP_SSD1683, .name = "ssd1683", .chip = "ssd1683", .generation = 3,
		.sources = 400, .gates = 300, .max_clock_hz = 20000000,
		.lut_bytes = 227, .has_sensor = true, .sleep_keeps_ram = true,
		.otp_sets_vcom = true, .pingpong_byte = 5,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0x78,
		.swing_ms = 180, .analog_on_ms = 92, .analog_off_ms = 140,
	}, {
		.id = VP_SSD1685, .name = "ssd1685", .chip = "ssd1685", .generation = 3,
		.sources = 200, .gates = 384, .max_clock_hz = 20000000,
		.lut_bytes = 227, .has_sensor = true, .sleep_keeps_ram = true,
		.otp_sets_vcom = true, .pingpong_byte = 5,
		.max_vgh = 0x17, .max_vsh = 0x4b, .max_vsl = 0x3a, .max_vcom = 0x78,
		.swing_ms = 180, .analog_on_ms = 78, .analog_off_ms = 80,
	},
};

const struct vp_controller *vp_find_controller(const char *name)
{
	unsigned int i;

	for (i = 0; i < VP_CONTROLLERS; i++)
		if (!strcmp(name, vp_controllers[i].name) || !strcmp(name, vp_controllers[i].chip))
			return &vp_controllers[i];
	return NULL;
}
