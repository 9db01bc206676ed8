// SPDX-License-Identifier: GPL-2.0-only
/* The controllers' waveform formats: written from a phase table, or checked in a file. */
#include <linux/bitfield.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "chips.h"
#include "commands.h"
#include "lut.h"
#include "waveforms.h"

#define LEVEL_VSH2		3
#define HZ_PER_RATE_CODE	25

#define IL3895_PHASES		2
#define IL3895_TIMING		16	/* offset of the first frame count */
#define IL3895_FRAMES		GENMASK(4, 0)
#define IL3895_REPEAT		GENMASK(7, 5)	/* half of the count in each phase */
#define IL3895_VSH_15V		0x19

#define SSD1608_TIMING		20
#define SSD1608_VSH		GENMASK(3, 0)
#define SSD1608_VSH_17V		0x0e

/* Each of its LUTs has its own records: runs, four phases, runs of each pair. */
#define SSD1683_RECORD		7
#define SSD1683_RATE		224
#define SSD1683_FRAMES		GENMASK(5, 0)
#define SSD1683_LEVEL		GENMASK(7, 6)

/**
 * struct lut_format - what sets one format apart
 * @max_frames: longest phase
 * @max_runs: most runs of a group
 * @record_size: bytes in a group's timing record, if the LUTs share one
 * @frame_offsets: where in that record each phase's length is
 * @set_size: length of a whole waveform setting, as the OTP holds it
 * @set_registers: the registers whose values follow the LUT there
 * @min_vgh_mv: lowest gate voltage
 * @vgh_0_is_20v: gate voltage code 0 is defined
 * @min_vsl_mv: magnitude of the weakest negative source voltage
 */
struct lut_format {
	u8 max_frames;
	u16 max_runs;
	u8 record_size;
	u8 frame_offsets[SSD16XX_PHASES];
	u8 set_size;
	u8 set_registers[6];
	u16 min_vgh_mv;
	bool vgh_0_is_20v;
	u16 min_vsl_mv;
};

