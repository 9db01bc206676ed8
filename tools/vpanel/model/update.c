// SPDX-License-Identifier: GPL-2.0-only
/* Command 20: runs the steps that command 22 names, and plans the refresh among them. */
#include "chip.h"

#define STEP_CLOCK_ON	BIT(7)
#define STEP_ANALOG_ON	BIT(6)
#define STEP_SENSE	BIT(5)
#define STEP_LOAD	BIT(4)
/* On generation 1, this bit instead adds a pass with the same transition for every pixel. */
#define STEP_MODE2	BIT(3)
#define STEP_DISPLAY	BIT(2)
#define STEP_ANALOG_OFF	BIT(1)
#define STEP_CLOCK_OFF	BIT(0)

/* No datasheet gives these. They fit the times of B1 and 99 in measured.csv. */
#define SEQUENCE_US	100
#define SENSE_US	2000
#define LOAD_US		1000

#define SHORTEST_OTP_US	1000

/* The model computes the pixels this long before the waveform ends, so that BUSY falls on time. */
#define PAINT_LEAD_US	20000ULL

static u32 analog_on_us(const struct vp_chip *chip)
{
	return chip->controller->analog_on_ms * 1000;
}

static u32 analog_off_us(const struct vp_chip *chip)
{
	return (chip->config.panel.analog_off_ms ?: chip->controller->analog_off_ms) * 1000;
}

static u32 analog_us(const struct vp_chip *chip, u32 measured_us)
{
	return measured_us / 100 * chip->environment.analog_time_percent;
}

/* From generation 2 on, the step takes its whole time even if the supply is already on. */
static bool analog_on_takes_time(const struct vp_chip *chip)
{
	return !chip->status.analog_on ||
	       (chip->controller->generation > 1 && !chip->environment.analog_on_skipped);
}

/* The loaded OTP waveform's duration: its sequence's BUSY time minus that of the other steps. */
static u32 otp_waveform_us(const struct vp_chip *chip)
{
	struct vp_otp_length length = vp_otp_length(chip);
	s32 left_us = length.ms * 1000 - SEQUENCE_US;

	if (length.sequence & STEP_ANALOG_ON)
		left_us -= analog_on_us(chip);
	if (length.sequence & STEP_SENSE)
		left_us -= SENSE_US;
	if (length.sequence & STEP_LOAD)
		left_us -= LOAD_US;
	if (length.sequence & STEP_ANALOG_OFF)
		left_us -= analog_off_us(chip);
	return max(left_us, SHORTEST_OTP_US);
}

static void build_waveform(const struct vp_chip *chip, const struct vp_refresh *refresh,
			   struct vp_waveform *waveform)
{
	bool mode2 = refresh->sequence & STEP_MODE2;
	struct vp_drive initial;
	unsigned int lut;

	if (chip->lut_source == VP_HOST_LUT)
		vp_decode_lut(chip, &refresh->voltages, mode2, waveform);
	else if (chip->lut_source == VP_OTP_LUT)
		vp_otp_waveform(chip, mode2, otp_waveform_us(chip), waveform);
	if (chip->controller->generation > 1 || !mode2)
		return;

	initial = waveform->drive[chip->reg[OP_RAM_OPTIONS][0] & 3];
	for (lut = 0; lut < 4; lut++)
		waveform->drive[lut] = refresh->sequence & STEP_DISPLAY ?
				       vp_drive_then(initial, waveform->drive[lut]) : initial;
	if (refresh->sequence & STEP_DISPLAY)
		waveform->duration_us *= 2;
}

static struct vp_drive border_drive(const struct vp_chip *chip, const struct vp_refresh *refresh,
				    const struct vp_waveform *waveform)
{
	const struct vp_panel *panel = &chip->config.panel;
	u8 control = refresh->border_register;
	struct vp_drive drive = waveform->drive[control & 3];

	if (chip->controller->generation > 1 && control & 0x80)
		return vp_drive_none;
	/*
	 * On generation 1, level 3 is floating. That has the same effect as its VSH2, which is 0.
	 */
	if (control & 0x40)
		return vp_drive_pulse(panel, vp_level_mv(&refresh->voltages, control >> 4),
				      waveform->duration_us);
	/* These two hold the border at VCOM during the colour phases unless bit 2 is set. */
	if ((vp_is(chip, VP_SSD1680) || vp_is(chip, VP_SSD1681)) && !(control & 0x04))
		drive.color = vp_drive_to(VP_BLACK).color;
	return drive;
}

