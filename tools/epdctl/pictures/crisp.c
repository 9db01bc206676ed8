// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws the areas that areas.c found. A fill gets one ink or a regular pattern.
 *
 * A mark's "depth" is its contrast with the fill under it. A pixel gets ink if it is nearly as deep
 * as the deepest one near it, so pale and coloured text comes out as solid as black text.
 */
#include <stdlib.h>

#include "areas.h"
#include "crisp.h"
#include "dither.h"

/*
 * Thresholds for a fill's share of red or yellow, out of 255. Below TINT_SHARE a nearly white or
 * black fill ignores its tint. From SOLID_COLOR_SHARE on, a fill is solid red or yellow.
 */
#define TINT_SHARE 64
#define SOLID_COLOR_SHARE 140
#define NEAR_GRAY 10
/* A fill with one mark pixel in this many is a background for text, and gets no pattern. */
#define LABELLED_RATIO 25
#define PALE_LABELLED_RATIO 70
#define PALE_LUMA 0xd0
/* A gradient whose luma varies by more than this is dithered even if it carries text. */
#define BACKGROUND_RANGE 96
#define OUTLINE_CONTRAST 20

/*
 * A mark below MIN_DEPTH is ignored. Below FAINT_DEPTH it may be JPEG noise or a shadow, and below
 * GRID_DEPTH a chart's grid line.
 */
#define MIN_DEPTH 14
#define FAINT_DEPTH 48
#define GRID_END_DEPTH 64
#define GRID_DEPTH 96
#define NOISE_REACH 7

#define PATTERN UINT32_MAX

/* How a fill is drawn */
struct paint {
	/* A solid ink, or PATTERN to draw the ordered pattern for @mix */
	uint32_t ink;
	struct mix mix;
	int dark_marks;
	int light_marks;
};

struct page {
	struct areas areas;
	enum inks inks;
	/* Positive for a mark that is darker than its fill */
	int16_t *depth;
	struct paint paints[MAX_FILLS + 1];
};

static inline bool is_mark(enum area area)
{
	return area == AREA_MARK || area == AREA_EDGE;
}

/*
 * A mark's depth is its difference in luma from the fill, or half its difference in any one channel
 * if that is more. Luma alone would miss yellow on white.
 */
static int depth_on(uint32_t color, uint32_t fill)
{
	int darker = color_luma(fill) - color_luma(color), lighter = -darker;

	for (int c = 0; c < PIXEL_BYTES; c++) {
		int drop = (color_channel(fill, c) - color_channel(color, c)) / 2;

		darker = MAX(darker, drop);
		lighter = MAX(lighter, -drop);
	}
	return darker >= lighter ? darker : -lighter;
}

static void measure_marks(struct page *page)
{
	const struct areas *areas = &page->areas;

	for (int at = areas->start, end = areas->end; at < end; at++) {
		struct paint *paint;

		if (!is_mark(areas->area[at]))
			continue;
		page->depth[at] = depth_on(areas->color[at], areas->fill_color[at]);
		if (areas->area[at] == AREA_EDGE)
			continue;
		paint = &page->paints[areas->fill[at]];
		paint->dark_marks += page->depth[at] >= FAINT_DEPTH;
		paint->light_marks += page->depth[at] <= -FAINT_DEPTH;
	}
}

/* The screen's grey for @luma, or PATTERN. 0x80 and 0xc0 are the greys of Waveshare's library. */
static uint32_t flat_gray(int luma)
{
	if (abs(luma - GRAY_STEP) <= NEAR_GRAY || abs(luma - 0x80) <= 1)
		return DARK_GRAY;
	if (abs(luma - 2 * GRAY_STEP) <= NEAR_GRAY || abs(luma - 0xc0) <= 1)
		return LIGHT_GRAY;
	return PATTERN;
}

/* The one ink that @fill is drawn in, or PATTERN */
static uint32_t solid_ink(const struct paint *paint, const struct fill *fill, enum inks inks)
{
	int luma = color_luma(fill->color);
	int marks = MAX(paint->dark_marks, paint->light_marks);
	int ratio = luma >= PALE_LUMA ? PALE_LABELLED_RATIO : LABELLED_RATIO;
	bool labelled = marks * ratio >= fill->pixels &&
			marks >= 8 * MIN(paint->dark_marks, paint->light_marks);

	if (fill->range && (!labelled || fill->range > BACKGROUND_RANGE))
		return PATTERN;
	if (paint->mix.color >= SOLID_COLOR_SHARE)
		return color_ink(inks);
	if (paint->mix.color < TINT_SHARE && is_near_white_or_black(luma))
		return luma < BLACK_LUMA ? BLACK : WHITE;
	if (inks == INKS_GRAY && flat_gray(luma) != PATTERN)
		return flat_gray(luma);
	if (!labelled)
		return PATTERN;
	if (marks == paint->dark_marks)
		return inks == INKS_GRAY && luma < PALE_LUMA ? LIGHT_GRAY : WHITE;
	return inks == INKS_GRAY ? DARK_GRAY : BLACK;
}

