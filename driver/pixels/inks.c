// SPDX-License-Identifier: GPL-2.0-only
/*
 * Conversion runs inside the commit, so it has to be quick, and kernel code cannot freely
 * use SIMD registers. Four pixels are therefore handled at a time, each in a 16-bit lane of
 * a u64, and a comparison leaves its result in the top bit of the lane.
 */

#include <linux/bits.h>
#include <linux/compiler.h>

#include "compat.h"
#include "inks.h"

/* @value in each of the four lanes. */
#define LANES(value)	((value) * 0x0001000100010001ULL)
#define LANE_TOP	LANES(0x8000)
/* The size of the eight XRGB8888 pixels that make one byte of a plane. */
#define XRGB_PER_BYTE	(8 * sizeof(u32))

const u8 ssd16xx_bayer[8][8] = {
	{  0, 32,  8, 40,  2, 34, 10, 42 },
	{ 48, 16, 56, 24, 50, 18, 58, 26 },
	{ 12, 44,  4, 36, 14, 46,  6, 38 },
	{ 60, 28, 52, 20, 62, 30, 54, 22 },
	{  3, 35, 11, 43,  1, 33,  9, 41 },
	{ 51, 19, 59, 27, 49, 17, 57, 25 },
	{ 15, 47,  7, 39, 13, 45,  5, 37 },
	{ 63, 31, 55, 23, 61, 29, 53, 21 },
};

/* Four pixels, by channel. The lanes hold pixels 0, 2, 1 and 3, the order cheapest to load. */
struct quad {
	u64 r, g, b;
};

/* Dither offsets, added to the luma before thresholding: for pixels 0 to 3, and 4 to 7. */
struct bias {
	u64 half[2];
};

static __always_inline struct quad load_quad(const u8 *xrgb)
{
	const u64 low_words = 0x0000ffff0000ffffULL;
	u64 first = get_unaligned_le64(xrgb);
	u64 second = get_unaligned_le64(xrgb + 8);
	/* Swap 16-bit words, so that one u64 has every pixel's GB and the other its XR. */
	u64 mix = (first >> 16 ^ second) & low_words;
	u64 gb = first ^ mix << 16;
	u64 xr = second ^ mix;

	return (struct quad){
		.r = xr & LANES(0xff),
		.g = gb >> 8 & LANES(0xff),
		.b = gb & LANES(0xff),
	};
}

/* Sets the top bit of each lane in which @a >= @b. */
static __always_inline u64 lanes_ge(u64 a, u64 b)
{
	return a + LANE_TOP - b;
}

/* Collect the top bits of the eight lanes in pixel order. */
static __always_inline u8 lanes_to_byte(u64 left, u64 right)
{
	const u64 gather = BIT_ULL(56 + 3) | BIT_ULL(56 - 16 + 1) |
			   BIT_ULL(56 - 32 + 2) | BIT_ULL(56 - 48);

	return ((left & LANE_TOP) >> 11 | (right & LANE_TOP) >> 15) * gather >> 56;
}

/* Red is a saturated colour between crimson and scarlet; skin tones, brown and orange are not. */
static __always_inline u64 is_red(struct quad p)
{
	u64 r = p.r + LANE_TOP, twice_r = r + p.r, g_minus_b = p.g - p.b;

	/* r >= 96, 2r >= 5g, 2r >= 5b, r >= 6(g - b) and r >= 4(b - g), as in lanes_ge(). */
	return (r - LANES(96)) & (twice_r - 5 * p.g) & (twice_r - 5 * p.b) &
	       (r - 6 * g_minus_b) & (r + 4 * g_minus_b);
}

static __always_inline u64 is_yellow(struct quad p)
{
	return lanes_ge(p.r, LANES(128)) & lanes_ge(p.g, LANES(128)) &
	       lanes_ge(2 * p.r, 5 * p.b) & lanes_ge(2 * p.g, 5 * p.b) &
	       lanes_ge(4 * p.g, 3 * p.r) & lanes_ge(4 * p.r, 3 * p.g);
}

/*
 * Hiding the constant forces a multiplication, which is quicker than the shifts and adds
 * that the compiler would otherwise emit.
 */
static __always_inline u64 weigh(u64 lanes, unsigned long weight)
{
	OPTIMIZER_HIDE_VAR(weight);

	return lanes * weight;
}

/* The bits of four pixels for planes 0 and 1, each in the top bit of its lane. */
struct plane_lanes {
	u64 first, second;
};

