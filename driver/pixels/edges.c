// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bernsen's local thresholding, which keeps text and outlines of any colour, with dithering
 * where the picture looks like a photograph. The rules are in docs/ABI/kms-ssd16xx-epd, and
 * choose_inks() applies them.
 *
 * A pixel's "square" is the 5x5 pixels around it, and a "group" is eight pixels in a row.
 * Three things make the conversion quick. While a strip has held only the panel's exact
 * inks, its rows are packed without looking at neighbours. A group whose surroundings equal
 * those of the group to its left, or above, reuses that group's inks. All other groups are
 * computed eight pixels at a time, which is why lumas here have 7 bits: see lanes.h.
 */

#include <linux/bits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "edges.h"
#include "inks.h"
#include "lanes.h"

#define REACH		SSD16XX_EDGE_REACH
#define SIDE		SSD16XX_EDGE_SIDE
#define PIXELS		SSD16XX_EDGE_PIXELS

/*
 * A pixel's flags. EQUALS_LEFT and EQUALS_ABOVE are three bits apart, so that adding up the
 * flags of a column counts both at once.
 */
#define EQUALS_LEFT	BIT(0)
#define EQUALS_ABOVE	BIT(3)
#define HAS_HUE_BIT	5	/* Its hue is that of the red or yellow ink, however faint. */
#define IS_COLOR_BIT	6	/* By itself it would be red or yellow. */
#define IS_LIGHT_BIT	7	/* By itself it would be white. */

/* These are 7-bit lumas, or luma ranges. An edge has a range of at least EDGE_RANGE. */
#define EDGE_RANGE	8
/* An edge with this range or more is too strong for a photograph's texture or a widget's rim. */
#define STRONG_RANGE	40
/* Dark themes draw outlines darker than the background, with lumas between these two. */
#define DARK_LEAST	2
#define DARK_LIMIT	32
/*
 * A pressed button has a luma between PRESSED_LEAST and PRESSED_LIMIT, and is at least
 * PRESSED_STEP darker than its surroundings.
 */
#define PRESSED_LEAST	64
#define PRESSED_LIMIT	114
#define PRESSED_STEP	6
#define RED_LUMA	38
#define YELLOW_LUMA	112

/* A square has 40 pairs of adjacent pixels. In a photograph, fewer than this many are equal. */
#define SMOOTH_PAIRS	12
/*
 * At an edge the limit is EDGE_PAIRS instead, because pale text has few equal pairs too. A
 * square on a straight line has at least LINE_PAIRS equal pairs.
 */
#define EDGE_PAIRS	3
#define LINE_PAIRS	16

static __always_inline struct lanes_range range_at(const u8 ranges[2][PIXELS], size_t x)
{
	return (struct lanes_range){ lanes_at(ranges[0] + x), lanes_at(ranges[1] + x) };
}

static __always_inline void range_put(u8 ranges[2][PIXELS], size_t x, struct lanes_range range)
{
	put_unaligned_le64(range.low, ranges[0] + x);
	put_unaligned_le64(range.high, ranges[1] + x);
}

/* For each of the eight pixels from @x on, the luma range of its column and the two beside it. */
static __always_inline struct lanes_range range_around(const u8 ranges[2][PIXELS], size_t x)
{
	return range_join(range_join(range_at(ranges, x - 1), range_at(ranges, x)),
			  range_at(ranges, x + 1));
}

/* The rows from two above the one that is being converted to two below it. */
struct rows {
	const struct ssd16xx_edge_row *at[SIDE];
};

static __always_inline void survey_columns(struct ssd16xx_edge_columns *columns, struct rows rows,
					   size_t x)
{
	const u64 both = EACH(EQUALS_LEFT | EQUALS_ABOVE);
	u64 middle = lanes_at(rows.at[2]->luma + x);
	struct lanes_range range = range_of(lanes_at(rows.at[1]->luma + x),
					    lanes_at(rows.at[3]->luma + x));

	range_put(columns->near, x, range_join(range, (struct lanes_range){ middle, middle }));
	put_unaligned_le64((lanes_at(rows.at[0]->flags + x) & EACH(EQUALS_LEFT)) +
			   (lanes_at(rows.at[1]->flags + x) & both) +
			   (lanes_at(rows.at[2]->flags + x) & both) +
			   (lanes_at(rows.at[3]->flags + x) & both) +
			   (lanes_at(rows.at[4]->flags + x) & both), columns->pairs + x);
}

