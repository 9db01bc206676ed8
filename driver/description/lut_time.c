// SPDX-License-Identifier: GPL-2.0-only
/* How long an encoded waveform runs. */
#include <linux/bitfield.h>
#include <linux/limits.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "commands.h"
#include "lut.h"
#include "lut_layout.h"
#include "panels.h"

#define SSD1683_COLOR_LUTS	4
#define SSD1683_COLOR_GROUPS	8

/**
 * struct line_timing - frame time on the chips whose LUT holds no frame rate
 * @dummy_lines: default of SSD16XX_DUMMY_LINES
 * @line_time: default of SSD16XX_LINE_TIME
 * @line_us: the line time, in microseconds, for each value of SSD16XX_LINE_TIME
 */
struct line_timing {
	u8 dummy_lines;
	u8 line_time;
	u8 line_us[16];
};

/*
 * The 78 us is from the datasheet, and the 58 us from GxEPD2's refresh times. The other
 * line times are scaled from those of the SSD1608.
 */
static const struct line_timing il3895_lines = {
	6, 11, { 27, 31, 34, 36, 40, 41, 47, 50, 58, 61, 70, 78, 94, 112, 140, 187 }
};

static const struct line_timing ssd1608_lines = {
	2, 8, { 30, 34, 38, 40, 44, 46, 52, 56, 62, 68, 78, 88, 104, 125, 156, 208 }
};

/*
 * Line times computed from the datasheets' frame rates; the first two and the last are
 * extrapolated.
 */
static const struct line_timing ssd1675_lines = {
	48, 10, { 12, 14, 16, 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158, 210 }
};

/* The value of the one-byte register @command after @script; @value if the script omits it. */
static u8 value_after(const u8 *script, u8 command, u8 value)
{
	for (; script && script[0]; script += 2 + script[1])
		if (script[0] == command)
			value = script[2];
	return value;
}

static unsigned int scan_us(const struct ssd16xx_lut *lut, const struct ssd16xx_panel *panel,
			    const struct line_timing *lines)
{
	u8 dummy_lines = value_after(panel->init, SSD16XX_DUMMY_LINES, lines->dummy_lines);
	u8 line_time = value_after(panel->init, SSD16XX_LINE_TIME, lines->line_time);

	dummy_lines = value_after(lut->script, SSD16XX_DUMMY_LINES, dummy_lines);
	line_time = value_after(lut->script, SSD16XX_LINE_TIME, line_time);

	return ((panel->gates ?: panel->height) + dummy_lines) * lines->line_us[line_time & 0x0f];
}

/*
 * Frame-rate codes 1 to 8 count steps of 25 Hz, and codes 9 to 15 lie half-way
 * between them. The SSD1683's datasheet has some of these; the rest come from
 * timings of the SSD1680 and SSD1681. Code 0 is unknown and taken as 50 Hz.
 */
static unsigned int rate_code_us(u8 code)
{
	unsigned int half_steps = code <= 8 ? 2 * (code ?: 2) : 2 * (code - 8) + 1;

	return 2 * USEC_PER_SEC / (half_steps * HZ_PER_RATE_CODE);
}

static unsigned int il3895_frames(const u8 *table, const struct ssd16xx_chip *chip)
{
	const u8 *timing = table + IL3895_TIMING;
	unsigned int group, frames = 0;

	for (group = 0; group < chip->lut_groups; group++, timing += IL3895_PHASES) {
		unsigned int repeats = FIELD_GET(IL3895_REPEAT, timing[0]) |
				       FIELD_GET(IL3895_REPEAT, timing[1]) << 3;

		frames += ((timing[0] & IL3895_FRAMES) + (timing[1] & IL3895_FRAMES)) *
			  (repeats + 1);
	}
	return frames;
}

static unsigned int ssd1608_frames(const u8 *table, const struct ssd16xx_chip *chip)
{
	unsigned int i, frames = 0;

	for (i = SSD1608_TIMING; i < chip->lut_size; i++)
		frames += (table[i] >> 4) + (table[i] & 0x0f);
	return frames;
}

/* Each LUT has its own timing, and the refresh lasts as long as the longest. */
static unsigned int ssd1683_frames(const u8 *record, unsigned int luts, unsigned int groups)
{
	unsigned int lut, group, phase, longest = 0;

	for (lut = 0; lut < luts; lut++) {
		unsigned int frames = 0;

		for (group = 0; group < groups; group++, record += SSD1683_RECORD)
			for (phase = 0; phase < SSD16XX_PHASES; phase++)
				frames += (record[1 + phase] & SSD1683_FRAMES) *
					  record[5 + phase / 2] * record[0];
		longest = max(longest, frames);
	}
	return longest;
}

static u64 shared_timing_us(const struct ssd16xx_lut *lut, const struct ssd16xx_panel *panel)
{
	const struct ssd16xx_chip *chip = panel->chip;
	const u8 *rates = lut->table + record_offset(chip, chip->lut_groups);
	unsigned int group;
	u64 us = 0;

	for (group = 0; group < chip->lut_groups; group++) {
		const u8 *record = lut->table + record_offset(chip, group);
		unsigned int frames, frame_us;

		if (chip->lut_format == SSD16XX_LUT_SSD1680)
			frames = ((record[0] + record[1]) * (record[2] + 1) +
				  (record[3] + record[4]) * (record[5] + 1)) * (record[6] + 1);
		else
			frames = (record[0] + record[1] + record[2] + record[3]) * (record[4] + 1);

		if (has_group_rates(chip))
			frame_us = rate_code_us(rates[group / 2] >> (group % 2 ? 0 : 4) & 0x0f);
		else
			frame_us = scan_us(lut, panel, &ssd1675_lines);
		us += (u64)frames * frame_us;
	}
	return us;
}

/**
 * ssd16xx_lut_time_ms - how long a waveform drives the glass
 * @lut: the waveform
 * @panel: gives the controller, the gate count and any line timing that @lut does not
 * @steps: the update steps that play it, whose display mode picks the SSD1683's layout
 *
 * Return: milliseconds, or UINT_MAX if they do not fit.
 */
unsigned int ssd16xx_lut_time_ms(const struct ssd16xx_lut *lut, const struct ssd16xx_panel *panel,
				 u8 steps)
{
	const struct ssd16xx_chip *chip = panel->chip;
	u64 us;

	switch (chip->lut_format) {
	case SSD16XX_LUT_IL3895:
		us = (u64)il3895_frames(lut->table, chip) * scan_us(lut, panel, &il3895_lines);
		break;
	case SSD16XX_LUT_SSD1608:
		us = (u64)ssd1608_frames(lut->table, chip) * scan_us(lut, panel, &ssd1608_lines);
		break;
	case SSD16XX_LUT_SSD1683:
		if (steps & SSD16XX_MODE_2)
			us = ssd1683_frames(lut->table, SSD16XX_LUTS, chip->lut_groups);
		else
			us = ssd1683_frames(lut->table, SSD1683_COLOR_LUTS, SSD1683_COLOR_GROUPS);
		us *= rate_code_us(lut->table[SSD1683_RATE]);
		break;
	default:
		us = shared_timing_us(lut, panel);
	}

	return min_t(u64, div_u64(us, USEC_PER_MSEC), UINT_MAX);
}