static __always_inline struct plane_lanes
classify(const u8 *xrgb, enum ssd16xx_inks inks, bool dither, u64 bias)
{
	struct quad p = load_quad(xrgb);
	/* BT.601 luma times 256, so a lane's top bit is set from mid-grey upwards. */
	u64 luma_x256 = weigh(p.r, 77) + weigh(p.g, 150) + weigh(p.b, 29);
	u64 luma = luma_x256 >> 8 & LANES(0xff);
	struct plane_lanes out = {};

	if (inks == SSD16XX_INKS_GRAY) {
		u64 level = 3 * luma + bias;

		out.first = lanes_ge(level, LANES(2 * 255));
		out.second = lanes_ge(level, LANES(255)) ^ out.first ^
			     lanes_ge(level, LANES(3 * 255));
		return out;
	}

	out.first = dither ? lanes_ge(luma + bias, LANES(256)) : luma_x256;
	if (inks == SSD16XX_INKS_RED)
		out.second = is_red(p);
	else if (inks == SSD16XX_INKS_YELLOW)
		out.second = is_yellow(p);
	out.first |= out.second;

	return out;
}

static __always_inline void pack_as(u8 *const planes[2], const u8 *xrgb, unsigned int bytes,
				    struct bias bias, enum ssd16xx_inks inks, bool dither)
{
	const u8 *end = xrgb + bytes * XRGB_PER_BYTE;
	u8 *first = planes[0], *second = planes[1];

	for (; xrgb < end; xrgb += XRGB_PER_BYTE) {
		struct plane_lanes left = classify(xrgb, inks, dither, bias.half[0]);
		struct plane_lanes right = classify(xrgb + XRGB_PER_BYTE / 2, inks, dither,
						    bias.half[1]);

		*first++ = lanes_to_byte(left.first, right.first);
		if (inks != SSD16XX_INKS_MONO)
			*second++ = lanes_to_byte(left.second, right.second);
	}
}

/* Four entries of the Bayer matrix, scaled to 2..254 so that black and white get no dots. */
static u64 bayer_lanes(const u8 *m)
{
	return 4 * (m[0] | (u64)m[2] << 16 | (u64)m[1] << 32 | (u64)m[3] << 48) + LANES(2);
}

/*
 * Fill @bytes of each plane from eight times as many pixels. They are dithered
 * if there is a @bayer_row. pack_as() is inlined with constants, so each case
 * becomes a loop without branches.
 */
void ssd16xx_inks_pack(u8 *const planes[2], enum ssd16xx_inks inks, const u8 *xrgb,
		       unsigned int bytes, const u8 *bayer_row)
{
	struct bias bias = { { LANES(128), LANES(128) } };

	if (bayer_row)
		bias = (struct bias){ { bayer_lanes(bayer_row), bayer_lanes(bayer_row + 4) } };

	switch (inks) {
	case SSD16XX_INKS_MONO:
		if (bayer_row)
			pack_as(planes, xrgb, bytes, bias, SSD16XX_INKS_MONO, true);
		else
			pack_as(planes, xrgb, bytes, bias, SSD16XX_INKS_MONO, false);
		break;
	case SSD16XX_INKS_RED:
		if (bayer_row)
			pack_as(planes, xrgb, bytes, bias, SSD16XX_INKS_RED, true);
		else
			pack_as(planes, xrgb, bytes, bias, SSD16XX_INKS_RED, false);
		break;
	case SSD16XX_INKS_YELLOW:
		pack_as(planes, xrgb, bytes, bias, SSD16XX_INKS_YELLOW, true);
		break;
	case SSD16XX_INKS_GRAY:
		pack_as(planes, xrgb, bytes, bias, SSD16XX_INKS_GRAY, true);
		break;
	}
}

/* The ink that one undithered pixel gets. @inks must not be SSD16XX_INKS_GRAY. */
enum ssd16xx_ink ssd16xx_ink_of(u32 xrgb, enum ssd16xx_inks inks)
{
	const __le32 pixels[4] = { cpu_to_le32(xrgb) };
	struct plane_lanes lanes = classify((const u8 *)pixels, inks, false, 0);

	if (lanes.second & 0x8000)
		return SSD16XX_INK_COLOR;

	return lanes.first & 0x8000 ? SSD16XX_INK_WHITE : SSD16XX_INK_BLACK;
}