static __always_inline void survey_far_columns(struct ssd16xx_edge_columns *columns,
					       struct rows rows, size_t x)
{
	struct lanes_range range = range_of(lanes_at(rows.at[0]->luma + x),
					    lanes_at(rows.at[4]->luma + x));

	range_put(columns->far, x, range_join(range, range_at(columns->near, x)));
}

/* The luma range of the square around each of the eight pixels from @x on. */
static __always_inline struct lanes_range far_range_at(struct ssd16xx_edge_columns *columns,
						       struct rows rows, size_t x)
{
	survey_far_columns(columns, rows, x - REACH);
	survey_far_columns(columns, rows, x - REACH + 8);

	return range_join(range_join(range_at(columns->far, x - REACH),
				     range_at(columns->far, x + REACH)),
			  range_around(columns->far, x));
}

/* For each of the eight pixels from @x on, the number of equal adjacent pairs in its square. */
static __always_inline u64 count_pairs(const struct ssd16xx_edge_columns *columns, size_t x)
{
	const u8 *pairs = columns->pairs + x;
	u64 a = lanes_at(pairs - 1), b = lanes_at(pairs), c = lanes_at(pairs + 1);
	u64 d = lanes_at(pairs + 2);
	/* Omit the first column's EQUALS_LEFT count: those pairs reach outside the square. */
	u64 sum = (lanes_at(pairs - 2) & ~EACH(7)) + a + b + c + d;
	u64 to_left = (a & EACH(7)) + (b & EACH(7)) + (c & EACH(7)) + (d & EACH(7));

	return (sum - to_left) / EQUALS_ABOVE + to_left;
}

struct inks {
	/* A lane for each of eight pixels: is it white, coloured, or white with black dots? */
	u64 white, color, dotted;
	/* The result depended on the whole 5x5 square, not just on the inner 3x3. */
	bool looked_far;
};

/* The inks of the eight pixels from @x on. Only the top bit of each lane counts in conditions. */
static __always_inline struct inks choose_inks(struct ssd16xx_edge_columns *columns,
					       struct rows rows, size_t x, enum ssd16xx_inks panel,
					       u64 dither)
{
	const struct ssd16xx_edge_row *row = rows.at[REACH];
	struct lanes_range near = range_around(columns->near, x);
	u64 luma = lanes_at(row->luma + x), flags = lanes_at(row->flags + x);
	u64 near_range = near.high - near.low, pairs = count_pairs(columns, x);
	u64 on_edge = lanes_at_least(near_range, EDGE_RANGE);
	u64 light_side = lanes_not_below(luma - near.low, near.high - luma);
	u64 dark_theme = lanes_at_least(near.low, DARK_LEAST) &
			 ~lanes_at_least(near.high, DARK_LIMIT);
	u64 is_light = flags << (7 - IS_LIGHT_BIT), has_hue = flags << (7 - HAS_HUE_BIT);
	u64 edge_differs = light_side ^ dark_theme ^ is_light;
	u64 weak = ~lanes_at_least(near_range, STRONG_RANGE);
	u64 photograph = weak & ~lanes_select(on_edge, lanes_at_least(pairs, EDGE_PAIRS),
					      lanes_at_least(pairs, SMOOTH_PAIRS));
	struct inks inks = {
		.color = flags << (7 - IS_COLOR_BIT),
		.dotted = weak & lanes_at_least(luma, PRESSED_LEAST) &
			  ~lanes_at_least(luma, PRESSED_LIMIT),
	};

	/*
	 * The luma range of the 5x5 square is costly, so compute it only if it can change
	 * the result. It cannot cancel an edge whose 3x3 range is half the luma scale or
	 * more.
	 */
	if (((on_edge & (edge_differs | has_hue) & ~lanes_at_least(near_range, 64)) | photograph |
	     inks.dotted) & TOP_BITS) {
		struct lanes_range far = far_range_at(columns, rows, x);
		u64 far_range = far.high - far.low;

		inks.looked_far = true;
		weak = ~lanes_at_least(far_range, STRONG_RANGE);
		photograph &= weak;
		inks.dotted &= weak & lanes_at_least(pairs, LINE_PAIRS) &
			       lanes_at_least(far.high - luma, PRESSED_STEP);
		/* An edge next to one twice as strong is a shadow or a fringe. */
		on_edge &= lanes_not_below(near_range, far_range - near_range);
	}
	inks.white = lanes_select(photograph, luma + dither, is_light ^ (on_edge & edge_differs));

	if (has_hue & TOP_BITS) {
		unsigned int ink_luma = panel == SSD16XX_INKS_RED ? RED_LUMA : YELLOW_LUMA;
		/* Anti-aliased edges of coloured text, which would become black or white specks. */
		u64 fringe = has_hue & (inks.white ^ lanes_at_least(luma, 64));
		/* Anti-aliased edges of black text on a red or yellow background. */
		u64 shade = on_edge & ~light_side & ~lanes_at_least(luma, ink_luma) &
			    ~lanes_at_least(near.high, ink_luma + EDGE_RANGE);

		inks.color = lanes_select(photograph, inks.color, (inks.color | fringe) & ~shade);
	}

	return inks;
}

