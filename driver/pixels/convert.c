// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pixel conversion. It runs inside the commit, so it has to be quick, and the
 * kernel has no vector unit to spare. Four pixels are therefore handled at a
 * time, each in a 16-bit lane of a u64, and a comparison leaves its result in
 * the top bit of the lane.
 */

#include <linux/compiler.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include <drm/drm_fourcc.h>

#include "compat.h"
#include "convert.h"

/* @value in each of the four lanes. */
#define LANES(value)	((value) * 0x0001000100010001ULL)
#define LANE_TOP	LANES(0x8000)
#define XRGB_WHITE	0xffffff
/* In a box, a pixel with less alpha than this leaves the picture as it is. */
#define ARGB_OPAQUE	0x80000000
/* The size of the eight XRGB8888 pixels that make one byte of a plane. */
#define XRGB_PER_BYTE	(8 * sizeof(u32))

/* Rotated and non-XRGB8888 rows go through a buffer on the stack, for this many plane bytes. */
#define CHUNK_BYTES	16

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

/* Saturated, and between crimson and scarlet: skin, brown and orange are not. */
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

/* Hiding the constant makes the compiler multiply, which is quicker than its shifts and adds. */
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

static __always_inline void pack_as(const struct ssd16xx_frame *frame, size_t offset,
				    const u8 *xrgb, unsigned int bytes, struct bias bias,
				    enum ssd16xx_inks inks, bool dither)
{
	const u8 *end = xrgb + bytes * XRGB_PER_BYTE;
	u8 *first = frame->planes[0] + offset;
	u8 *second = inks == SSD16XX_INKS_MONO ? NULL : frame->planes[1] + offset;

	for (; xrgb < end; xrgb += XRGB_PER_BYTE) {
		struct plane_lanes left = classify(xrgb, inks, dither, bias.half[0]);
		struct plane_lanes right = classify(xrgb + XRGB_PER_BYTE / 2, inks, dither,
						    bias.half[1]);

		*first++ = lanes_to_byte(left.first, right.first);
		if (inks != SSD16XX_INKS_MONO)
			*second++ = lanes_to_byte(left.second, right.second);
	}
}

/* pack_as() is inlined with constants, so each case becomes a loop without branches. */
static noinline void pack(const struct ssd16xx_frame *frame, size_t offset, const u8 *xrgb,
			  unsigned int bytes, const struct bias *dither)
{
	struct bias bias = dither ? *dither : (struct bias){ { LANES(128), LANES(128) } };

	switch (frame->inks) {
	case SSD16XX_INKS_MONO:
		if (dither)
			pack_as(frame, offset, xrgb, bytes, bias, SSD16XX_INKS_MONO, true);
		else
			pack_as(frame, offset, xrgb, bytes, bias, SSD16XX_INKS_MONO, false);
		break;
	case SSD16XX_INKS_RED:
		if (dither)
			pack_as(frame, offset, xrgb, bytes, bias, SSD16XX_INKS_RED, true);
		else
			pack_as(frame, offset, xrgb, bytes, bias, SSD16XX_INKS_RED, false);
		break;
	case SSD16XX_INKS_YELLOW:
		pack_as(frame, offset, xrgb, bytes, bias, SSD16XX_INKS_YELLOW, true);
		break;
	case SSD16XX_INKS_GRAY:
		pack_as(frame, offset, xrgb, bytes, bias, SSD16XX_INKS_GRAY, true);
		break;
	}
}

/* One row of the 8x8 Bayer matrix, scaled to 2..254 so that black and white get no dots. */
static struct bias bayer_row(unsigned int y)
{
	static const u8 matrix[8][8] = {
		{  0, 32,  8, 40,  2, 34, 10, 42 },
		{ 48, 16, 56, 24, 50, 18, 58, 26 },
		{ 12, 44,  4, 36, 14, 46,  6, 38 },
		{ 60, 28, 52, 20, 62, 30, 54, 22 },
		{  3, 35, 11, 43,  1, 33,  9, 41 },
		{ 51, 19, 59, 27, 49, 17, 57, 25 },
		{ 15, 47,  7, 39, 13, 45,  5, 37 },
		{ 63, 31, 55, 23, 61, 29, 53, 21 },
	};
	struct bias bias;
	unsigned int half;

	for (half = 0; half < 2; half++) {
		const u8 *m = &matrix[y % 8][4 * half];

		bias.half[half] = 4 * (m[0] | (u64)m[2] << 16 | (u64)m[1] << 32 | (u64)m[3] << 48) +
				  LANES(2);
	}