static enum vp_kind classify(const struct vp_chip *chip)
{
	const struct vp_outcomes *outcomes = &chip->outcomes;
	bool dark = false, light = false;
	unsigned int lut;

	if (!chip->lut_moves[0] && !chip->lut_moves[1] && !chip->lut_moves[2] &&
	    !chip->lut_moves[3])
		return VP_BLANK;
	if (chip->lut_source == VP_OTP_LUT)
		return chip->otp_kind;
	/* In a full waveform, the black-to-black LUT also turns a white pixel black. */
	if (outcomes->ink[0][VP_WHITE] != outcomes->ink[0][VP_BLACK])
		return VP_PARTIAL;
	/* A grey waveform needs both greys: Pimoroni's black waveform has one in an unused LUT. */
	for (lut = 0; lut < 4; lut++) {
		dark |= outcomes->ink[lut][VP_WHITE] == VP_DARK;
		light |= outcomes->ink[lut][VP_WHITE] == VP_LIGHT;
	}
	return dark && light ? VP_GRAY : VP_FULL;
}

static void check_doubtful_registers(struct vp_chip *chip)
{
	unsigned int code;

	for (code = 0; code <= OP_LAST_REGISTER; code++) {
		if (chip->doubtful[code]) {
			vp_frown(chip, VP_REGISTER_AFTER_RESET,
				 "command %02x was sent before a RES# pulse and not after", code);
			memset(chip->doubtful, 0, sizeof(chip->doubtful));
			return;
		}
	}
}

/* With a dead booster the controller runs its waveform as usual, and no ink moves. */
static void drop_drive(struct vp_chip *chip)
{
	unsigned int lut;

	for (lut = 0; lut < 4; lut++) {
		vp_drive_outcomes(&chip->config.panel, &vp_drive_none, chip->outcomes.ink[lut]);
		chip->lut_moves[lut] = false;
	}
	chip->border_moves = false;
	chip->status.last.border = chip->status.border;
}

static void plan_refresh(struct vp_chip *chip, u8 sequence)
{
	struct vp_waveform waveform = {
		.drive = { vp_drive_none, vp_drive_none, vp_drive_none, vp_drive_none },
	};
	const struct vp_panel *panel = &chip->config.panel;
	struct vp_refresh *refresh = &chip->status.last;
	struct vp_drive border;
	unsigned int lut;

	refresh->start_us = chip->status.now_us;
	refresh->sequence = sequence;
	refresh->source = chip->lut_source;
	refresh->gates = vp_gate_count(chip);
	refresh->temperature = vp_temperature(chip);
	refresh->border_register = chip->reg[OP_BORDER][0];
	refresh->lut_bytes = chip->lut_source == VP_HOST_LUT ? chip->controller->lut_bytes : 0;
	memcpy(refresh->lut, chip->lut, sizeof(refresh->lut));
	vp_decode_voltages(chip, &refresh->voltages);
	check_doubtful_registers(chip);

	if (chip->status.analog_on && chip->clock_on)
		build_waveform(chip, refresh, &waveform);
	for (lut = 0; lut < 4; lut++) {
		vp_drive_outcomes(panel, &waveform.drive[lut], chip->outcomes.ink[lut]);
		chip->lut_moves[lut] = waveform.drive[lut].moves;
	}
	border = border_drive(chip, refresh, &waveform);
	chip->border_moves = border.moves;
	refresh->border = vp_drive_outcome(panel, &border, chip->status.border);
	refresh->drive_us = waveform.duration_us;
	refresh->frame_us = waveform.frame_us;
	refresh->kind = classify(chip);
	if (!chip->environment.hv_ready)
		drop_drive(chip);

	if (!chip->status.analog_on || !chip->clock_on)
		vp_violate(chip, VP_ANALOG_OFF, "sequence %02x displays with the %s off", sequence,
			   chip->clock_on ? "analog supply" : "clock");
	else if (refresh->kind == VP_BLANK)
		vp_violate(chip, VP_NO_WAVEFORM, "sequence %02x displays with %s", sequence,
			   chip->lut_source == VP_HOST_LUT ? "a LUT that drives nothing" :
							     "no waveform loaded");

	if (chip->controller->generation == 1)
		chip->swap_planes = sequence & STEP_DISPLAY;
	else
		chip->swap_planes = sequence & STEP_MODE2 &&
				    chip->reg[OP_OPTIONS][chip->controller->pingpong_byte] & 0x40;
}

