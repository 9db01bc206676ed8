// SPDX-License-Identifier: GPL-2.0-only
/* The controllers' waveform formats, and encoding a table of phases into those formats. */
#include <linux/bitfield.h>
#include <linux/errno.h>
#include <linux/string.h>

#include "commands.h"
#include "lut.h"
#include "lut_layout.h"

const struct ssd16xx_lut_layout ssd16xx_lut_layouts[] = {
	[SSD16XX_LUT_IL3895] = {
		.max_frames = 31,
		.max_runs = 64,
		.set_size = 32,
		.set_registers = { SSD16XX_DUMMY_LINES, SSD16XX_SOURCE_VOLTAGE, SSD16XX_LINE_TIME },
	},
	[SSD16XX_LUT_SSD1608] = {
		.max_frames = 15,
		.max_runs = 1,
		.set_size = 32,
		.set_registers = { SSD16XX_SOURCE_VOLTAGE },
	},
	[SSD16XX_LUT_SSD1675A] = {
		.max_frames = 255,
		.max_runs = 256,
		.record_size = 5,
		.frame_offsets = { 0, 1, 2, 3 },
		.set_size = 76,
		.set_registers = { SSD16XX_GATE_VOLTAGE, SSD16XX_SOURCE_VOLTAGE,
				   SSD16XX_DUMMY_LINES, SSD16XX_LINE_TIME },
		.min_vgh_mv = 10000,
		.min_vsl_mv = 9000,
	},
	[SSD16XX_LUT_SSD1675B] = {
		.max_frames = 255,
		.max_runs = 256,
		.record_size = 5,
		.frame_offsets = { 0, 1, 2, 3 },
		.set_size = 107,
		.set_registers = { SSD16XX_GATE_VOLTAGE, SSD16XX_SOURCE_VOLTAGE, SSD16XX_VCOM,
				   SSD16XX_DUMMY_LINES, SSD16XX_LINE_TIME },
		.min_vgh_mv = 12000,
		.min_vsl_mv = 9000,
	},
	[SSD16XX_LUT_SSD1677] = {
		.max_frames = 255,
		.max_runs = 256,
		.record_size = 5,
		.frame_offsets = { 0, 1, 2, 3 },
		.set_size = 112,
		.set_registers = { SSD16XX_GATE_VOLTAGE, SSD16XX_SOURCE_VOLTAGE, SSD16XX_VCOM },
		.min_vgh_mv = 12000,
		.vgh_0_is_20v = true,
		.min_vsl_mv = 9000,
	},
	[SSD16XX_LUT_SSD1680] = {
		.max_frames = 255,
		.max_runs = 256,
		.record_size = 7,
		.frame_offsets = { 0, 1, 3, 4 },
		.set_size = 159,
		.set_registers = { SSD16XX_END_OPTION, SSD16XX_GATE_VOLTAGE,
				   SSD16XX_SOURCE_VOLTAGE, SSD16XX_VCOM },
		.min_vgh_mv = 10000,
		.vgh_0_is_20v = true,
		.min_vsl_mv = 5000,
	},
	[SSD16XX_LUT_SSD1683] = {
		.max_frames = 63,
		.max_runs = 255,
		.set_size = 233,
		.set_registers = { SSD16XX_END_OPTION, SSD16XX_GATE_VOLTAGE,
				   SSD16XX_SOURCE_VOLTAGE, SSD16XX_VCOM },
		.min_vgh_mv = 10000,
		.vgh_0_is_20v = true,
		.min_vsl_mv = 5000,
	},
};

static int level(const struct ssd16xx_group *group, unsigned int lut, unsigned int phase)
{
	switch (group->levels[lut][phase]) {
	case '\0':
	case '0':
		return 0;
	case '+':
		return 1;
	case '-':
		return 2;
	case 'h':
		return LEVEL_VSH2;
	default:
		return -EINVAL;
	}
}

static bool group_fits(const struct ssd16xx_chip *chip, const struct ssd16xx_group *group)
{
	const struct ssd16xx_lut_layout *layout = layout_of(chip);
	unsigned int lut, phase;

	if (group->runs > layout->max_runs)
		return false;

	for (phase = 0; phase < SSD16XX_PHASES; phase++) {
		if (group->frames[phase] > layout->max_frames)
			return false;
		if (group->frames[phase] && phase >= IL3895_PHASES &&
		    chip->lut_format == SSD16XX_LUT_IL3895)
			return false;

		for (lut = 0; lut < SSD16XX_LUTS; lut++) {
			int code = level(group, lut, phase);

			if (code < 0)
				return false;
			if (chip->banked && code &&
			    (code == LEVEL_VSH2 || lut == SSD16XX_VCOM_LUT))
				return false;
		}
	}
	return true;
}

