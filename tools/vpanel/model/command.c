// SPDX-License-Identifier: GPL-2.0-only
/* Receives command and data bytes from the bus, checks them for violations and executes them. */
#include "chip.h"

#define READ_CLOCK_MAX_HZ	2500000
/* No datasheet gives these BUSY times. The RAM fill was measured on an SSD1677. */
#define FILL_US			8000
#define CHORE_US		1000

/* Whether an SSD16xx is connected. With no panel or another chip, no violation is reported. */
static bool is_ssd16xx(const struct vp_chip *chip)
{
	return chip->environment.connected && !chip->environment.ultrachip;
}

void vp_check_clock(struct vp_chip *chip, u32 hz, bool read)
{
	u32 limit = read ? READ_CLOCK_MAX_HZ : vp_max_clock_hz(&chip->config.panel);

	if (hz > limit && is_ssd16xx(chip))
		vp_violate(chip, VP_CLOCK_TOO_FAST, "%s at %u Hz; the limit is %u",
			   read ? "read" : "write", hz, limit);
}

static void end_command(struct vp_chip *chip)
{
	const struct vp_command_spec *spec = &chip->specs[chip->command];

	if (chip->in_command && !chip->complained && spec->class != CLASS_READ &&
	    chip->position < spec->length)
		vp_frown(chip, VP_PARAMETER_COUNT, "command %02x got %zu of its %u bytes",
			 chip->command, chip->position, spec->length);
	chip->in_command = false;
	chip->dropping = false;
	chip->complained = false;
	chip->deselected = false;
	chip->position = 0;
}

/* Reports a command that arrives while the chip is busy. Returns whether the chip accepts it. */
static bool accepts_while_busy(struct vp_chip *chip, u8 code)
{
	enum vp_command_class class = chip->specs[code].class;
	bool idle_word = class == CLASS_UNDEFINED || class == CLASS_NOP;
	/* Waveshare's 1.54" V2 sets the counters during an OTP load, and that works. */
	bool counter = (code == OP_X_COUNTER || code == OP_Y_COUNTER) && !chip->status.refreshing;

	if (idle_word || counter)
		vp_frown(chip, VP_COMMAND_WHILE_BUSY, "command %02x while busy", code);
	else
		vp_violate(chip, VP_COMMAND_WHILE_BUSY, "command %02x while %s", code,
			   chip->status.refreshing ? "refreshing" : "busy");
	return counter;
}

static bool accepts_command(struct vp_chip *chip, u8 code)
{
	const struct vp_status *status = &chip->status;

	if (!is_ssd16xx(chip)) {
		if (status->powered && chip->reset_level)
			vp_lookalike_command(chip, code);
		return false;
	}
	if (chip->specs[code].class == CLASS_OTP) {
		vp_violate(chip, VP_OTP_WRITE, "command %02x programs the one-time memory", code);
		return false;
	}
	if (!status->powered || !chip->reset_level) {
		vp_violate(chip, VP_COMMAND_WHILE_OFF, "command %02x while %s", code,
			   status->powered ? "RES# is low" : "the supply is off");
		return false;
	}
	if (status->asleep) {
		vp_frown(chip, VP_COMMAND_WHILE_ASLEEP, "command %02x in deep sleep", code);
		return false;
	}
	if (status->working && !accepts_while_busy(chip, code))
		return false;
	if (chip->activation_hung)
		return false;
	if (status->now_us < chip->ready_us) {
		vp_frown(chip, VP_TOO_SOON,
			 "command %02x is %llu us short of 10 ms after power-on or command 12",
			 code, chip->ready_us - status->now_us);
		chip->ready_us = 0;
	}
	if (chip->specs[code].class == CLASS_UNDEFINED) {
		vp_frown(chip, VP_UNDEFINED_COMMAND, "the %s has no command %02x",
			 chip->controller->name, code);
		return false;
	}
	return true;
}

