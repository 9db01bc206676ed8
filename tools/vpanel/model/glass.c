// SPDX-License-Identifier: GPL-2.0-only
/* The glass: maps RAM bits to pixels, and applies the outcome of a refresh to each pixel. */
#include "chip.h"

#define EACH_BYTE	0x0101010101010101ULL
/* Two SSD1683s. */
#define CASCADE_ROW_BYTES	100

/* Command 21's bypass and invert options for a plane, as an AND mask and an XOR mask. */
struct plane_option {
	u8 keep, flip;
};

struct painter {
	const struct vp_outcomes *outcomes;
	/* The ink that each LUT leaves on a white and on a black pixel, repeated in every byte. */
	u64 from_white[4], from_black[4];
	/*
	 * absolute: no LUT's outcome depends on the pixel's previous ink. equal_bits_rest: LUTs 0
	 * and 3, for pixels whose old and new bits are equal, change nothing.
	 */
	bool absolute, equal_bits_rest;
};

const u8 *vp_glass_row(const struct vp_chip *chip, unsigned int y)
{
	return (const u8 *)(chip->glass + y * chip->glass_words);
}

/* Eight bits become eight bytes of 00 or FF, with bit 7 first in memory. */
static u64 spread(u8 bits)
{
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
	u64 ones = (bits * 0x8040201008040201ULL) >> 7;
#else
	u64 ones = (((bits * EACH_BYTE) & 0x8040201008040201ULL) + 0x7f * EACH_BYTE) >> 7;
#endif

	return (ones & EACH_BYTE) * 0xff;
}

void vp_glass_init(struct vp_chip *chip)
{
	size_t words = (size_t)chip->glass_words * chip->config.panel.height, i;
	u8 plain = chip->config.initial == VP_INITIAL_BLACK ? 0 : 0xff;

	for (i = 0; i < words; i++)
		chip->glass[i] = spread(chip->config.initial == VP_INITIAL_NOISE ?
					vp_random(chip) >> 32 : plain);
	chip->status.border = plain;
}

static struct plane_option plane_option(const struct vp_chip *chip, enum vp_plane plane)
{
	u8 options = chip->reg[OP_RAM_OPTIONS][0];
	bool bypass, value = false, invert = false;

	if (vp_is(chip, VP_IL3895)) {
		options >>= plane == PLANE_OLD;
		bypass = options & 0x40;
		value = options & 0x10;
		invert = options & 0x04;
	} else if (vp_is(chip, VP_SSD1608)) {
		bypass = plane == PLANE_OLD && options & 0x80;
		value = options & 0x10;
	} else {
		options >>= plane == PLANE_OLD ? 4 : 0;
		bypass = options & 0x04;
		invert = options & 0x08;
	}
	return (struct plane_option){ bypass ? 0 : 0xff, (bypass ? value : invert) ? 0xff : 0 };
}

static u8 apply_option(struct plane_option option, u8 bits)
{
	return (bits & option.keep) ^ option.flip;
}

/* The glass row that RAM row @line drives, or the panel's height if it drives none. */
static unsigned int row_of_line(const struct vp_chip *chip, unsigned int line, unsigned int count)
{
	const struct vp_panel *panel = &chip->config.panel;
	unsigned int half = DIV_ROUND_UP(count, 2), gate = line;
	u8 order = vp_scan_order(chip);

	if (order & VP_SCAN_BOTTOM_UP)
		gate = count - 1 - gate;
	if (order & VP_SCAN_INTERLACED)
		gate = gate < half ? 2 * gate : 2 * (gate - half) + 1;
	if (order & VP_SCAN_ODD_FIRST)
		gate ^= 1;
	gate += vp_y_address(chip, OP_SCAN_START, 0);
	if (gate >= panel->height)
		return panel->height;

	if (panel->scan & VP_SCAN_INTERLACED)
		gate = gate / 2 + (gate % 2 ? DIV_ROUND_UP(panel->height, 2) : 0);
	return panel->gates_reversed ? panel->height - 1 - gate : gate;
}

