// SPDX-License-Identifier: GPL-2.0-only
/* Reset values, and the meaning and limits of the address and scan registers. */
#include "chip.h"

static void put_address(u8 *bytes, unsigned int value)
{
	bytes[0] = value;
	bytes[1] = value >> 8;
}

static void reset_geometry(struct vp_chip *chip)
{
	const struct vp_controller *controller = chip->controller;
	unsigned int last_gate = controller->gates - 1, code, i;

	put_address(chip->reg[OP_GATES], last_gate);
	chip->reg[OP_ENTRY_MODE][0] = 0x03;
	chip->reg[OP_X_WINDOW][1] = chip->row_bytes - 1;
	put_address(chip->reg[OP_Y_WINDOW] + (vp_is(chip, VP_IL3895) ? 1 : 2), last_gate);

	if (vp_is(chip, VP_SSD1677)) {
		chip->reg[OP_X_WINDOW][1] = 0;
		put_address(chip->reg[OP_X_WINDOW] + 2, controller->sources - 1);
	} else if (vp_is(chip, VP_SSD1681)) {
		/*
		 * Its datasheet gives the SSD1680's default window, so drivers must set their own.
		 */
		chip->reg[OP_X_WINDOW][1] = 0x15;
		put_address(chip->reg[OP_Y_WINDOW] + 2, 0x127);
	}

	for (code = OP_ENTRY_MODE; code <= OP_Y_WINDOW && chip->config.panel.cascade; code++)
		memcpy(chip->reg[code | OP_TWIN], chip->reg[code], VP_PARAMETERS_MAX);
	for (i = 0; i < chip->ram_count; i++) {
		chip->ram[i].x = 0;
		chip->ram[i].y = 0;
	}
}

static u8 source_preset(const struct vp_chip *chip)
{
	const struct vp_panel *panel = &chip->config.panel;

	/* Waveshare's driver never sets the cascade bit, so assume that the OTP presets it. */
	if (panel->cascade)
		return SSD1683_CASCADE;
	if (panel->narrow && vp_is(chip, VP_SSD1680))
		return SSD1680_NARROW;
	return panel->narrow && vp_is(chip, VP_SSD1685) ? SSD1685_NARROW : 0;
}

void vp_reset_registers(struct vp_chip *chip)
{
	const struct vp_controller *controller = chip->controller;

	memset(chip->reg, 0, sizeof(chip->reg));
	memset(chip->written, 0, sizeof(chip->written));
	memset(chip->lut, 0, sizeof(chip->lut));
	chip->lut_source = VP_NO_LUT;
	chip->temperature_known = false;
	chip->status_flags = 0;
	reset_geometry(chip);

	chip->reg[OP_GATE_VOLTAGE][0] = controller->default_vgh;
	chip->reg[OP_DUMMY_LINES][0] = controller->default_dummy_lines;
	chip->reg[OP_LINE_WIDTH][0] = controller->default_line_width;
	chip->reg[OP_SEQUENCE][0] = 0xff;
	chip->reg[OP_SENSOR][0] = 0x48;
	chip->reg[OP_TEMPERATURE][0] = 0x7f;
	chip->reg[OP_TEMPERATURE][1] = vp_is(chip, VP_SSD1683) ? 0 : 0xf0;

	if (controller->generation == 1) {
		chip->reg[OP_SOURCE_VOLTAGE][0] = vp_is(chip, VP_IL3895) ? 0x19 : 0x0a;
		chip->reg[OP_RAM_OPTIONS][0] = 0x01;
		chip->reg[OP_BORDER][0] = 0x71;
		return;
	}
	chip->reg[OP_SOURCE_VOLTAGE][0] = 0x41;
	chip->reg[OP_SOURCE_VOLTAGE][1] = 0xa8;
	chip->reg[OP_SOURCE_VOLTAGE][2] = 0x32;
	chip->reg[OP_BORDER][0] = 0xc0;
	chip->reg[OP_RAM_OPTIONS][1] = source_preset(chip);
	chip->reg[OP_OPTIONS][controller->pingpong_byte] = chip->config.panel.pingpong ? 0x40 : 0;
	vp_load_otp_vcom(chip);
}

/* The @index-th gate address among the parameters of @code. */
unsigned int vp_y_address(const struct vp_chip *chip, u8 code, unsigned int index)
{
	const u8 *bytes = chip->reg[code];

	if (vp_is(chip, VP_IL3895))
		return bytes[index];
	bytes += 2 * index;
	return (bytes[0] | bytes[1] << 8) & (vp_is(chip, VP_SSD1677) ? 0x3ff : 0x1ff);
}

/* The @index-th X address of @code, in bytes. Only the SSD1677 is addressed in pixels. */
unsigned int vp_x_address(const struct vp_chip *chip, u8 code, unsigned int index)
{
	if (vp_is(chip, VP_SSD1677))
		return vp_y_address(chip, code, index) / 8;
	return chip->reg[code][index] & (chip->controller->generation == 1 ? 0x1f : 0x3f);
}

unsigned int vp_gate_count(const struct vp_chip *chip)
{
	return vp_y_address(chip, OP_GATES, 0) + 1;
}

u8 vp_scan_order(const struct vp_chip *chip)
{
	return chip->reg[OP_GATES][vp_is(chip, VP_IL3895) ? 1 : 2] & 7;
}

static void check_addresses(struct vp_chip *chip, u8 code, bool across, unsigned int count)
{
	unsigned int limit = across ? chip->row_bytes : chip->controller->gates;
	unsigned int i;

	for (i = 0; i < count; i++) {
		unsigned int address = (across ? vp_x_address : vp_y_address)(chip, code, i);

		if (address >= limit) {
			vp_frown(chip, VP_ADDRESS_RANGE, "command %02x names %s %u; the RAM has %u",
				 code, across ? "byte" : "row", address, limit);
			return;
		}
	}
}

/* Checks a register that has just been written in full. */
void vp_check_register(struct vp_chip *chip, u8 code)
{
	u8 first = chip->reg[code][0], plain = code & ~OP_TWIN;

	switch (plain) {
	case OP_GATES:
		if (vp_gate_count(chip) > chip->controller->gates)
			vp_frown(chip, VP_GATE_COUNT, "%u gates; the %s has %u",
				 vp_gate_count(chip), chip->controller->name, chip->controller->gates);
		if (vp_is(chip, VP_SSD1677) && vp_scan_order(chip) & VP_SCAN_BOTTOM_UP)
			vp_frown(chip, VP_PARAMETER_VALUE, "TB=1 is reserved on the ssd1677");
		break;
	case OP_SENSOR:
		if (first != 0x48 && first != 0x80)
			vp_frown(chip, VP_PARAMETER_VALUE, "%02x selects no sensor", first);
		break;
	case OP_DETECT_VCI:
		if (first < (vp_like_ssd1683(chip->controller) ? 4 : 3) || first > 7)
			vp_frown(chip, VP_PARAMETER_VALUE, "%02x is no VCI level", first);
		break;
	case OP_X_WINDOW:
	case OP_Y_WINDOW:
		check_addresses(chip, code, plain == OP_X_WINDOW, 2);
		break;
	case OP_X_COUNTER:
	case OP_Y_COUNTER:
		check_addresses(chip, code, plain == OP_X_COUNTER, 1);
		break;
	}
}
