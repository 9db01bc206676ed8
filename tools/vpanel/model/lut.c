// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the host's LUT, in each controller's layout, into its effect on a pixel. */
#include "chip.h"

#define VCOM_LUT	4

/* Every layout is brought to this form: ((A B) x ab, (C D) x cd) x runs. */
struct group {
	/* For each LUT, two bits a phase, with A at the top. */
	u8 levels[5];
	u8 frames[4];
	u16 pair_runs[2], runs;
	u32 frame_us;
};

struct decoder {
	const struct vp_chip *chip;
	const struct vp_voltages *voltages;
	struct vp_waveform *waveform;
};

int vp_level_mv(const struct vp_voltages *voltages, unsigned int level)
{
	const int millivolts[] = { 0, voltages->vsh1_mv, voltages->vsl_mv, voltages->vsh2_mv };

	return millivolts[level & 3];
}

/* On generations 1 and 2, a frame lasts (gates + dummy lines) x the line time. */
static u32 scanned_frame_us(const struct vp_chip *chip)
{
	static const u8 ssd1608_us[16] = {
		30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208,
	};
	/*
	 * Code B is from the datasheet, and code 8 fits GxEPD2's times. The other codes follow the
	 * SSD1608's curve.
	 */
	static const u8 il3895_us[16] = {
		28, 32, 36, 38, 41, 43, 49, 52, 58, 63, 70, 78, 92, 111, 138, 184,
	};
	/* Codes 2 to E are worked out from the datasheets' frame-rate tables. */
	static const u8 generation2_us[16] = {
		12, 14, 16, 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158, 208,
	};
	const u8 *line_us = vp_is(chip, VP_IL3895) ? il3895_us :
			    vp_is(chip, VP_SSD1608) ? ssd1608_us : generation2_us;

	return (vp_gate_count(chip) + (chip->reg[OP_DUMMY_LINES][0] & 0x7f)) *
	       line_us[chip->reg[OP_LINE_WIDTH][0] & 0x0f];
}

/*
 * The SSD1683's datasheet gives 25 Hz for each step of the code, and 12.5 Hz more with bit 3.
 * Timings of the SSD1680 and SSD1681 extend that rule to codes 7 and 15, and give 200 Hz for code
 * 8. No datasheet has code 0; Adafruit sends it with a LUT that others run at 50 Hz.
 */
static u32 coded_frame_us(unsigned int code)
{
	unsigned int half_hz = code <= 8 ? 50 * (code ?: 2) : 50 * (code - 8) + 25;

	return 2000000 / half_hz;
}

static u64 group_duration_us(const struct group *group)
{
	u64 frames = (group->frames[0] + group->frames[1]) * group->pair_runs[0] +
		     (group->frames[2] + group->frames[3]) * group->pair_runs[1];

	return frames * group->runs * group->frame_us;
}

static struct vp_drive phase_drive(const struct decoder *decoder, const struct group *group,
				   unsigned int lut, unsigned int phase)
{
	unsigned int shift = 6 - 2 * phase;
	/*
	 * The voltage across the ink is the source's minus VCOM. Pimoroni's yellow waveform works
	 * only if VCOM level 3 is VSH2.
	 */
	int millivolts = vp_level_mv(decoder->voltages, group->levels[lut] >> shift) -
			 vp_level_mv(decoder->voltages, group->levels[VCOM_LUT] >> shift);

	return vp_drive_pulse(&decoder->chip->config.panel, millivolts,
			      (u64)group->frames[phase] * group->frame_us);
}

static void run_lut(const struct decoder *decoder, const struct group *group, unsigned int lut)
{
	struct vp_drive *total = &decoder->waveform->drive[lut];
	struct vp_drive once = vp_drive_none;
	unsigned int pair;

	for (pair = 0; pair < 2; pair++) {
		struct vp_drive both = phase_drive(decoder, group, lut, 2 * pair);

		both = vp_drive_then(both, phase_drive(decoder, group, lut, 2 * pair + 1));
		once = vp_drive_then(once, vp_drive_repeat_pair(both, group->pair_runs[pair]));
	}
	*total = vp_drive_then(*total, vp_drive_repeat(once, group->runs));
}

static void run_group(const struct decoder *decoder, const struct group *group)
{
	struct vp_waveform *waveform = decoder->waveform;
	u64 duration = group_duration_us(group);
	unsigned int lut;

	if (!duration)
		return;
	waveform->duration_us += duration;
	waveform->frame_us = waveform->frame_us ?: group->frame_us;
	for (lut = 0; lut < 4; lut++)
		run_lut(decoder, group, lut);
}

/* Generation 1 packs a phase into a byte, two bits for each (old, new) pair. */
static void spread_levels(struct group *group, unsigned int phase, u8 packed)
{
	unsigned int lut;

	for (lut = 0; lut < 4; lut++)
		group->levels[lut] |= (packed >> 2 * lut & 3) << (6 - 2 * phase);
}

