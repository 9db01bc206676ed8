// SPDX-License-Identifier: GPL-2.0-only
/* Checking a user's waveform file against its controller. */
#include <linux/bitfield.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "commands.h"
#include "lut.h"
#include "lut_layout.h"

/**
 * struct parser - a waveform file being checked
 * @chip: the controller it is meant for
 * @file: its bytes
 * @has_frames: at least one phase lasts one frame or more
 * @uses_vsh2: some source is driven to VSH2 in such a phase
 * @why: buffer for the reason why the file is refused
 * @why_size: size of @why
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

/* The colour and the black-and-white layout are made of the same records. */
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
			/* Skip the VCOM LUT, which comes first: there this code means floating. */
			if (FIELD_GET(SSD1683_LEVEL, record[1 + phase]) == LEVEL_VSH2 &&
			    offset >= parser->chip->lut_groups * SSD1683_RECORD)
				parser->uses_vsh2 = true;
		}
	}

	if (parser->has_frames && !(rate >= 0x1 && rate <= 0x5) && !(rate >= 0x9 && rate <= 0xc))
		return refuse_byte(parser, SSD1683_RATE, "frame rate");
	return 0;
}

static void scan_shared_timing(struct parser *parser)
{
	const struct ssd16xx_chip *chip = parser->chip;
	const u8 *frame_offsets = layout_of(chip)->frame_offsets;
	unsigned int group, phase, lut;

	for (group = 0; group < chip->lut_groups; group++) {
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
}

/* Decodes a VSH code into millivolts, or 0 if the code is undefined. */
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
	/* The vendors' tables leave VSH2 at 0 when no phase uses it. */
	if ((parser->uses_vsh2 || code[1] != SSD16XX_VSH2_UNUSED) &&
	    (!vsh_mv(code[1]) || vsh_mv(code[1]) > vsh_mv(code[0])))
		return refuse_byte(parser, offset + 1, "VSH2 (2.4 V up to VSH1)");
	if (code[2] < SSD16XX_VSL_MV(layout_of(parser->chip)->min_vsl_mv) ||
	    code[2] > SSD16XX_VSL_MV(17000) || code[2] % 2)
		return refuse_byte(parser, offset + 2, "VSL");
	return 0;
}

static int check_register(struct parser *parser, u8 command, size_t offset)
{
	const struct ssd16xx_chip *chip = parser->chip;
	const struct ssd16xx_lut_layout *layout = layout_of(chip);
	u8 code = parser->file[offset];

	switch (command) {
	case SSD16XX_SOURCE_VOLTAGE:
		return check_source_voltages(parser, offset);
	case SSD16XX_GATE_VOLTAGE:
		if (!code && layout->vgh_0_is_20v)
			return 0;
		if (code < SSD16XX_VGH_MV(layout->min_vgh_mv) || code > SSD16XX_VGH_MV(20000))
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

	for (command = layout_of(chip)->set_registers; *command; command++) {
		u8 count = *command == SSD16XX_SOURCE_VOLTAGE && !chip->banked ? 3 : 1;
		int ret = check_register(parser, *command, offset);

		if (ret)
			return ret;

		*script++ = *command;
		*script++ = count;
		memcpy(script, parser->file + offset, count);
		/* The SSD1608 takes only the low four bits of its source voltage byte. */
		if (chip->lut_format == SSD16XX_LUT_SSD1608)
			*script &= SSD1608_VSH;
		script += count;
		offset += count;
	}
	return 0;
}

/**
 * ssd16xx_lut_parse - check a user's waveform file
 * @lut: the result. It is untouched on failure, and keeps its script if the
 *	file is the LUT alone.
 * @chip: the controller
 * @file: the LUT, alone or followed by the register values (voltages and timing) that complete a
 *	waveform setting
 * @size: length of @file
 * @why: receives the reason for a refusal
 * @why_size: room in @why
 *
 * The file holds only values. The driver chooses the commands that send them, so a file
 * cannot write to any other register.
 *
 * Return: 0 or -EINVAL.
 */
int ssd16xx_lut_parse(struct ssd16xx_lut *lut, const struct ssd16xx_chip *chip,
		      const u8 *file, size_t size, char *why, size_t why_size)
{
	struct parser parser = { .chip = chip, .file = file, .why = why, .why_size = why_size };
	unsigned int set_size = layout_of(chip)->set_size;
	u8 script[sizeof(lut->script)] = {};
	int ret = 0;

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
		scan_shared_timing(&parser);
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
		memcpy(lut->script, script, sizeof(script));
	}

	memcpy(lut->table, file, chip->lut_size);
	return 0;
}