static void choose_paint(struct paint *paint, const struct fill *fill, enum inks inks)
{
	struct mix as_red = mix_for(fill->color, INKS_BWR);
	/* Round to sixteenths, which give the simplest patterns. */
	float step = (inks == INKS_GRAY ? GRAY_STEP : 255) / 16.0f;

	paint->mix = mix_for(fill->color, inks);
	if (inks == INKS_BWY && as_red.color >= SOLID_COLOR_SHARE)
		paint->mix = as_red;
	paint->ink = solid_ink(paint, fill, inks);
	paint->mix.white = (int)(paint->mix.white / step + 0.5f) * step;
	paint->mix.color = (int)(paint->mix.color / step + 0.5f) * step;
}

/* The greatest depth within @reach pixels: of dark marks if @sign is 1, of light ones if -1 */
static inline int deepest(const struct page *page, int at, int reach, int sign)
{
	int most = 0;

	for (int y = -reach; y <= reach; y++) {
		const int16_t *depth = page->depth + at + y * page->areas.stride;

#pragma GCC unroll 5
		for (int x = -reach; x <= reach; x++)
			most = MAX(most, sign * depth[x]);
	}
	return most;
}

/* A long, straight and thin line of even depth, which other marks may cross */
static bool is_grid_line(const int16_t *depth, int along, int across)
{
	int own = abs(depth[0]), before = 0, after = 0, gaps = 0;

	if (MAX(abs(depth[-2 * across]), abs(depth[2 * across])) * 2 > own ||
	    MAX(abs(depth[-3 * along]), abs(depth[3 * along])) * 2 < own)
		return false;
	for (int i = along; i <= AREAS_BORDER * along; i += along) {
		before += abs(depth[-i] - depth[0]) <= MIN_DEPTH / 3;
		after += abs(depth[i] - depth[0]) <= MIN_DEPTH / 3;
		gaps += (abs(depth[-i]) * 2 < own) + (abs(depth[i]) * 2 < own);
	}
	/* The end of a line differs from the stem of a letter only in being paler. */
	if (own < GRID_END_DEPTH && MAX(before, after) >= AREAS_BORDER - 1)
		return true;
	return before + after >= AREAS_BORDER && gaps <= 2;
}

/* An antialiased line covers two rows of pixels, and only the deeper one is drawn. */
static bool is_line_center(const int16_t *depth, int across, int sign)
{
	return sign * depth[0] > sign * depth[-across] && sign * depth[0] >= sign * depth[across];
}

/* By how much the pixel is deeper than both of its neighbours @step away */
static int rise(const int16_t *depth, int step, int sign)
{
	return sign * depth[0] - MAX(sign * depth[-step], sign * depth[step]);
}

/*
 * Distinguishes pale text from a shadow, which has no steep sides, and from JPEG noise around dark
 * marks.
 */
static bool is_pale_stroke(const struct page *page, int at, int sign)
{
	const int16_t *depth = page->depth + at;
	int stride = page->areas.stride, own = sign * depth[0];
	bool level = (depth[0] == depth[-1] || depth[0] == depth[1]) &&
		     (depth[0] == depth[-stride] || depth[0] == depth[stride]);
	int reach = level ? AREAS_BORDER : 2;

	return MAX(rise(depth, reach, sign), rise(depth, reach * stride, sign)) * 4 >= own * 3 &&
	       deepest(page, at, NOISE_REACH, sign) <= 2 * FAINT_DEPTH;
}