static const struct lut_format formats[] = {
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

/* In the shared-timing formats: all levels, then the records, then any frame rates. */
static unsigned int record_offset(const struct ssd16xx_chip *chip, unsigned int group)
{
	return SSD16XX_LUTS * chip->lut_groups + group * formats[chip->lut_format].record_size;
}

static bool has_group_rates(const struct ssd16xx_chip *chip)
{
	return chip->lut_format == SSD16XX_LUT_SSD1677 || chip->lut_format == SSD16XX_LUT_SSD1680;
}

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
	const struct lut_format *format = &formats[chip->lut_format];
	unsigned int lut, phase;

	if (group->runs > format->max_runs)
		return false;

	for (phase = 0; phase < SSD16XX_PHASES; phase++) {
		if (group->frames[phase] > format->max_frames)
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

/* Banked chips keep the four transitions of a phase in one byte. */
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
	const struct lut_format *format = &formats[chip->lut_format];
	u8 *record = table + record_offset(chip, index);
	unsigned int lut, phase;

	for (phase = 0; phase < SSD16XX_PHASES; phase++) {
		for (lut = 0; lut < SSD16XX_LUTS; lut++)
			table[lut * chip->lut_groups + index] |=
				level(group, lut, phase) << (6 - 2 * phase);
		record[format->frame_offsets[phase]] = group->frames[phase];
	}
	record[format->record_size - 1] = group->runs - 1;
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

	if (!waveform->script)
		return 0;
	while (waveform->script[length])
		length += 2 + waveform->script[length + 1];
	if (length >= sizeof(lut->script))
		return -EINVAL;
	memcpy(lut->script, waveform->script, length);
	return 0;
}

/**
 * struct parser - a waveform file being checked
 * @chip: the controller it is meant for
 * @file: its bytes
 * @has_frames: some phase has a length
 * @uses_vsh2: some source is driven to VSH2 in such a phase
 * @why: where a refusal is explained
 * @why_size: room there
 */
struct parser {
	const struct ssd16xx_chip *chip;
	const u8 *file;
	bool has_frames;
	bool uses_vsh2;
	char *why;
	size_t why_size;
};

static int refuse_byte(struct parser *parser, size_t offset, const char *what)
{
	snprintf(parser->why, parser->why_size, "byte %zu is 0x%02x, not a valid %s for the %s",
		 offset, parser->file[offset], what, parser->chip->name);
	return -EINVAL;
}

static int scan_banked(struct parser *parser)
{
	bool il3895 = parser->chip->lut_format == SSD16XX_LUT_IL3895;
	unsigned int phases = parser->chip->lut_groups * (il3895 ? IL3895_PHASES : SSD16XX_PHASES);
	unsigned int timing = il3895 ? IL3895_TIMING : SSD1608_TIMING;
	unsigned int i;

	for (i = 0; i < parser->chip->lut_size; i++) {
		u8 byte = parser->file[i];

		if (i < phases) {
			/* Both bits of a level set would be VSH2, which these chips lack. */
			if (byte & (byte >> 1) & 0x55)
				return refuse_byte(parser, i, "set of levels");
		} else if (i >= timing && i < timing + phases) {
			if (il3895 ? byte & IL3895_FRAMES : byte)
				parser->has_frames = true;
		} else if (byte) {
			return refuse_byte(parser, i, "reserved byte");
		}
	}
	return 0;
}

/* Both of its layouts are made of the same records. */
static int scan_ssd1683(struct parser *parser)
{
	u8 rate = parser->file[SSD1683_RATE];
	unsigned int offset, phase;

	for (offset = 0; offset < SSD1683_RATE; offset += SSD1683_RECORD) {
		const u8 *record = parser->file + offset;

		for (phase = 0; phase < SSD16XX_PHASES; phase++) {
			if (!record[0] || !record[5 + phase / 2] ||
			    !(record[1 + phase] & SSD1683_FRAMES))
				continue;
			parser->has_frames = true;
			/* In the VCOM LUT, which comes first, that level floats. */
			if (FIELD_GET(SSD1683_LEVEL, record[1 + phase]) == LEVEL_VSH2 &&
			    offset >= parser->chip->lut_groups * SSD1683_RECORD)
				parser->uses_vsh2 = true;
		}
	}

	if (parser->has_frames && !(rate >= 0x1 && rate <= 0x5) && !(rate >= 0x9 && rate <= 0xc))
		return refuse_byte(parser, SSD1683_RATE, "frame rate");
	return 0;
}

static int scan_shared_timing(struct parser *parser)
{
	const struct ssd16xx_chip *chip = parser->chip;
	const u8 *frame_offsets = formats[chip->lut_format].frame_offsets;
	unsigned int group, phase, lut;

	for (group = 0; group < chip->lut_groups; group++) {
		unsigned int rates = record_offset(chip, chip->lut_groups) + group / 2;

		/* Two codes of 0 to 7. */
		if (has_group_rates(chip) && parser->file[rates] & 0x88)
			return refuse_byte(parser, rates, "pair of frame rates");

		for (phase = 0; phase < SSD16XX_PHASES; phase++) {
			if (!parser->file[record_offset(chip, group) + frame_offsets[phase]])
				continue;
			parser->has_frames = true;

			for (lut = 0; lut < SSD16XX_VCOM_LUT; lut++) {
				u8 levels = parser->file[lut * chip->lut_groups + group];

				if (((levels >> (6 - 2 * phase)) & 3) == LEVEL_VSH2)
					parser->uses_vsh2 = true;
			}
		}
	}
	return 0;
}

/* 0 for a code that is not defined. */
static unsigned int vsh_mv(u8 code)
{
	if (code >= SSD16XX_VSH_MV(9000) && code <= SSD16XX_VSH_MV(17000))
		return 9000 + (code - SSD16XX_VSH_MV(9000)) * 200;
	if (code >= SSD16XX_LOW_VSH_MV(2400) && code <= SSD16XX_LOW_VSH_MV(8800))
		return 2400 + (code - SSD16XX_LOW_VSH_MV(2400)) * 100;
	return 0;
}

static int check_source_voltages(struct parser *parser, size_t offset)
{
	enum ssd16xx_lut_format format = parser->chip->lut_format;
	const u8 *code = parser->file + offset;

	if (parser->chip->banked) {
		if (format == SSD16XX_LUT_IL3895 ? code[0] == IL3895_VSH_15V :
						   (code[0] & SSD1608_VSH) <= SSD1608_VSH_17V)
			return 0;
		return refuse_byte(parser, offset, "source voltage");
	}

	if (vsh_mv(code[0]) < (format == SSD16XX_LUT_SSD1677 ? 9000 : 2400))
		return refuse_byte(parser, offset, "VSH1");
	/* The vendors' tables leave it at 0 when no phase uses it. */
	if ((parser->uses_vsh2 || code[1] != SSD16XX_VSH2_UNUSED) &&
	    (!vsh_mv(code[1]) || vsh_mv(code[1]) > vsh_mv(code[0])))
		return refuse_byte(parser, offset + 1, "VSH2 (2.4 V up to VSH1)");
	if (code[2] < SSD16XX_VSL_MV(formats[format].min_vsl_mv) ||
	    code[2] > SSD16XX_VSL_MV(17000) || code[2] % 2)
		return refuse_byte(parser, offset + 2, "VSL");
	return 0;
}

static int check_register(struct parser *parser, u8 command, size_t offset)
{
	const struct ssd16xx_chip *chip = parser->chip;
	const struct lut_format *format = &formats[chip->lut_format];
	u8 code = parser->file[offset];

	switch (command) {
	case SSD16XX_SOURCE_VOLTAGE:
		return check_source_voltages(parser, offset);
	case SSD16XX_GATE_VOLTAGE:
		if (!code && format->vgh_0_is_20v)
			return 0;
		if (code < SSD16XX_VGH_MV(format->min_vgh_mv) || code > SSD16XX_VGH_MV(20000))
			return refuse_byte(parser, offset, "gate voltage");
		return 0;
	case SSD16XX_VCOM:
		if (code < SSD16XX_VCOM_MV(chip->vcom_min_mv) ||
		    code > SSD16XX_VCOM_MV(chip->vcom_max_mv))
			return refuse_byte(parser, offset, "VCOM");
		return 0;
	case SSD16XX_END_OPTION:
		if (code != SSD16XX_END_DEFAULT && code != SSD16XX_END_KEEP_LEVEL &&
		    code != SSD16XX_END_NORMAL)
			return refuse_byte(parser, offset, "end option");
		return 0;
	case SSD16XX_DUMMY_LINES:
		return code > 0x7f ? refuse_byte(parser, offset, "dummy line count") : 0;
	case SSD16XX_LINE_TIME:
		return code > 0x0f ? refuse_byte(parser, offset, "line time") : 0;
	default:
		return -EINVAL;
	}
}

static int parse_registers(struct parser *parser, u8 *script)
{
	const struct ssd16xx_chip *chip = parser->chip;
	size_t offset = chip->lut_size;
	const u8 *command;

	for (command = formats[chip->lut_format].set_registers; *command; command++) {
		u8 count = *command == SSD16XX_SOURCE_VOLTAGE && !chip->banked ? 3 : 1;
		int ret = check_register(parser, *command, offset);

		if (ret)
			return ret;

		*script++ = *command;
		*script++ = count;
		memcpy(script, parser->file + offset, count);
		/* Its one register shares a byte with bits that are not sent. */
		if (chip->lut_format == SSD16XX_LUT_SSD1608)
			*script &= SSD1608_VSH;
		script += count;
		offset += count;
	}
	return 0;
}

/**
 * ssd16xx_lut_parse - check a user's waveform file
 * @lut: the result; untouched on failure
 * @chip: the controller
 * @file: the LUT, alone or followed by the rest of a waveform setting
 * @size: length of @file
 * @why: receives the reason for a refusal
 * @why_size: room in @why
 *
 * The file holds values only. The commands that carry them are chosen here, so
 * no file can reach another register.
 *
 * Return: 0 or -EINVAL.
 */
int ssd16xx_lut_parse(struct ssd16xx_lut *lut, const struct ssd16xx_chip *chip,
		      const u8 *file, size_t size, char *why, size_t why_size)
{
	struct parser parser = { .chip = chip, .file = file, .why = why, .why_size = why_size };
	unsigned int set_size = formats[chip->lut_format].set_size;
	u8 script[sizeof(lut->script)] = {};
	int ret;

	if (size != chip->lut_size && size != set_size) {
		snprintf(why, why_size,
			 "it has %zu bytes, but the %s takes %u (the LUT) or %u (with voltages)",
			 size, chip->name, chip->lut_size, set_size);
		return -EINVAL;
	}

	if (chip->banked)
		ret = scan_banked(&parser);
	else if (chip->lut_format == SSD16XX_LUT_SSD1683)
		ret = scan_ssd1683(&parser);
	else
		ret = scan_shared_timing(&parser);
	if (ret)
		return ret;

	if (!parser.has_frames) {
		snprintf(why, why_size, "it has no frames, so it would draw nothing");
		return -EINVAL;
	}

	if (size == set_size) {
		ret = parse_registers(&parser, script);
		if (ret)
			return ret;
	}

	memset(lut, 0, sizeof(*lut));
	memcpy(lut->table, file, chip->lut_size);
	memcpy(lut->script, script, sizeof(script));
	return 0;
}