/* How many sources command 21 disables at each end. RAM byte 0 feeds the first enabled one. */
static unsigned int source_margin(const struct vp_chip *chip)
{
	u8 mode = chip->reg[OP_RAM_OPTIONS][1];

	/* 200, 184 or 168 sources, taken to be centred like the SSD1680's. */
	if (vp_is(chip, VP_SSD1685))
		return 8 * (mode / SSD1685_NARROW);
	return vp_is(chip, VP_SSD1680) && mode & SSD1680_NARROW ? 8 : 0;
}

/* For each of eight pixels, the byte of @by_lut that its old and new bits select. */
static u64 select_lut(const u64 by_lut[4], u64 was, u64 is)
{
	return (was & ((is & by_lut[3]) | (~is & by_lut[2]))) |
	       (~was & ((is & by_lut[1]) | (~is & by_lut[0])));
}

static void paint_word(const struct painter *painter, u64 *word, u8 old_bits, u8 new_bits)
{
	u64 found = *word, was = spread(old_bits), is = spread(new_bits);
	u8 *pixels = (u8 *)word;
	unsigned int i;

	if (painter->absolute) {
		*word = select_lut(painter->from_white, was, is);
		return;
	}
	/* Black and white are 00 and FF, so eight such pixels are their own mask. */
	if (!((found ^ (found >> 1)) & (0x7f * EACH_BYTE))) {
		*word = (found & select_lut(painter->from_white, was, is)) |
			(~found & select_lut(painter->from_black, was, is));
		return;
	}
	for (i = 0; i < 8; i++) {
		unsigned int lut = (old_bits >> (7 - i) & 1) << 1 | (new_bits >> (7 - i) & 1);

		pixels[i] = painter->outcomes->ink[lut][pixels[i]];
	}
}

static void prepare_painter(struct painter *painter, const struct vp_outcomes *outcomes)
{
	static const u8 inks[] = {
		VP_BLACK, VP_RED, VP_YELLOW, VP_DARK, VP_SMUDGED, VP_LIGHT, VP_WHITE,
	};
	unsigned int lut, i;

	painter->outcomes = outcomes;
	painter->absolute = true;
	painter->equal_bits_rest = true;
	for (lut = 0; lut < 4; lut++) {
		const u8 *ink = outcomes->ink[lut];

		painter->from_white[lut] = ink[VP_WHITE] * EACH_BYTE;
		painter->from_black[lut] = ink[VP_BLACK] * EACH_BYTE;
		for (i = 0; i < ARRAY_SIZE(inks); i++) {
			if (ink[inks[i]] != ink[VP_WHITE])
				painter->absolute = false;
			if ((lut == 0 || lut == 3) && ink[inks[i]] != inks[i])
				painter->equal_bits_rest = false;
		}
	}
}

/* For glass whose columns do not line up with whole RAM bytes. */
static void paint_row_by_pixel(const struct vp_chip *chip, u8 *pixels, const u8 * const bits[2],
			       const struct plane_option options[2])
{
	const struct vp_panel *panel = &chip->config.panel;
	unsigned int margin = source_margin(chip), x, plane;

	for (x = 0; x < panel->width; x++) {
		unsigned int bit = panel->offset + x - margin, lut = 0;
		u8 *pixel = pixels + (panel->sources_reversed ? panel->width - 1 - x : x);

		if (bit >= chip->controller->sources - 2 * margin)
			continue;
		for (plane = 0; plane < 2; plane++) {
			u8 byte = apply_option(options[plane], bits[plane][bit / 8]);

			lut |= (byte >> (7 - bit % 8) & 1) << plane;
		}
		*pixel = chip->outcomes.ink[lut][*pixel];
	}
}