static void decode_il3895(const struct decoder *decoder)
{
	const u8 *lut = decoder->chip->lut;
	unsigned int g;

	for (g = 0; g < decoder->chip->controller->lut_groups; g++) {
		u8 a = lut[16 + 2 * g], b = lut[17 + 2 * g];
		struct group group = {
			.frames = { a & 0x1f, b & 0x1f },
			.pair_runs = { 1 },
			.runs = (a >> 5 | (b >> 5) << 3) + 1,
			.frame_us = scanned_frame_us(decoder->chip),
		};

		spread_levels(&group, 0, lut[2 * g]);
		spread_levels(&group, 1, lut[2 * g + 1]);
		run_group(decoder, &group);
	}
}

static void decode_ssd1608(const struct decoder *decoder)
{
	const u8 *lut = decoder->chip->lut;
	unsigned int phases = decoder->chip->controller->lut_groups, p;

	for (p = 0; p < phases; p += 2) {
		u8 frames = lut[phases + p / 2];
		struct group group = {
			.frames = { frames & 0x0f, frames >> 4 },
			.pair_runs = { 1 },
			.runs = 1,
			.frame_us = scanned_frame_us(decoder->chip),
		};

		spread_levels(&group, 0, lut[p]);
		spread_levels(&group, 1, lut[p + 1]);
		run_group(decoder, &group);
	}
}

/* Five rows of levels, a timing record for each group, then generation 3's frame rates. */
static void decode_grouped(const struct decoder *decoder)
{
	const struct vp_chip *chip = decoder->chip;
	unsigned int groups = chip->controller->lut_groups, g, lut;
	bool pair_repeats = vp_is(chip, VP_SSD1680) || vp_is(chip, VP_SSD1681);
	unsigned int record = pair_repeats ? 7 : 5;
	const u8 *rates = chip->lut + (5 + record) * groups;

	for (g = 0; g < groups; g++) {
		const u8 *t = chip->lut + 5 * groups + record * g;
		struct group group = {
			.frames = { t[0], t[1], t[2], t[3] },
			.pair_runs = { 1, 1 },
			.runs = t[record - 1] + 1,
		};

		if (pair_repeats) {
			group.frames[2] = t[3];
			group.frames[3] = t[4];
			group.pair_runs[0] = t[2] + 1;
			group.pair_runs[1] = t[5] + 1;
		}
		if (chip->controller->generation == 3)
			group.frame_us = coded_frame_us(rates[g / 2] >> (g % 2 ? 0 : 4) & 0x0f);
		else
			group.frame_us = scanned_frame_us(chip);
		for (lut = 0; lut <= VCOM_LUT; lut++)
			group.levels[lut] = chip->lut[lut * groups + g];
		run_group(decoder, &group);
	}
}

/*
 * Each LUT has its own timing, and its repeat counts are the number of runs, not one less. The VCOM
 * LUT affects only the duration.
 */
static void decode_ssd1683(const struct decoder *decoder, bool mode2)
{
	static const u8 color_starts[5] = { 168, 112, 56, 56, 0 };
	static const u8 bw_starts[5] = { 168, 126, 84, 42, 0 };
	struct vp_waveform *waveform = decoder->waveform;
	unsigned int lut, g, phase;

	waveform->frame_us = coded_frame_us(decoder->chip->lut[224] & 0x0f);
	for (lut = 0; lut <= VCOM_LUT; lut++) {
		const u8 *t = decoder->chip->lut + (mode2 ? bw_starts : color_starts)[lut];
		u64 duration = 0;

		for (g = 0; g < (mode2 ? 6 : 8); g++, t += 7) {
			struct group group = {
				.runs = t[0],
				.pair_runs = { t[5], t[6] },
				.frame_us = waveform->frame_us,
			};

			for (phase = 0; phase < 4; phase++) {
				group.frames[phase] = t[1 + phase] & 0x3f;
				group.levels[lut] |= (t[1 + phase] >> 6) << (6 - 2 * phase);
			}
			duration += group_duration_us(&group);
			if (lut != VCOM_LUT)
				run_lut(decoder, &group, lut);
		}
		waveform->duration_us = max(waveform->duration_us, duration);
	}
}

/* Adds the LUT to @waveform, which the caller has made empty. */
void vp_decode_lut(const struct vp_chip *chip, const struct vp_voltages *voltages, bool mode2,
		   struct vp_waveform *waveform)
{
	struct decoder decoder = { chip, voltages, waveform };

	if (vp_is(chip, VP_IL3895))
		decode_il3895(&decoder);
	else if (vp_is(chip, VP_SSD1608))
		decode_ssd1608(&decoder);
	else if (vp_like_ssd1683(chip->controller))
		decode_ssd1683(&decoder, mode2);
	else
		decode_grouped(&decoder);
	waveform->duration_us = div_u64(waveform->duration_us *
					chip->environment.host_time_percent, 100);
	if (waveform->duration_us)
		waveform->duration_us += chip->environment.host_extra_ms * 1000ULL;
}