/* How much of the pixel the mark covers, out of 255 */
static int coverage(const struct page *page, int at, int sign, bool odd)
{
	const int16_t *depth = page->depth + at;
	int stride = page->areas.stride, own = sign * depth[0], peak, around, cover;
	int grid_cover = page->inks == INKS_GRAY ? GRAY_STEP : 255 * odd;

	if (own < GRID_DEPTH && is_grid_line(depth, 1, stride))
		return is_line_center(depth, stride, sign) ? grid_cover : 0;
	if (own < GRID_DEPTH && is_grid_line(depth, stride, 1))
		return is_line_center(depth, 1, sign) ? grid_cover : 0;

	peak = deepest(page, at, 2, sign);
	if (peak < FAINT_DEPTH && (peak < 2 * MIN_DEPTH || !is_pale_stroke(page, at, sign)))
		return 0;

	/* Sharpening keeps the gaps in small letters open. */
	around = sign * (depth[-1] + depth[1] + depth[-stride] + depth[stride]);
	cover = 255 * (3 * own - around / 4) / (2 * peak);
	/* A thin stroke that straddles two pixels covers neither by half, so ink the deeper one. */
	if (page->inks != INKS_GRAY && own * 3 >= peak &&
	    (is_line_center(depth, 1, sign) || is_line_center(depth, stride, sign)))
		return 255;
	return CLAMP(cover, 0, 255);
}

/*
 * Whether the mark gets the coloured ink. Nearby mark pixels are summed, so that the coloured
 * fringes of text drawn for an LCD cancel out.
 */
static bool wants_color(const struct page *page, int at, int sign)
{
	const struct areas *areas = &page->areas;
	uint32_t fill = areas->fill_color[at];
	int sums[PIXEL_BYTES] = {}, weights = 0, furthest = 0, red, green, blue, chroma;

	for (int y = -1; y <= 1; y++) {
		for (int x = -2; x <= 2; x++) {
			int near = at + y * areas->stride + x;

			if (sign * page->depth[near] < MIN_DEPTH)
				continue;
			weights++;
			for (int c = 0; c < PIXEL_BYTES; c++)
				sums[c] += color_channel(areas->color[near], c);
		}
	}
	for (int c = 0; c < PIXEL_BYTES; c++)
		furthest = MAX(furthest, abs(sums[c] - weights * color_channel(fill, c)));
	red = sums[0];
	green = sums[1];
	blue = sums[2];
	chroma = red - MIN(green, blue);
	if (chroma * 2 < furthest || chroma < weights * 2 * MIN_DEPTH)
		return false;
	if (page->inks == INKS_BWR)
		return abs(green - blue) * 5 <= chroma * 3;
	/* Thin yellow is hard to read on white, so use it only for clearly yellow or red marks. */
	return MIN(abs(green - blue), abs(red - green)) * 4 <= chroma &&
	       red >= weights * (color_channel(fill, 0) - MIN_DEPTH);
}

/* Text on a pattern gets a solid halo. Returns the halo's ink at @at, or PATTERN for no halo. */
static uint32_t halo_ink(const struct page *page, int at)
{
	uint32_t ink = PATTERN;
	int most = FAINT_DEPTH;

	for (int y = -2; y <= 2; y++) {
		for (int x = -2; x <= 2; x++) {
			int near = at + y * page->areas.stride + x;

			if (page->areas.area[near] != AREA_MARK || abs(page->depth[near]) <= most ||
			    abs(x * y) == 4 || page->areas.fill[near] != page->areas.fill[at])
				continue;
			most = abs(page->depth[near]);
			ink = page->depth[near] > 0 ? WHITE : BLACK;
		}
	}
	return ink;
}

static uint32_t background_ink(const struct page *page, int at, int x, int y)
{
	const struct paint *paint = &page->paints[page->areas.fill[at]];
	uint32_t ink = paint->ink;

	/* Text stays legible on a pattern of two greys, so it needs no halo there. */
	if (ink == PATTERN && page->inks != INKS_GRAY && (paint->dark_marks || paint->light_marks))
		ink = halo_ink(page, at);
	if (ink != PATTERN)
		return ink;
	/* A gradient is left for dither(). */
	if (page->areas.fills[page->areas.fill[at]].range)
		return page->areas.fill_color[at];
	return pattern_ink(paint->mix, x, y, page->inks);
}

static uint32_t mark_ink(const struct page *page, int at, int x, int y)
{
	uint32_t paper = background_ink(page, at, x, y), color = color_ink(page->inks);
	uint32_t solid = page->paints[page->areas.fill[at]].ink;
	int sign = page->depth[at] > 0 ? 1 : -1, level = color_luma(paper), cover;
	uint32_t ink = sign > 0 ? BLACK : WHITE;

	if (abs(page->depth[at]) < MIN_DEPTH)
		return paper;
	cover = coverage(page, at, sign, (x + y) % 2);
	if (cover && page->inks == INKS_GRAY) {
		level += (color_channel(ink, 0) - level) * cover / 255;
		return GRAY((level + GRAY_STEP / 2) / GRAY_STEP * GRAY_STEP);
	}
	if (cover < 128)
		return paper;
	return color != BLACK && solid != color && wants_color(page, at, sign) ? color : ink;
}