static void count_refresh(struct vp_stats *stats, enum vp_kind kind)
{
	stats->refreshes++;
	stats->by_kind[kind]++;
	if (kind == VP_PARTIAL)
		stats->partials_since_full++;
	else if (kind != VP_BLANK)
		stats->partials_since_full = 0;
	stats->partials_since_full_max = max(stats->partials_since_full_max,
					     stats->partials_since_full);
}

static void start_refresh(struct vp_chip *chip, u64 drive_start)
{
	struct vp_environment *environment = &chip->environment;
	struct vp_refresh *refresh = &chip->status.last;
	u64 drive_end = drive_start + refresh->drive_us, half = refresh->drive_us / 2;

	chip->status.refreshing = true;
	refresh->drawn_us = drive_end;
	refresh->end_us = chip->due[EVENT_WORK_ENDS];
	vp_schedule(chip, EVENT_DRIVE_STARTS, drive_start);
	vp_schedule(chip, EVENT_PAINT, drive_end - min(half, PAINT_LEAD_US));
	vp_schedule(chip, EVENT_DRIVE_ENDS, drive_end);
	if (environment->busy_glitch_us) {
		vp_schedule(chip, EVENT_GLITCH_STARTS, drive_start + half);
		vp_schedule(chip, EVENT_GLITCH_ENDS,
			    min(drive_start + half + environment->busy_glitch_us, drive_end));
	}
	if (environment->brownout_percent) {
		vp_schedule(chip, EVENT_BROWNOUT, drive_start +
			    div_u64(refresh->drive_us * environment->brownout_percent, 100));
		environment->brownout_percent = 0;
	}

	count_refresh(&chip->status.stats, refresh->kind);
	if (chip->listener->refresh)
		chip->listener->refresh(chip->context, refresh);
}

void vp_activate(struct vp_chip *chip)
{
	u8 sequence = chip->reg[OP_SEQUENCE][0];
	bool displays = sequence & STEP_DISPLAY ||
			(sequence & STEP_MODE2 && chip->controller->generation == 1);
	u64 before = SEQUENCE_US, after = 0, start;

	if (sequence & STEP_CLOCK_ON)
		chip->clock_on = true;
	if (!chip->clock_on && sequence & (STEP_ANALOG_ON | STEP_SENSE | STEP_LOAD)) {
		vp_violate(chip, VP_ANALOG_OFF, "sequence %02x needs the clock", sequence);
		sequence &= ~(STEP_ANALOG_ON | STEP_SENSE | STEP_LOAD);
	}
	if (sequence & STEP_ANALOG_ON && analog_on_takes_time(chip)) {
		vp_set_analog(chip, true);
		before += analog_us(chip, analog_on_us(chip));
	}
	if (sequence & STEP_SENSE) {
		vp_sense_temperature(chip);
		before += vp_chore_us(chip, SENSE_US);
	}
	if (sequence & STEP_LOAD) {
		vp_load_otp(chip, sequence & STEP_MODE2);
		before += vp_chore_us(chip, LOAD_US);
	}
	if (displays) {
		plan_refresh(chip, sequence);
		after += chip->status.last.drive_us;
	}
	chip->stop_analog = sequence & STEP_ANALOG_OFF && chip->status.analog_on;
	if (chip->stop_analog)
		after += analog_us(chip, analog_off_us(chip));
	if (sequence & STEP_CLOCK_OFF)
		chip->clock_on = false;

	start = vp_start_work(chip, before + after);
	if (displays)
		start_refresh(chip, start + before);
}

/* A waveform that is cut short leaves every pixel that it drives somewhere in between. */
static void smudge(struct vp_chip *chip)
{
	unsigned int lut;

	for (lut = 0; lut < 4; lut++)
		if (chip->lut_moves[lut])
			memset(chip->outcomes.ink[lut], VP_SMUDGED, sizeof(*chip->outcomes.ink));
	vp_glass_paint(chip);
	if (chip->border_moves)
		chip->status.border = VP_SMUDGED;
}

void vp_abort_work(struct vp_chip *chip)
{
	enum vp_event event;

	if (chip->driving)
		smudge(chip);
	if (chip->status.refreshing) {
		chip->status.stats.aborted++;
		chip->status.last.end_us = chip->status.now_us;
	}
	for (event = 0; event <= EVENT_WORK_ENDS; event++)
		vp_schedule(chip, event, VP_NEVER);
	chip->status.working = false;
	chip->status.refreshing = false;
	chip->busy_shown = false;
	chip->glitching = false;
	chip->driving = false;
	chip->stop_analog = false;
	chip->activation_hung = false;
}
