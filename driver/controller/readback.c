// SPDX-License-Identifier: GPL-2.0-only
/* Reading the controller's status, sensor and RAM, and running its detectors. */

#include <linux/string.h>

#include "address.h"
#include "readback.h"

#define SUPPLY_LIMIT_2V3	0x04

bool ssd16xx_can_check(const struct ssd16xx_controller *ctl, enum ssd16xx_check check)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;

	if (!ctl->bus.can_read)
		return false;
	if (check == SSD16XX_CHECK_BREAK)
		return panel->detects_break;
	if (check == SSD16XX_CHECK_IDENTITY)
		return panel->chip->reads_status || panel->detects_break;

	return panel->chip->reads_all;
}

bool ssd16xx_can_read_sensor(const struct ssd16xx_controller *ctl)
{
	return ctl->bus.can_read && ssd16xx_chip_of(ctl)->reads_all;
}

/* A data line that nothing drives reads as all ones or all zeros, never as the chip ID. */
static u8 read_status(struct ssd16xx_controller *ctl)
{
	u8 status = *ssd16xx_receive(ctl, SSD16XX_READ_STATUS, 1);

	if (!ctl->fault && (status & SSD16XX_STATUS_ID_MASK) != SSD16XX_STATUS_ID)
		ctl->fault = SSD16XX_FAULT_NO_PANEL;

	return status;
}

static enum ssd16xx_verdict verdict(bool bad)
{
	return bad ? SSD16XX_BAD : SSD16XX_GOOD;
}

static void store_bytes(struct ssd16xx_bytes *bytes, const u8 *data, u8 length)
{
	bytes->length = length;
	memcpy(bytes->data, data, length);
}

static void check_identity(struct ssd16xx_controller *ctl, struct ssd16xx_findings *findings)
{
	const struct ssd16xx_chip *chip = ssd16xx_chip_of(ctl);
	u8 status = read_status(ctl);
	const u8 *options;

	store_bytes(&findings->status, &status, 1);
	if (!chip->reads_all)
		return;

	store_bytes(&findings->user_id,
		    ssd16xx_receive(ctl, SSD16XX_READ_USER_ID, SSD16XX_USER_ID_BYTES),
		    SSD16XX_USER_ID_BYTES);
	options = ssd16xx_receive(ctl, SSD16XX_READ_OPTIONS, chip->option_bytes);
	store_bytes(&findings->waveform_version, options + chip->option_bytes - chip->version_bytes,
		    chip->version_bytes);
}

static void check_supply(struct ssd16xx_controller *ctl, struct ssd16xx_findings *findings)
{
	const u8 one_shot = 0;
	u8 status;

	ssd16xx_run(ctl, SSD16XX_POWER_UP);
	ssd16xx_send_byte(ctl, SSD16XX_DETECT_SUPPLY, SUPPLY_LIMIT_2V3);
	ssd16xx_wait(ctl);
	ssd16xx_send(ctl, SSD16XX_DETECT_HV, &one_shot, ssd16xx_chip_of(ctl)->detect_hv_bytes);
	ssd16xx_wait(ctl);
	status = read_status(ctl);
	ssd16xx_controller_power_down(ctl);

	findings->supply = verdict(status & SSD16XX_STATUS_SUPPLY_LOW);
	findings->high_voltage = verdict(status & SSD16XX_STATUS_HV_NOT_READY);
}

/* A RAM test pattern. Its period is prime, so a stuck address line shows too. */
static u8 pattern(size_t index, u8 flip)
{
	return index % 251 ^ flip;
}