/* Banked chips store a phase's levels for all four pixel transitions in one byte. */
static u8 levels_of_phase(const struct ssd16xx_group *group, unsigned int phase)
{
	unsigned int lut;
	u8 levels = 0;

	for (lut = 0; lut < SSD16XX_VCOM_LUT; lut++)
		levels |= level(group, lut, phase) << (2 * lut);
	return levels;
}

static void encode_il3895(u8 *table, unsigned int index, const struct ssd16xx_group *group)
{
	unsigned int repeats = group->runs - 1;
	unsigned int phase;

	for (phase = 0; phase < IL3895_PHASES; phase++) {
		unsigned int n = IL3895_PHASES * index + phase;

		table[n] = levels_of_phase(group, phase);
		table[IL3895_TIMING + n] = group->frames[phase] |
					   FIELD_PREP(IL3895_REPEAT, repeats >> (3 * phase));
	}
}

static void encode_ssd1608(u8 *table, unsigned int index, const struct ssd16xx_group *group)
{
	unsigned int phase;

	for (phase = 0; phase < SSD16XX_PHASES; phase++) {
		unsigned int n = SSD16XX_PHASES * index + phase;

		table[n] = levels_of_phase(group, phase);
		table[SSD1608_TIMING + n / 2] |= group->frames[phase] << (n % 2 ? 4 : 0);
	}
}

/* The black-and-white layout, which display mode 2 reads: VCOM first, LUT 0 last. */
static void encode_ssd1683(u8 *table, const struct ssd16xx_chip *chip, unsigned int index,
			   const struct ssd16xx_group *group)
{
	unsigned int lut, phase;

	for (lut = 0; lut < SSD16XX_LUTS; lut++) {
		unsigned int slot = (SSD16XX_VCOM_LUT - lut) * chip->lut_groups + index;
		u8 *record = table + slot * SSD1683_RECORD;

		record[0] = group->runs;
		for (phase = 0; phase < SSD16XX_PHASES; phase++)
			record[1 + phase] = group->frames[phase] |
					    FIELD_PREP(SSD1683_LEVEL, level(group, lut, phase));
		record[5] = 1;
		record[6] = 1;
	}
}

static void encode_shared_timing(u8 *table, const struct ssd16xx_chip *chip, unsigned int index,
				 const struct ssd16xx_group *group)
{
	const struct ssd16xx_lut_layout *layout = layout_of(chip);
	u8 *record = table + record_offset(chip, index);
	unsigned int lut, phase;

	for (phase = 0; phase < SSD16XX_PHASES; phase++) {
		for (lut = 0; lut < SSD16XX_LUTS; lut++)
			table[lut * chip->lut_groups + index] |=
				level(group, lut, phase) << (6 - 2 * phase);
		record[layout->frame_offsets[phase]] = group->frames[phase];
	}
	record[layout->record_size - 1] = group->runs - 1;
}

static void encode_rates(u8 *table, const struct ssd16xx_chip *chip, const u8 *hz)
{
	unsigned int i;

	if (chip->lut_format == SSD16XX_LUT_SSD1683)
		table[SSD1683_RATE] = hz[0] / HZ_PER_RATE_CODE;
	if (!has_group_rates(chip))
		return;

	table += record_offset(chip, chip->lut_groups);
	for (i = 0; i < chip->lut_groups; i++)
		table[i / 2] |= (hz[i] / HZ_PER_RATE_CODE) << (i % 2 ? 0 : 4);
}

/**
 * ssd16xx_lut_encode - turn a phase table into a controller's bytes
 * @lut: the result
 * @chip: the controller
 * @waveform: the table
 *
 * Return: 0, or -EINVAL if the controller's format cannot express the table.
 */
int ssd16xx_lut_encode(struct ssd16xx_lut *lut, const struct ssd16xx_chip *chip,
		       const struct ssd16xx_waveform *waveform)
{
	size_t length = 0;
	unsigned int i;

	memset(lut, 0, sizeof(*lut));

	for (i = 0; i < SSD16XX_MAX_GROUPS; i++) {
		const struct ssd16xx_group *group = &waveform->groups[i];

		if (!group->runs)
			continue;
		if (i >= chip->lut_groups || !group_fits(chip, group))
			return -EINVAL;

		if (chip->lut_format == SSD16XX_LUT_IL3895)
			encode_il3895(lut->table, i, group);
		else if (chip->lut_format == SSD16XX_LUT_SSD1608)
			encode_ssd1608(lut->table, i, group);
		else if (chip->lut_format == SSD16XX_LUT_SSD1683)
			encode_ssd1683(lut->table, chip, i, group);
		else
			encode_shared_timing(lut->table, chip, i, group);
	}
	encode_rates(lut->table, chip, waveform->hz);
	if (waveform->table)
		memcpy(lut->table, waveform->table, chip->lut_size);

	if (!waveform->script)
		return 0;
	while (waveform->script[length])
		length += 2 + waveform->script[length + 1];
	if (length >= sizeof(lut->script))
		return -EINVAL;
	memcpy(lut->script, waveform->script, length);
	return 0;
}