static __always_inline bool has_hue_of_ink(int r, int g, int b, enum ssd16xx_inks inks)
{
	if (inks == SSD16XX_INKS_RED)
		return 4 * max(g, b) <= 3 * r && r >= 24 && 4 * (g - b) <= r - b &&
		       3 * (b - g) <= r - g;

	return 4 * b <= 3 * min(r, g) && min(r, g) >= 24 && 4 * abs(r - g) <= max(r, g);
}

/* What depends only on a pixel's own colour: its luma, and its flags other than EQUALS_*. */
struct sample {
	u8 luma, flags;
};

static __always_inline struct sample sample_of(u32 rgb, enum ssd16xx_inks inks)
{
	int r = rgb >> 16, g = rgb >> 8 & 0xff, b = rgb & 0xff, luma;
	struct sample sample;

	if (r == g && g == b)
		return (struct sample){ b / 2, b & BIT(IS_LIGHT_BIT) };

	luma = (77 * r + 150 * g + 29 * b) >> 8;
	sample = (struct sample){ luma / 2 };
	/* Treat a saturated colour as darker than it is: accent colours usually have white text. */
	if (luma >= 128 && (luma >= 192 || luma - (max3(r, g, b) - min3(r, g, b)) / 4 >= 128))
		sample.flags = BIT(IS_LIGHT_BIT);
	if (inks != SSD16XX_INKS_MONO && has_hue_of_ink(r, g, b, inks)) {
		sample.flags |= BIT(HAS_HUE_BIT);
		if (ssd16xx_ink_of(rgb, inks) == SSD16XX_INK_COLOR)
			sample.flags |= BIT(IS_COLOR_BIT);
	}

	return sample;
}

/* Beyond its edges the picture continues as its mirror image. */
static int reflect(int at, int start, int end)
{
	if (at < start)
		return 2 * start - at;

	return at < end ? at : 2 * (end - 1) - at;
}

static void fetch_row(const struct ssd16xx_edges *edges, __le32 *to, int y)
{
	const struct drm_rect *bounds = &edges->bounds;
	int count = 8 * (edges->bytes + 1), i;
	int start = max(bounds->x1 - edges->left, 0), end = min(bounds->x2 - edges->left, count);

	y = clamp(reflect(y, bounds->y1, bounds->y2), bounds->y1, bounds->y2 - 1);
	ssd16xx_source_fetch(to + start, edges->frame, edges->source, edges->left + start, y,
			     end - start);
	for (i = 0; i < start; i++)
		to[i] = to[min(2 * start - i, end - 1)];
	for (i = end; i < count; i++)
		to[i] = to[max(2 * (end - 1) - i, start)];
}

/* Pixels 2 * @index and 2 * @index + 1 of a group, as one word. */
static __always_inline u64 pair_of(const __le32 *group, unsigned int index)
{
	return get_unaligned_le64(group + 2 * index);
}

static __always_inline bool groups_equal(const __le32 *a, const __le32 *b)
{
	return pair_of(a, 0) == pair_of(b, 0) && pair_of(a, 1) == pair_of(b, 1) &&
	       pair_of(a, 2) == pair_of(b, 2) && pair_of(a, 3) == pair_of(b, 3);
}

/* Sample the eight pixels from @x on. */
static noinline void sample_group(struct ssd16xx_edge_row *row, const __le32 *pixels,
				  const __le32 *above, size_t x, enum ssd16xx_inks inks)
{
	/* The pixel left of the first counts as black. The shift drops XRGB8888's unused byte. */
	u32 before = x ? le32_to_cpu(pixels[x - 1]) << 8 : 0;
	struct sample sample = {};
	size_t end = x + 8;

	if (x)
		sample = (struct sample){ row->luma[x - 1], row->flags[x - 1] & ~EQUALS_ABOVE };
	do {
		u32 pixel = le32_to_cpu(pixels[x]) << 8;

		sample.flags |= EQUALS_LEFT;
		if (pixel != before)
			sample = sample_of(pixel >> 8, inks);
		row->luma[x] = sample.luma;
		row->flags[x] = sample.flags |
				(pixel == le32_to_cpu(above[x]) << 8) * EQUALS_ABOVE;
		before = pixel;
	} while (++x != end);
}

