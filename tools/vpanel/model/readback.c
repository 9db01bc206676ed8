// SPDX-License-Identifier: GPL-2.0-only
/* The chip's self-checks, and the commands that read data back. */
#include "chip.h"

#define STATUS_CHIP_ID		0x01
#define STATUS_BROKEN		BIT(3)
#define STATUS_VCI_LOW		BIT(4)
#define STATUS_HV_NOT_READY	BIT(5)

/* No datasheet gives these BUSY times. Commands 14 and 15 were measured on an SSD1677. */
#define DETECT_US		4000
#define DETECT_HV_US		500
#define HV_COOL_DOWN_US		10000

/* Commands 14, 15 and 23. */
void vp_detect(struct vp_chip *chip, u8 code)
{
	const struct vp_environment *environment = &chip->environment;
	u8 parameter = chip->reg[code][0], flag;
	u64 duration = vp_chore_us(chip, code == OP_DETECT_HV ? DETECT_HV_US : DETECT_US);
	bool raised;

	if (!chip->clock_on || (code != OP_DETECT_BREAK && !chip->status.analog_on)) {
		vp_violate(chip, VP_ANALOG_OFF, "command %02x with the %s off", code,
			   chip->clock_on ? "analog supply" : "clock");
		return;
	}

	if (code == OP_DETECT_BREAK) {
		flag = STATUS_BROKEN;
		raised = environment->broken;
	} else if (code == OP_DETECT_VCI) {
		flag = STATUS_VCI_LOW;
		raised = environment->vci_mv < 1900 + 100 * (parameter & 7);
	} else {
		unsigned int cool_down_us = HV_COOL_DOWN_US * ((parameter >> 4 & 7) + 1);
		unsigned int loops = parameter & 7;

		flag = STATUS_HV_NOT_READY;
		raised = !environment->hv_ready;
		/*
		 * The chip checks after each cool-down, and stops once the high voltage is ready.
		 */
		duration += cool_down_us * (raised ? loops : !!loops);
	}
	chip->status_flags = raised ? chip->status_flags | flag : chip->status_flags & ~flag;
	vp_start_work(chip, duration);
}

/* Command 2D: the VCOM selection, VCOM, the display modes, then the waveform version. */
static u8 option_byte(const struct vp_chip *chip, size_t index)
{
	unsigned int length = chip->specs[OP_READ_OPTIONS].length;
	unsigned int version_bytes = length == 11 ? 4 : 2;

	if (index == 0)
		return chip->reg[OP_OPTIONS][0];
	if (index == 1)
		return chip->reg[OP_VCOM][0];
	if (index < length - version_bytes || chip->written[OP_OPTIONS])
		return chip->reg[OP_OPTIONS][index - 1];
	return chip->environment.waveform_version[index - (length - version_bytes)];
}

static u8 next_byte(struct vp_chip *chip)
{
	size_t index = chip->position++;

	/* The first byte of a RAM read is a dummy. */
	if (chip->command == OP_READ_RAM)
		return index ? vp_ram_read(chip) : vp_random(chip);
	if (index >= chip->specs[chip->command].length) {
		if (!chip->complained)
			vp_frown(chip, VP_PARAMETER_COUNT, "command %02x has only %u bytes to read",
				 chip->command, chip->specs[chip->command].length);
		chip->complained = true;
		return 0;
	}

	switch (chip->command) {
	case OP_READ_TEMPERATURE:
		return chip->reg[OP_TEMPERATURE][index];
	case OP_READ_OPTIONS:
		return option_byte(chip, index);
	case OP_READ_USER_ID:
		return chip->environment.user_id[index];
	case OP_READ_STATUS:
		return chip->status_flags | STATUS_CHIP_ID;
	default:
		return 0;
	}
}

/* Called when CS# rises. Returns whether a read command is open; nothing else is affected. */
bool vp_deselect(struct vp_chip *chip)
{
	if (!chip->in_command || chip->specs[chip->command].class != CLASS_READ)
		return false;
	chip->deselected = true;
	return true;
}

void vp_read(struct vp_chip *chip, u8 *bytes, size_t count)
{
	size_t i;

	memset(bytes, chip->environment.data_floats_high ? 0xff : 0, count);
	chip->status.stats.read_bytes += count;
	if (chip->dropping || !chip->environment.connected || chip->environment.ultrachip)
		return;
	if (!chip->in_command || chip->specs[chip->command].class != CLASS_READ) {
		vp_violate(chip, VP_BAD_READ, "a read follows no command that answers");
		return;
	}
	/*
	 * Figure 6-2 of the SSD1680's datasheet holds CS# low from the command to its answer.
	 * Waveshare's driver for the 4.2" B V2 reads the status without doing so.
	 */
	if (chip->deselected) {
		vp_frown(chip, VP_CHIP_SELECT, "CS# rose between command %02x and its answer",
			 chip->command);
		chip->deselected = false;
		chip->dropping = chip->environment.deselect_ends_read;
	}
	for (i = 0; i < count && !chip->dropping; i++)
		bytes[i] = next_byte(chip);
}