/*
 * The ink of an outline at @at, or PATTERN for none. A fill gets one if it is a pattern, which has
 * no clear edge, or if its neighbour came out in the same ink.
 */
static uint32_t outline_ink(const struct page *page, int at)
{
	const struct areas *areas = &page->areas;
	const int steps[] = { -1, 1, -areas->stride, areas->stride };
	int own = areas->fill[at], luma = color_luma(areas->fill_color[at]);
	uint32_t ink = page->paints[own].ink;

	for (int n = 0; n < 4; n++) {
		int near = at + steps[n], other = areas->fill[near];
		uint32_t other_ink = page->paints[other].ink;
		int lighter;

		if (other == own || areas->area[near] != AREA_FILL)
			continue;
		lighter = color_luma(areas->fill_color[near]) - luma;
		if (abs(lighter) < OUTLINE_CONTRAST)
			continue;
		if (page->inks == INKS_GRAY) {
			if (lighter > 0 && ink == WHITE && other_ink == WHITE && luma < WHITE_LUMA)
				return LIGHT_GRAY;
			continue;
		}
		if (other_ink == BLACK && lighter < 0 && (ink == PATTERN || ink == BLACK))
			return luma < BLACK_LUMA ? PATTERN : WHITE;
		if (lighter > 0 && ink != BLACK && (ink == PATTERN || ink == other_ink))
			return luma >= WHITE_LUMA ? PATTERN : BLACK;
	}
	return PATTERN;
}

static inline uint32_t fill_ink(const struct page *page, int at, int x, int y)
{
	const uint8_t *fill = page->areas.fill + at;
	int stride = page->areas.stride;
	uint32_t ink = page->paints[*fill].ink;

	if (fill[-1] != *fill || fill[1] != *fill || fill[-stride] != *fill ||
	    fill[stride] != *fill)
		ink = outline_ink(page, at);
	return ink == PATTERN ? background_ink(page, at, x, y) : ink;
}

/* Sharpens a pixel of a photograph, because dithering would hide fine detail and text. */
static inline void sharpen(uint8_t *pixel, const uint32_t *color, int stride, enum inks inks)
{
	/* Green stands in for the luma. */
	int around = color_channel(color[-1], 1) + color_channel(color[1], 1) +
		     color_channel(color[-stride], 1) + color_channel(color[stride], 1);
	int detail = 4 * color_channel(*color, 1) - around;
	int gain = inks == INKS_GRAY ? detail / 6 : detail / 3;

#pragma GCC unroll 3
	for (int c = 0; c < PIXEL_BYTES; c++)
		pixel[c] = CLAMP(pixel[c] + gain, 0, 255);
}

/* Returns whether the row now has only inks, and so needs no dithering. */
static bool draw_row(const struct page *page, int y, uint8_t *pixel)
{
	const struct areas *areas = &page->areas;
	const int width = areas->width, stride = areas->stride, start = areas->start + y * stride;
	const bool inner = y && y < areas->height - 1;
	const uint32_t *color = areas->color + start;
	const uint8_t *area = areas->area + start;
	const enum inks inks = page->inks;
	bool done = true;

	for (int x = 0; x < width; x++, pixel += PIXEL_BYTES) {
		uint32_t ink;

		if (is_ink(color[x], inks) || (inks == INKS_BWY && color[x] == RED))
			continue;
		if (area[x] == AREA_PHOTO) {
			if (inner && x && x < width - 1)
				sharpen(pixel, color + x, stride, inks);
			done = false;
			continue;
		}
		ink = area[x] == AREA_FILL ? fill_ink(page, start + x, x, y) :
					     mark_ink(page, start + x, x, y);
		pixel_set(pixel, ink);
		done = done && is_ink(ink, inks);
	}
	return done;
}

bool crisp(GdkPixbuf *picture, enum inks inks)
{
	g_autofree struct page *page = g_new0(struct page, 1);
	struct areas *areas = &page->areas;
	bool done = true;

	areas_find(areas, picture);
	page->inks = inks;
	page->depth = g_new0(int16_t, areas->end + areas->start);
	if (areas->fill_count)
		measure_marks(page);
	for (int i = 1; i <= areas->fill_count; i++)
		choose_paint(&page->paints[i], &areas->fills[i], inks);
	for (int y = 0; y < areas->height; y++)
		done &= draw_row(page, y, pixel_row(picture, y));
	g_free(page->depth);
	areas_free(areas);
	return done;
}