/* Runs once an action has all its parameters. */
static void run_action(struct vp_chip *chip, u8 code)
{
	switch (code & ~OP_TWIN) {
	case OP_SLEEP:
		vp_enter_sleep(chip, chip->reg[code][0]);
		break;
	case OP_SOFT_RESET:
		vp_soft_reset(chip);
		break;
	case OP_ACTIVATE:
		if (vp_hung(chip))
			chip->activation_hung = true;
		else
			vp_activate(chip);
		break;
	case OP_DETECT_HV:
	case OP_DETECT_VCI:
	case OP_DETECT_BREAK:
		vp_detect(chip, code);
		break;
	case OP_FILL_OLD:
	case OP_FILL_NEW:
		vp_ram_fill(chip, code == OP_FILL_OLD ? PLANE_OLD : PLANE_NEW, chip->reg[code][0]);
		vp_start_work(chip, vp_chore_us(chip, FILL_US));
		break;
	case OP_X_COUNTER:
	case OP_Y_COUNTER:
	case OP_READ_PLANE:
		break;
	default:
		/* Factory calibration and the like: busy for a moment, with no effect. */
		vp_start_work(chip, vp_chore_us(chip, CHORE_US));
	}
}

void vp_command(struct vp_chip *chip, u8 code)
{
	const struct vp_command_spec *spec = &chip->specs[code];

	chip->status.stats.bytes++;
	end_command(chip);

	/*
	 * 9-bit words packed into bytes are padded with zeroes. No table has
	 * command 00, and undefined commands do no harm in the field.
	 */
	if (!code && chip->config.three_wire) {
		chip->status.stats.pad_commands++;
		return;
	}
	chip->status.stats.commands++;
	if (!accepts_command(chip, code)) {
		chip->dropping = true;
		return;
	}

	chip->command = code;
	chip->in_command = true;
	if (spec->class == CLASS_RAM)
		vp_ram_start_write(chip);
	else if (spec->class == CLASS_ACTION && !spec->length)
		run_action(chip, code);
}

/* Each parameter takes effect as it arrives, so a short command changes part of a register. */
static void store_parameter(struct vp_chip *chip, u8 value)
{
	u8 code = chip->command;
	const struct vp_command_spec *spec = &chip->specs[code];
	unsigned int index = chip->position++;

	if (code == OP_LUT) {
		chip->lut[index] = value;
		chip->lut_source = VP_HOST_LUT;
	} else {
		chip->reg[code][index] = value;
	}
	if (spec->class == CLASS_SETTING) {
		chip->written[code] = true;
		chip->doubtful[code] = false;
	}

	if ((code & ~OP_TWIN) == OP_X_COUNTER) {
		vp_ram_of(chip, code)->x = vp_x_address(chip, code, 0);
	} else if ((code & ~OP_TWIN) == OP_Y_COUNTER) {
		vp_ram_of(chip, code)->y = vp_y_address(chip, code, 0);
	} else if (code == OP_TEMPERATURE) {
		chip->temperature_known = true;
		chip->temperature_sensed = false;
	}
	vp_check_voltage(chip, code, index);

	if (chip->position < spec->length)
		return;
	vp_check_register(chip, code);
	if (spec->class == CLASS_ACTION)
		run_action(chip, code);
}

void vp_data(struct vp_chip *chip, const u8 *bytes, size_t count)
{
	const struct vp_command_spec *spec = &chip->specs[chip->command];

	chip->status.stats.bytes += count;
	if (!count || chip->dropping || !is_ssd16xx(chip))
		return;
	if (!chip->in_command) {
		vp_violate(chip, VP_STRAY_DATA, "data byte %02x follows no command", bytes[0]);
		chip->dropping = true;
		return;
	}
	if (spec->class == CLASS_RAM) {
		vp_ram_write(chip, bytes, count);
		return;
	}

	for (; count && spec->class != CLASS_READ && chip->position < spec->length; count--)
		store_parameter(chip, *bytes++);
	if (count && !chip->complained) {
		vp_frown(chip, VP_PARAMETER_COUNT, "command %02x got more than its %u bytes",
			 chip->command, spec->class == CLASS_READ ? 0 : spec->length);
		chip->complained = true;
	}
}