static void paint_row_by_word(const struct painter *painter, u64 *words, unsigned int count,
			      const u8 *old_bits, const u8 *new_bits,
			      const struct plane_option options[2])
{
	struct plane_option old_option = options[PLANE_OLD], new_option = options[PLANE_NEW];
	bool rest = painter->equal_bits_rest;
	unsigned int i;

	if (rest && old_option.keep && new_option.keep && old_option.flip == new_option.flip &&
	    !memcmp(old_bits, new_bits, count))
		return;
	for (i = 0; i < count; i++) {
		u8 was = apply_option(old_option, old_bits[i]);
		u8 is = apply_option(new_option, new_bits[i]);

		if (was != is || !rest)
			paint_word(painter, words + i, was, is);
	}
}

/* The second chip's S0 is the last column, and the two meet in the middle of the glass. */
static void join_halves(const struct vp_chip *chip, enum vp_plane plane, unsigned int line, u8 *row)
{
	const u8 *left = chip->ram[0].plane[plane] + line * chip->row_bytes;
	const u8 *right = chip->ram[1].plane[plane] + line * chip->row_bytes;
	unsigned int bytes = chip->glass_words, half = bytes / 2, i;

	memcpy(row, left, half);
	for (i = 0; i < half; i++)
		row[bytes - 1 - i] = vp_mirror(right[i]);
	if (bytes % 2)
		row[half] = (left[half] & 0xf0) | (vp_mirror(right[half]) & 0x0f);
}

static void paint_cascade_row(const struct vp_chip *chip, const struct painter *painter, u64 *words,
			      unsigned int line, const struct plane_option options[2])
{
	bool clocked = chip->reg[OP_RAM_OPTIONS][1] & SSD1683_CASCADE;
	unsigned int half = chip->config.panel.width / 2;
	u8 bits[2][CASCADE_ROW_BYTES], seam[4];

	join_halves(chip, PLANE_NEW, line, bits[PLANE_NEW]);
	join_halves(chip, PLANE_OLD, line, bits[PLANE_OLD]);
	/*
	 * Without the first chip's clock the second chip drives nothing, so save and restore its
	 * pixels in the word that straddles the seam.
	 */
	memcpy(seam, (u8 *)words + half, half % 8);
	paint_row_by_word(painter, words, clocked ? chip->glass_words : DIV_ROUND_UP(half, 8),
			  bits[PLANE_OLD], bits[PLANE_NEW], options);
	if (!clocked)
		memcpy((u8 *)words + half, seam, half % 8);
}

void vp_glass_paint(struct vp_chip *chip)
{
	const struct plane_option options[2] = {
		plane_option(chip, PLANE_NEW), plane_option(chip, PLANE_OLD),
	};
	const struct vp_panel *panel = &chip->config.panel;
	unsigned int lines = min_t(u32, vp_gate_count(chip), chip->rows), line;
	unsigned int margin = source_margin(chip);
	int first = panel->offset - margin;
	bool aligned = first >= 0 && first % 8 == 0 && !panel->sources_reversed &&
		       panel->offset + panel->width <= chip->controller->sources - margin;
	struct painter painter;

	prepare_painter(&painter, &chip->outcomes);
	for (line = 0; line < lines; line++) {
		const u8 * const bits[2] = {
			chip->ram[0].plane[PLANE_NEW] + line * chip->row_bytes,
			chip->ram[0].plane[PLANE_OLD] + line * chip->row_bytes,
		};
		unsigned int row = row_of_line(chip, line, lines);
		u64 *words = chip->glass + row * chip->glass_words;

		if (row == panel->height)
			continue;
		if (panel->cascade)
			paint_cascade_row(chip, &painter, words, line, options);
		else if (aligned)
			paint_row_by_word(&painter, words, chip->glass_words,
					  bits[PLANE_OLD] + first / 8, bits[PLANE_NEW] + first / 8,
					  options);
		else
			paint_row_by_pixel(chip, (u8 *)words, bits, options);
	}
}