static __always_inline void copy_group(struct ssd16xx_edge_row *to, size_t x,
				       const struct ssd16xx_edge_row *from, size_t from_x, u8 flags)
{
	put_unaligned_le64(lanes_at(from->luma + from_x), to->luma + x);
	put_unaligned_le64(lanes_at(from->flags + from_x) | EACH(flags), to->flags + x);
}

/* Read row @y into the ring. */
static noinline void read_row(struct ssd16xx_edges *edges, int y)
{
	unsigned int number = edges->rows_read++;
	const struct ssd16xx_edge_row *previous = &edges->rows[(number + SIDE - 1) % SIDE];
	struct ssd16xx_edge_row *row = &edges->rows[number % SIDE];
	const __le32 *above = edges->pixels[!(number % 2)];
	__le32 *pixels = edges->pixels[number % 2];
	size_t x, end = 8 * (edges->bytes + 1);
	u32 level = previous->level, changed = 0, group;
	u64 lacking = number ? 0 : U64_MAX;

	fetch_row(edges, pixels, y);
	for (x = 0; x < end; x += 8) {
		/*
		 * Copy groups from the row above only if the pixel to their left also
		 * equals the pixel above it; otherwise EQUALS_LEFT could differ.
		 */
		if (!(lacking >> 56 & EQUALS_ABOVE))
			for (; x < end && groups_equal(pixels + x, above + x); x += 8)
				copy_group(row, x, previous, x, EQUALS_ABOVE);
		if (x == end)
			break;

		group = BIT(x / 8);
		if ((level & (group >> 1)) && groups_equal(pixels + x, pixels + x - 8) &&
		    groups_equal(above + x, above + x - 8))
			copy_group(row, x, row, x - 8, 0);
		else
			sample_group(row, pixels, above, x, edges->frame->inks);

		lacking = ~lanes_at(row->flags + x) | (number ? 0 : EACH(EQUALS_ABOVE));
		level = lacking & EACH(EQUALS_LEFT) ? level & ~group : level | group;
		/* Output byte n depends on group n and on the first half of group n + 1. */
		if (lacking & EACH(EQUALS_ABOVE))
			changed |= (u32)(lacking & EACH(EQUALS_ABOVE)) ? group | group >> 1 : group;
	}
	row->level = level;
	row->changed = changed;
}

/*
 * Compute the output bytes of row @y that have a bit in @changed. A byte that also has a
 * bit in @as_left is copied from the byte to its left.
 */
static noinline void choose_row(struct ssd16xx_edges *edges, struct rows rows, u32 changed,
				u32 as_left, int y)
{
	/* Dither offsets from 1 to 127, so that black and white get no dots. */
	u64 dither = 2 * lanes_at(ssd16xx_bayer[y % 8]) + EACH(1);
	enum ssd16xx_inks panel = edges->frame->inks;
	u32 groups = changed & ~as_left, looked_far = edges->looked_far & ~changed;

	for (groups |= groups << 1; groups; groups &= groups - 1)
		survey_columns(&edges->columns, rows, 8 * __ffs(groups));

	for (; changed; changed &= changed - 1) {
		size_t byte = __ffs(changed);
		u8 white, color = 0, dotted = 0;
		struct inks inks;

		if (as_left & BIT(byte)) {
			edges->white[0][byte] = edges->white[0][byte - 1];
			edges->white[1][byte] = edges->white[1][byte - 1];
			edges->color[byte] = edges->color[byte - 1];
			looked_far |= looked_far << 1 & BIT(byte);
			continue;
		}

		inks = choose_inks(&edges->columns, rows, 8 * byte + REACH, panel, dither);
		white = lanes_to_bits(inks.white);
		if ((inks.color | inks.dotted) & TOP_BITS) {
			color = lanes_to_bits(inks.color);
			dotted = lanes_to_bits(inks.dotted);
		}
		edges->white[0][byte] = (white & ~(dotted & 0xaa)) | color;
		edges->white[1][byte] = (white & ~(dotted & 0x55)) | color;
		edges->color[byte] = color;
		if (inks.looked_far)
			looked_far |= BIT(byte);
	}
	edges->looked_far = looked_far;
}