	return bias;
}

static u32 rgb565_to_xrgb(u16 pixel)
{
	u32 r = pixel >> 11, g = pixel >> 5 & 0x3f, b = pixel & 0x1f;

	return (r << 3 | r >> 2) << 16 | (g << 2 | g >> 4) << 8 | b << 3 | b >> 2;
}

/* The framebuffer position of a frame's pixel, and the step to that of the next in its row. */
struct walk {
	int x, y;
	int step_x, step_y;
};

static struct walk start_walk(const struct ssd16xx_frame *frame,
			      const struct ssd16xx_source *source, int x, int y)
{
	const struct ssd16xx_orientation *o = &source->orientation;
	struct walk walk = {
		.x = o->mirror_x ? frame->width - 1 - x : x,
		.y = o->mirror_y ? frame->height - 1 - y : y,
		.step_x = o->mirror_x ? -1 : 1,
	};

	if (o->transpose) {
		swap(walk.x, walk.y);
		swap(walk.step_x, walk.step_y);
	}
	walk.x += source->x;
	walk.y += source->y;

	return walk;
}

/* Fetch @count pixels of any format and orientation as a row of XRGB8888. */
static void fetch(__le32 *to, const struct ssd16xx_source *source, struct walk walk,
		  unsigned int count)
{
	const u8 *from = source->pixels + (size_t)walk.y * source->pitch;
	ptrdiff_t row_step = walk.step_y * (ptrdiff_t)source->pitch;
	const __le32 *end = to + count;

	switch (source->format) {
	case DRM_FORMAT_XRGB8888:
	case DRM_FORMAT_ARGB8888:
		for (from += 4 * walk.x; to < end; from += row_step + 4 * walk.step_x)
			*to++ = cpu_to_le32(get_unaligned_le32(from));
		break;
	case DRM_FORMAT_RGB565:
		for (from += 2 * walk.x; to < end; from += row_step + 2 * walk.step_x)
			*to++ = cpu_to_le32(rgb565_to_xrgb(get_unaligned_le16(from)));
		break;
	case DRM_FORMAT_R1:
		for (; to < end; from += row_step, walk.x += walk.step_x)
			*to++ = cpu_to_le32(from[walk.x / 8] & 0x80 >> walk.x % 8 ? XRGB_WHITE : 0);
		break;
	}
}

static void convert_row(const struct ssd16xx_frame *frame, const struct ssd16xx_source *source,
			int y, int x, int end, const struct bias *dither)
{
	struct walk walk = start_walk(frame, source, 8 * x, y);
	size_t row = y * frame->pitch;

	/* Alpha is premultiplied and the background black, so ARGB8888 is as XRGB8888. */
	if ((source->format == DRM_FORMAT_XRGB8888 || source->format == DRM_FORMAT_ARGB8888) &&
	    walk.step_x == 1) {
		/* Pack straight from the framebuffer, except a last byte of fewer than 8 pixels. */
		int bytes = min_t(int, end, frame->width / 8) - x;

		pack(frame, row + x, source->pixels + (size_t)walk.y * source->pitch + 4 * walk.x,
		     bytes, dither);
		x += bytes;
	}

	for (; x < end; x += CHUNK_BYTES) {
		unsigned int bytes = min(end - x, CHUNK_BYTES);
		unsigned int count = min(8 * bytes, frame->width - 8 * x);
		__le32 chunk[8 * CHUNK_BYTES];

		fetch(chunk, source, start_walk(frame, source, 8 * x, y), count);
		while (count < 8 * bytes)
			chunk[count++] = cpu_to_le32(XRGB_WHITE);
		pack(frame, row + x, (const u8 *)chunk, bytes, dither);
	}
}

/* Fill @window of @frame from @source, using the inks in @frame->inks. */
void ssd16xx_convert(struct ssd16xx_frame *frame, const struct ssd16xx_source *source,
		     const struct drm_rect *window, bool dither)
{
	struct bias bias;
	int y;

	for (y = window->y1; y < window->y2; y++) {
		if (dither)
			bias = bayer_row(y);
		convert_row(frame, source, y, window->x1, window->x2, dither ? &bias : NULL);
	}
}

