// SPDX-License-Identifier: GPL-2.0-only
/*
 * The temperature register and the factory waveforms that it selects. Those waveforms are
 * unpublished, so only their result and their duration are modelled.
 */
#include "chip.h"

#define INTERNAL_SENSOR	0x80
/* -1.4 V. It differs from one glass to the next. */
#define OTP_VCOM	0x38
/* Vendors store their special waveforms under temperatures that no panel could survive. */
#define FALSE_DEGREES_FROM	80
#define FALSE_DEGREES_TO	120

/* In millidegrees. The register holds signed sixteenths, left-aligned. */
int vp_temperature(const struct vp_chip *chip)
{
	const u8 *bytes = chip->reg[OP_TEMPERATURE];

	return ((s8)bytes[0] * 16 + (bytes[1] >> 4)) * 1000 / 16;
}

void vp_sense_temperature(struct vp_chip *chip)
{
	const struct vp_environment *environment = &chip->environment;
	int millidegrees = environment->temperature;
	unsigned int sixteenths;

	if (vp_is(chip, VP_IL3895))
		return;
	if (!chip->controller->has_sensor || chip->reg[OP_SENSOR][0] != INTERNAL_SENSOR) {
		/* Vendors' drivers work with no sensor fitted, so keep a usable value. */
		if (!environment->external_sensor && !environment->absent_sensor_zero)
			return;
		if (!environment->external_sensor)
			millidegrees = 0;
		else if (environment->external_differs)
			millidegrees = environment->external_temperature;
	}

	/* Rounded down, in two's complement. */
	sixteenths = (millidegrees + 256000) * 16 / 1000;
	chip->reg[OP_TEMPERATURE][0] = sixteenths >> 4;
	chip->reg[OP_TEMPERATURE][1] = vp_is(chip, VP_SSD1683) ? 0 : sixteenths << 4;
	chip->temperature_known = true;
	chip->temperature_sensed = true;
	chip->doubtful[OP_TEMPERATURE] = false;
}

static enum vp_kind choose_waveform(const struct vp_chip *chip, bool mode2)
{
	const struct vp_otp *otp = &chip->config.panel.otp;
	const s32 *range = chip->environment.otp_range;
	int temperature = vp_temperature(chip), degrees = temperature / 1000;
	bool fast = otp->fast_ms && degrees >= otp->fast_from && degrees <= otp->fast_to;
	bool missing;

	/* Command 37 overwrites the list of which waveform is for which mode. */
	if (chip->written[OP_OPTIONS] && chip->environment.options_hide_otp)
		return VP_BLANK;
	if (!mode2 && otp->gray_ms && degrees == otp->gray_at)
		return VP_GRAY;
	if (!mode2 && fast)
		return VP_FAST;
	/* GxEPD2 loads partial waveforms with the fast waveform's false temperature still set. */
	if (!fast && (temperature <= range[0] * 1000 || temperature > range[1] * 1000))
		return VP_BLANK;
	if (mode2 && otp->partial_ms)
		return VP_PARTIAL;

	if (mode2)
		missing = !otp->full_in_mode2;
	else
		missing = !chip->temperature_sensed && degrees >= FALSE_DEGREES_FROM &&
			  degrees <= FALSE_DEGREES_TO;
	if (missing && chip->environment.otp_missing != VP_MISSING_FULL)
		return VP_BLANK;
	return otp->full_ms ? VP_FULL : VP_BLANK;
}

void vp_load_otp_vcom(struct vp_chip *chip)
{
	chip->reg[OP_VCOM][0] = OTP_VCOM;
}

/* An OTP set replaces the host's LUT, and the voltages and timing that go with it. */
void vp_load_otp(struct vp_chip *chip, bool mode2)
{
	const struct vp_controller *controller = chip->controller;
	enum vp_kind kind = choose_waveform(chip, mode2 && controller->generation > 1);

	/* A load that finds nothing leaves the previous waveform, the host's or the OTP's. */
	if (kind == VP_BLANK && chip->environment.otp_missing == VP_MISSING_KEEP)
		return;
	chip->otp_kind = kind;
	chip->lut_source = chip->otp_kind == VP_BLANK ? VP_NO_LUT : VP_OTP_LUT;
	chip->doubtful[OP_LUT] = false;
	memset(chip->lut, 0, sizeof(chip->lut));
	if (chip->otp_kind == VP_BLANK)
		return;
	if (!chip->temperature_known)
		vp_frown(chip, VP_NO_TEMPERATURE,
			 "an OTP waveform was chosen by the default of 127.9 C");

	chip->reg[OP_DUMMY_LINES][0] = controller->default_dummy_lines;
	chip->reg[OP_LINE_WIDTH][0] = controller->default_line_width;
	if (controller->generation == 1)
		return;
	chip->reg[OP_GATE_VOLTAGE][0] = 0x17;
	chip->reg[OP_SOURCE_VOLTAGE][0] = 0x41;
	chip->reg[OP_SOURCE_VOLTAGE][1] = 0xa8;
	chip->reg[OP_SOURCE_VOLTAGE][2] = 0x32;
	if (controller->otp_sets_vcom)
		vp_load_otp_vcom(chip);
}

static void partial_drives(struct vp_drive *drive)
{
	drive[1] = vp_drive_to(VP_WHITE);
	drive[2] = vp_drive_to(VP_BLACK);
	/* A partial waveform is far too short to take coloured pigment off the surface. */
	drive[1].color = vp_drive_none.color;
	drive[2].color = vp_drive_none.color;
}

static void full_drives(const struct vp_chip *chip, bool mode2, struct vp_drive *drive)
{
	static const enum vp_ink bw[4] = { VP_BLACK, VP_WHITE, VP_BLACK, VP_WHITE };
	static const enum vp_ink color[4] = { VP_BLACK, VP_WHITE, VP_RED, VP_RED };
	/* The order of the greys in Waveshare's driver for the 3.97". */
	static const enum vp_ink gray[4] = { VP_WHITE, VP_LIGHT, VP_DARK, VP_BLACK };
	const enum vp_ink *inks = chip->config.panel.colors == VP_BW ? bw : color;
	unsigned int count = 4, lut;

	if (chip->otp_kind == VP_GRAY)
		inks = gray;
	if (inks == bw && !mode2 && chip->environment.red_lut_empty)
		count = 2;
	for (lut = 0; lut < count; lut++)
		drive[lut] = vp_drive_to(inks[lut]);
}

/* The loaded waveform's length: from an otp-*-ms key if one is set, or else from the catalogue. */
struct vp_otp_length vp_otp_length(const struct vp_chip *chip)
{
	const struct vp_otp *otp = &chip->config.panel.otp;
	const u32 ms[VP_KINDS] = {
		[VP_FULL] = otp->full_ms, [VP_FAST] = otp->fast_ms,
		[VP_PARTIAL] = otp->partial_ms, [VP_GRAY] = otp->gray_ms,
	};
	enum vp_kind kind = chip->otp_kind;

	if (chip->environment.otp_length[kind].ms)
		return chip->environment.otp_length[kind];
	return (struct vp_otp_length){ ms[kind], VP_TIMED_SEQUENCE(kind == VP_PARTIAL) };
}

void vp_otp_waveform(const struct vp_chip *chip, bool mode2, u64 usual_us,
		     struct vp_waveform *waveform)
{
	if (chip->otp_kind == VP_PARTIAL)
		partial_drives(waveform->drive);
	else
		full_drives(chip, mode2, waveform->drive);
	waveform->duration_us = div_u64(usual_us * chip->environment.otp_time_percent, 100);
}