static void pack_by_neighbours(struct ssd16xx_edges *edges, u8 *const planes[2], int y)
{
	u32 level = U32_MAX, changed;
	unsigned int i, slot;
	struct rows rows;

	while (edges->rows_read < SIDE - 1)
		read_row(edges, y - REACH + edges->rows_read);
	read_row(edges, y + REACH);
	for (i = 0, slot = edges->rows_read % SIDE; i < SIDE; i++) {
		rows.at[i] = &edges->rows[slot];
		level &= rows.at[i]->level;
		slot = slot + 1 < SIDE ? slot + 1 : 0;
	}

	/*
	 * Bytes whose surroundings equal those in the previous row keep that row's result.
	 * Equal rows never count as a photograph, so those bytes have no dither pattern to
	 * update.
	 */
	changed = rows.at[1]->changed | rows.at[2]->changed | rows.at[3]->changed |
		  ((rows.at[0]->changed | rows.at[4]->changed) & edges->looked_far);
	choose_row(edges, rows, changed & (BIT(edges->bytes) - 1),
		   (level << 1) & level & (level >> 1), y);

	memcpy(planes[0], edges->white[y % 2], edges->bytes);
	if (edges->frame->inks != SSD16XX_INKS_MONO)
		memcpy(planes[1], edges->color, edges->bytes);
}

/*
 * Pack a row of exact inks, or return false at the first pixel that is not one. In an exact
 * ink, each bit that is set in @joined equals the next lower bit of the pixel, and blue is
 * set only if red is. So any bit of the red channel gives plane 0, and red without blue
 * gives plane 1.
 */
static __always_inline bool pack_pure_as(u8 *const planes[2], const __le32 *pixels,
					 unsigned int bytes, u32 joined, bool has_color)
{
	const u64 first_pair = 0x0040004000800080ULL;
	u8 *first = planes[0], *second = planes[1], *end = first + bytes;

	for (; first < end; pixels += 8) {
		u64 a = pair_of(pixels, 0), b = pair_of(pixels, 1);
		u64 c = pair_of(pixels, 2), d = pair_of(pixels, 3);
		u64 steps = (a ^ a << 1) | (b ^ b << 1) | (c ^ c << 1) | (d ^ d << 1);
		u64 bits = (a & first_pair) | (b & (first_pair >> 2)) | (c & (first_pair >> 4)) |
			   (d & (first_pair >> 6));
		u8 red, blue;

		bits |= bits >> 32;
		blue = bits;
		red = has_color ? bits >> 16 : blue;
		if (steps & ((u64)joined << 32 | joined) || blue & ~red)
			return false;

		*first++ = red;
		if (has_color)
			*second++ = red ^ blue;
	}

	return true;
}

static noinline bool pack_pure(struct ssd16xx_edges *edges, u8 *const planes[2], int y)
{
	const __le32 *pixels = edges->pixels[0] + REACH;

	fetch_row(edges, edges->pixels[0], y);
	if (edges->frame->inks == SSD16XX_INKS_MONO)
		return pack_pure_as(planes, pixels, edges->bytes, 0xfffffe, false);

	return pack_pure_as(planes, pixels, edges->bytes,
			    edges->frame->inks == SSD16XX_INKS_RED ? 0xfefffe : 0xfffefe, true);
}

/*
 * Begin a strip of @frame that starts at byte @x of a row, and is @bytes wide.
 * Only the pixels of @source that are within @bounds of the frame will be read.
 */
void ssd16xx_edges_begin(struct ssd16xx_edges *edges, const struct ssd16xx_frame *frame,
			 const struct ssd16xx_source *source, const struct drm_rect *bounds, int x,
			 unsigned int bytes)
{
	edges->frame = frame;
	edges->source = source;
	edges->bounds = *bounds;
	edges->left = 8 * x - REACH;
	edges->bytes = bytes;
	edges->rows_read = 0;
	edges->looked_far = U32_MAX;
}

/* Write the strip's row @y to @planes. Each call after the first must be for the next row. */
void ssd16xx_edges_pack(struct ssd16xx_edges *edges, u8 *const planes[2], int y)
{
	if (edges->rows_read || !pack_pure(edges, planes, y))
		pack_by_neighbours(edges, planes, y);
}