static bool ram_holds_pattern(struct ssd16xx_controller *ctl, bool second, u8 flip)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;
	/* Of two chips, only the first answers. */
	unsigned int width = panel->two_chips ? panel->width / 2 : panel->width;
	const struct drm_rect whole = { .x2 = DIV_ROUND_UP(width, 8), .y2 = panel->height };
	size_t size = whole.x2 * whole.y2, i;
	const u8 *answer;

	ssd16xx_set_window(ctl, &whole);
	ssd16xx_rewind(ctl, &whole);
	for (i = 0; i < size; i++)
		ctl->bus.buffer[i] = pattern(i, flip);
	ssd16xx_send(ctl, second ? SSD16XX_WRITE_SECOND_RAM : SSD16XX_WRITE_FIRST_RAM,
		     ctl->bus.buffer, size);

	ssd16xx_send_byte(ctl, SSD16XX_SELECT_READ_RAM, second);
	ssd16xx_rewind(ctl, &whole);
	/* The first byte is a dummy. */
	answer = ssd16xx_receive(ctl, SSD16XX_READ_RAM, size + 1) + 1;
	for (i = 0; i < size; i++)
		if (answer[i] != pattern(i, flip))
			return false;

	return true;
}

static void check_ram(struct ssd16xx_controller *ctl, struct ssd16xx_findings *findings)
{
	read_status(ctl);
	ctl->ram_in_step = false;
	findings->ram = verdict(!ram_holds_pattern(ctl, false, 0x00) ||
				!ram_holds_pattern(ctl, false, 0xff) ||
				!ram_holds_pattern(ctl, true, 0x00) ||
				!ram_holds_pattern(ctl, true, 0xff));
}

static void check_break(struct ssd16xx_controller *ctl, struct ssd16xx_findings *findings)
{
	ssd16xx_run(ctl, SSD16XX_CLOCK_ON);
	ssd16xx_send(ctl, SSD16XX_DETECT_BREAK, NULL, 0);
	ssd16xx_wait(ctl);
	findings->glass = verdict(read_status(ctl) & SSD16XX_STATUS_BROKEN);
	ssd16xx_run(ctl, SSD16XX_CLOCK_OFF);
}

/* No check changes the glass. @findings mean nothing if the controller has a fault. */
void ssd16xx_check(struct ssd16xx_controller *ctl, enum ssd16xx_check check,
		   struct ssd16xx_findings *findings)
{
	ssd16xx_controller_wake(ctl);
	ssd16xx_controller_power_down(ctl);

	switch (check) {
	case SSD16XX_CHECK_IDENTITY:
		check_identity(ctl, findings);
		break;
	case SSD16XX_CHECK_SUPPLY:
		check_supply(ctl, findings);
		break;
	case SSD16XX_CHECK_RAM:
		check_ram(ctl, findings);
		break;
	case SSD16XX_CHECK_BREAK:
		check_break(ctl, findings);
		break;
	}
}

/* Millidegrees from the selected sensor, or SSD16XX_TEMPERATURE_UNKNOWN. */
int ssd16xx_read_sensor(struct ssd16xx_controller *ctl)
{
	unsigned int length = ssd16xx_chip_of(ctl)->temperature_bytes;
	const u8 *answer;
	int sixteenths;
	u8 status;

	ssd16xx_controller_wake(ctl);
	ssd16xx_controller_power_down(ctl);

	/* A board on which reading does not work must still draw, so do not set a fault. */
	status = *ssd16xx_receive(ctl, SSD16XX_READ_STATUS, 1);
	if ((status & SSD16XX_STATUS_ID_MASK) != SSD16XX_STATUS_ID)
		return SSD16XX_TEMPERATURE_UNKNOWN;

	/* The sensor is read only as part of an OTP load, which overwrites registers. */
	ssd16xx_run(ctl, SSD16XX_CLOCK_ON | SSD16XX_LOAD | SSD16XX_CLOCK_OFF);
	/* The overwritten registers need a reset, unless the current mode loads from OTP anyway. */
	if (ctl->mode == SSD16XX_AUTO || ctl->config->luts[ctl->mode])
		ctl->stale = true;

	answer = ssd16xx_receive(ctl, SSD16XX_READ_TEMPERATURE, length);
	sixteenths = (s8)answer[0] * 16 + (length > 1 ? answer[1] >> 4 : 0);

	/* The register keeps its default of 127.9 degrees if no sensor is fitted. */
	if (ctl->fault || answer[0] == S8_MAX)
		return SSD16XX_TEMPERATURE_UNKNOWN;

	return sixteenths * 125 / 2;
}