/* Draw pixels @x to @end of row @y. They lie within CHUNK_BYTES bytes of a plane. */
static void convert_box_chunk(const struct ssd16xx_frame *frame,
			      const struct ssd16xx_source *source, int y, int x, int end,
			      const struct bias *dither)
{
	u32 opaque = source->format == DRM_FORMAT_ARGB8888 ? 0 : ARGB_OPAQUE;
	unsigned int lead = x % 8, count = end - x, bytes = DIV_ROUND_UP(lead + count, 8);
	u8 bits[2][CHUNK_BYTES], drawn[CHUNK_BYTES] = {};
	const struct ssd16xx_frame packed = { { bits[0], bits[1] }, .inks = frame->inks };
	__le32 chunk[8 * CHUNK_BYTES] = {};
	unsigned int i, plane;

	fetch(chunk + lead, source, start_walk(frame, source, x, y), count);
	for (i = lead; i < lead + count; i++)
		if ((le32_to_cpu(chunk[i]) | opaque) >= ARGB_OPAQUE)
			drawn[i / 8] |= 0x80 >> i % 8;
	pack(&packed, 0, (const u8 *)chunk, bytes, dither);

	for (plane = 0; plane < ssd16xx_frame_planes(frame); plane++) {
		u8 *to = frame->planes[plane] + y * frame->pitch + x / 8;

		for (i = 0; i < bytes; i++)
			to[i] = (to[i] & ~drawn[i]) | (bits[plane][i] & drawn[i]);
	}
}

/*
 * Draw the opaque pixels of @source that are in @box, which is in the frame's
 * pixels. Nothing else of @source is read, and nothing else of @frame changes.
 */
void ssd16xx_convert_box(struct ssd16xx_frame *frame, const struct ssd16xx_source *source,
			 const struct drm_rect *box, bool dither)
{
	int x, y, end;

	for (y = box->y1; y < box->y2; y++) {
		struct bias bias = bayer_row(y);

		for (x = box->x1; x < box->x2; x = end) {
			end = min(round_down(x, 8) + 8 * CHUNK_BYTES, box->x2);
			convert_box_chunk(frame, source, y, x, end, dither ? &bias : NULL);
		}
	}
}

/* Whether ssd16xx_convert_box() draws the pixel at @x, @y of the screen. */
bool ssd16xx_is_opaque_at(const struct ssd16xx_source *source, int x, int y)
{
	const u8 *row = source->pixels + (size_t)(source->y + y) * source->pitch;

	return source->format != DRM_FORMAT_ARGB8888 ||
	       get_unaligned_le32(row + 4 * (source->x + x)) >= ARGB_OPAQUE;
}

/* The pixels of @frame that show @rect of the screen, as clients see the screen. */
struct drm_rect ssd16xx_screen_to_frame(const struct ssd16xx_frame *frame,
					struct ssd16xx_orientation orientation,
					struct drm_rect rect)
{
	const struct drm_rect glass = { .x2 = frame->width, .y2 = frame->height };

	if (orientation.transpose) {
		swap(rect.x1, rect.y1);
		swap(rect.x2, rect.y2);
	}
	if (!drm_rect_intersect(&rect, &glass))
		return (struct drm_rect){};

	if (orientation.mirror_x)
		drm_rect_translate(&rect, glass.x2 - rect.x1 - rect.x2, 0);
	if (orientation.mirror_y)
		drm_rect_translate(&rect, 0, glass.y2 - rect.y1 - rect.y2);

	return rect;
}

/* @rotation is how far the panel is mounted counter-clockwise, in degrees. */
struct ssd16xx_orientation ssd16xx_orient(unsigned int rotation, bool flip_x, bool flip_y)
{
	return (struct ssd16xx_orientation){
		.mirror_x = (rotation == 90 || rotation == 180) != flip_x,
		.mirror_y = (rotation == 180 || rotation == 270) != flip_y,
		.transpose = rotation == 90 || rotation == 270,
	};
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

/* The reverse of ssd16xx_convert() for one pixel. @x and @y are as clients see them. */
u32 ssd16xx_xrgb_at(const struct ssd16xx_frame *frame, struct ssd16xx_orientation orientation,
		    unsigned int x, unsigned int y)
{
	unsigned int plane, level = 0;

	if (orientation.transpose)
		swap(x, y);
	if (orientation.mirror_x)
		x = frame->width - 1 - x;
	if (orientation.mirror_y)
		y = frame->height - 1 - y;

	for (plane = 0; plane < ssd16xx_frame_planes(frame); plane++)
		if (frame->planes[plane][y * frame->pitch + x / 8] & 0x80 >> x % 8)
			level |= 2 >> plane;

	if (frame->inks == SSD16XX_INKS_GRAY)
		return level * (XRGB_WHITE / 3);
	if (level & 1)
		return frame->inks == SSD16XX_INKS_RED ? 0xff0000 : 0xffff00;

	return level ? XRGB_WHITE : 0;
}
