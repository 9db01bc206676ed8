// SPDX-License-Identifier: GPL-2.0-only
/* The voltage codes of commands 03, 04 and 2C. */
#include "chip.h"

#define VSH_LOW_RANGE		0x80
#define VSH_LOW_RANGE_MAX	0xce
#define GEN1_VGL_MAX		0x0a

/* Vendors send codes below the datasheets' tables; those count as the tables' lowest codes. */
static int vsh_mv(int code)
{
	if (code & VSH_LOW_RANGE)
		return 2400 + 100 * max(code - 0x8e, 0);
	return 9000 + 200 * max(code - 0x23, 0);
}

static void decode_generation1(const struct vp_chip *chip, struct vp_voltages *voltages)
{
	int gate = chip->reg[OP_GATE_VOLTAGE][0], source = chip->reg[OP_SOURCE_VOLTAGE][0];

	if (vp_is(chip, VP_IL3895)) {
		/* Its datasheet gives only the defaults, so the SSD1608's steps are assumed. */
		voltages->vgh_mv = 22000 + 500 * ((gate & 0x1f) - 0x10);
		voltages->vsh1_mv = 15000 + 500 * ((source & 0x1f) - 0x19);
	} else {
		voltages->vgh_mv = 15000 + 500 * (gate >> 4);
		voltages->vsh1_mv = 10000 + 500 * (source & 0x0f);
	}
	voltages->vsh2_mv = 0;
	voltages->vsl_mv = -voltages->vsh1_mv;
	voltages->vcom_mv = -20 * max(chip->reg[OP_VCOM][0] - 5, 0);
}

void vp_decode_voltages(const struct vp_chip *chip, struct vp_voltages *voltages)
{
	const u8 *source = chip->reg[OP_SOURCE_VOLTAGE];
	int gate = chip->reg[OP_GATE_VOLTAGE][0] & 0x1f;

	if (chip->controller->generation == 1) {
		decode_generation1(chip, voltages);
		return;
	}
	voltages->vgh_mv = gate ? 10000 + 500 * max(gate - 3, 0) : 20000;
	voltages->vsh1_mv = vsh_mv(source[0]);
	voltages->vsh2_mv = vsh_mv(source[1]);
	voltages->vsl_mv = -5000 - 250 * max(source[2] - 0x0a, 0);
	voltages->vcom_mv = -25 * chip->reg[OP_VCOM][0];
}

static bool too_high(const struct vp_chip *chip, u8 code, unsigned int index)
{
	const struct vp_controller *controller = chip->controller;
	u8 value = chip->reg[code][index];

	if (code == OP_VCOM)
		return value > controller->max_vcom;
	if (code == OP_GATE_VOLTAGE) {
		if (vp_is(chip, VP_SSD1608))
			return value >> 4 > controller->max_vgh || (value & 0x0f) > GEN1_VGL_MAX;
		return value > (index ? GEN1_VGL_MAX : controller->max_vgh);
	}
	if (index == 2)
		return value > controller->max_vsl;
	if (controller->generation > 1 && value & VSH_LOW_RANGE)
		return value > VSH_LOW_RANGE_MAX;
	return value > controller->max_vsh;
}

void vp_check_voltage(struct vp_chip *chip, u8 code, unsigned int index)
{
	if (code != OP_GATE_VOLTAGE && code != OP_SOURCE_VOLTAGE && code != OP_VCOM)
		return;
	if (too_high(chip, code, index))
		vp_violate(chip, VP_VOLTAGE_RANGE,
			   "byte %u of command %02x is %02x, beyond the range of the %s",
			   index + 1, code, chip->reg[code][index], chip->controller->name);
}
