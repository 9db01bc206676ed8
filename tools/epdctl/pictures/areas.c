// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fills (areas of one colour) are found first, by flood-filling from seeds. A seed is a square of
 * one exact colour, which cameras hardly ever produce. Any other area is a photograph if a square
 * of PHOTO_SIDE fits into it, and a mark if it is too thin for that.
 *
 * A drawn gradient counts as a fill too. Unlike a sky in a photograph, it is smooth right up to a
 * sharp edge.
 */
#include <stdlib.h>

#include "areas.h"
#include "pixels.h"

/* How much the luma, and any one channel, may vary within a fill. This allows for JPEG noise. */
#define FILL_TOLERANCE 6
#define HUE_TOLERANCE 14
/* The most that neighbouring pixels of a gradient differ by */
#define GRADIENT_STEP 2
/* An edge is soft if the colour changes by less than this over the next pixels. */
#define SOFT_EDGE 18
#define SEED_SIDE 6
#define SMALL_SEED_SIDE 3
/* A mid-tone shape thinner than this is a stroke of a letter, unless it is a rectangle. */
#define BROAD_SIDE 10
#define MIN_FILL_PIXELS 64
#define MIN_GRADIENT_PIXELS 1000
#define PHOTO_SIDE 11
/* Marks within this many pixels of a photograph count as part of it. */
#define PHOTO_REACH 6
/* find_pockets() skips fills darker than this luma, whose pockets may stay black marks. */
#define POCKET_LUMA 0x90

struct search {
	struct areas *areas;
	/*
	 * For each pixel, the side of the largest one-colour square with its lower right corner
	 * there
	 */
	uint8_t *side;
	bool *tried;
	int *queue;
	int steps[4];
};

struct flood {
	int pixels;
	int thickest;
	int edges;
	int soft_edges;
	/* The commonest colour, and how many pixels have exactly or nearly (within 1) its green */
	uint32_t color;
	int exact;
	int close;
};

static inline int distance(uint32_t a, uint32_t b)
{
	int red = abs(color_channel(a, 0) - color_channel(b, 0));
	int green = abs(color_channel(a, 1) - color_channel(b, 1));
	int blue = abs(color_channel(a, 2) - color_channel(b, 2));

	return MAX(red, MAX(green, blue));
}

static inline bool is_same_fill(uint32_t a, uint32_t b)
{
	return a == b || (distance(a, b) <= HUE_TOLERANCE &&
			  abs(color_luma(a) - color_luma(b)) <= FILL_TOLERANCE);
}

/* The index of the first pixel of @kind from @at on, or 0 */
static int next_of(const struct areas *areas, enum area kind, int at)
{
	const uint8_t *found;

	if (at < areas->end && areas->area[at] == kind)
		return at;
	found = memchr(areas->area + at, kind, areas->end - at);
	return found ? found - areas->area : 0;
}

/*
 * The side of the largest square whose lower right corner is this pixel: one more than the smallest
 * of the sides at the left, upper and upper left neighbours.
 */
static inline uint8_t grown_square(const uint8_t *side, int stride)
{
	int least = MIN(side[-1], MIN(side[-stride], side[-stride - 1]));

	return MIN(least + 1, UINT8_MAX);
}

static void measure_squares(const struct areas *areas, uint8_t *side)
{
	const int stride = areas->stride, width = areas->width;
	const uint32_t *color = areas->color;

	for (int row = areas->start; row < areas->end; row += stride) {
		for (int at = row; at < row + width; at++) {
			bool same = color[at] == color[at - 1] && color[at] == color[at - stride] &&
				    color[at] == color[at - stride - 1];

			side[at] = same ? grown_square(side + at, stride) : 1;
		}
	}
}

/* Whether the colour hardly changes across an edge, as in a sky; between fills it jumps. */
static bool edge_is_soft(const struct areas *areas, int inside, int step)
{
	const uint32_t *color = areas->color + inside;

	if (distance(color[0], color[step]) > SOFT_EDGE ||
	    distance(color[0], color[2 * step]) > SOFT_EDGE)
		return false;
	return color[2 * step] != color[3 * step] || color[0] != color[-step] ||
	       distance(color[0], color[2 * step]) <= FILL_TOLERANCE;
}

/* Flood-fills the area around @seed with AREA_FILL, and leaves its pixels in the queue. */
static struct flood flood_from(const struct search *search, int seed)
{
	const uint32_t *colors = search->areas->color, wanted = colors[seed];
	const int stride = search->areas->stride, steps[] = { -1, 1, -stride, stride };
	const uint8_t *side = search->side;
	uint8_t *area = search->areas->area;
	int *queue = search->queue;
	struct flood flood = { .pixels = 1, .color = wanted };
	/* A histogram of the green channel, with a spare entry at both ends */
	int histogram[258] = {}, *counts = histogram + 1;

	queue[0] = seed;
	area[seed] = AREA_FILL;
	for (int i = 0; i < flood.pixels; i++) {
		int at = queue[i], green = color_channel(colors[at], 1);

		counts[green]++;
		if (colors[at] != flood.color && side[at] > 1 &&
		    counts[green] > counts[color_channel(flood.color, 1)])
			flood.color = colors[at];
		flood.thickest = MAX(flood.thickest, side[at]);
#pragma GCC unroll 4
		for (int n = 0; n < 4; n++) {
			int next = at + steps[n];

			if (area[next] <= AREA_FILL)
				continue;
			if (is_same_fill(colors[next], wanted)) {
				area[next] = AREA_FILL;
				queue[flood.pixels++] = next;
			} else {
				flood.edges++;
				flood.soft_edges += edge_is_soft(search->areas, at, steps[n]);
			}
		}
	}
	counts += color_channel(flood.color, 1);
	flood.exact = counts[0];
	flood.close = counts[-1] + counts[0] + counts[1];
	return flood;
}

static bool is_large(const struct areas *areas, const struct flood *flood)
{
	return flood->pixels * 16 >= areas->width * areas->height;
}

/* Whether so much of the area has one exact colour that it must be graphics, not a photograph */
static bool is_flat(const struct areas *areas, const struct flood *flood)
{
	if (flood->pixels < MIN_FILL_PIXELS)
		return false;
	/* Shadows and JPEG noise soften the edges of a background, and blur its colour. */
	if (!is_large(areas, flood))
		return flood->exact * 5 >= flood->pixels * 3 &&
		       flood->soft_edges * 2 <= flood->edges;
	if (flood->soft_edges * 5 <= flood->edges ||
	    is_near_white_or_black(color_luma(flood->color)))
		return flood->exact * 5 >= flood->pixels * 2 &&
		       flood->close * 5 >= flood->pixels * 3;
	return flood->exact * 4 >= flood->pixels * 3;
}

/* Whether the area is a background or a bar, and not a thick letter */
static bool is_broad(const struct search *search, const struct flood *flood)
{
	int stride = search->areas->stride, left = stride, right = 0, top = G_MAXINT, bottom = 0;

	if (flood->thickest >= BROAD_SIDE || is_large(search->areas, flood) ||
	    is_near_white_or_black(color_luma(flood->color)))
		return true;
	for (int i = 0; i < flood->pixels; i++) {
		int x = search->queue[i] % stride, y = search->queue[i] / stride;

		left = MIN(left, x);
		right = MAX(right, x);
		top = MIN(top, y);
		bottom = MAX(bottom, y);
	}
	return flood->pixels * 10 >= (right - left + 1) * (bottom - top + 1) * 9;
}

/* The index of the fill with @color, which is added if it is new; 0 if the table is full */
static int fill_for(struct areas *areas, uint32_t color)
{
	for (int i = 1; i <= areas->fill_count; i++)
		if (!areas->fills[i].range &&
		    distance(areas->fills[i].color, color) <= FILL_TOLERANCE / 3)
			return i;
	if (areas->fill_count == MAX_FILLS)
		return 0;
	areas->fills[++areas->fill_count].color = color;
	return areas->fill_count;
}

/* Looks for fills among the marks or the photographs. Returns whether it found one. */
static bool find_fills(struct search *search, enum area among, int seed_side)
{
	struct areas *areas = search->areas;
	const uint8_t *side = search->side;
	const int *queue = search->queue, end = areas->end;
	uint8_t *area = areas->area, *fills = areas->fill;
	uint32_t *fill_color = areas->fill_color;
	bool found = false;

	memset(search->tried, 0, end * sizeof(*search->tried));
	for (int seed = areas->start; seed < end; seed++) {
		struct flood flood;
		int fill = 0;

		if (side[seed] < seed_side || area[seed] != among || search->tried[seed])
			continue;
		flood = flood_from(search, seed);
		if (is_flat(areas, &flood) && (among == AREA_PHOTO || is_broad(search, &flood)))
			fill = fill_for(areas, flood.color);
		if (!fill) {
			for (int i = 0; i < flood.pixels; i++) {
				area[queue[i]] = among;
				search->tried[queue[i]] = true;
			}
			continue;
		}
		found = true;
		areas->fills[fill].pixels += flood.pixels;
		flood.color = areas->fills[fill].color;
		for (int i = 0; i < flood.pixels; i++) {
			fill_color[queue[i]] = flood.color;
			fills[queue[i]] = fill;
		}
	}
	return found;
}

/* Flood-fills the gradient around @seed: marks its pixels as tried and leaves them in the queue. */
static struct flood flood_gradient(struct search *search, int seed)
{
	const struct areas *areas = search->areas;
	struct flood flood = { .pixels = 1 };

	search->queue[0] = seed;
	search->tried[seed] = true;
	for (int i = 0; i < flood.pixels; i++) {
		for (int n = 0; n < 4; n++) {
			int at = search->queue[i], next = at + search->steps[n];

			if (areas->area[next] <= AREA_FILL || search->tried[next])
				continue;
			if (distance(areas->color[next], areas->color[at]) <= GRADIENT_STEP) {
				search->tried[next] = true;
				search->queue[flood.pixels++] = next;
			} else {
				flood.edges++;
				flood.soft_edges += edge_is_soft(areas, at, next - at);
			}
		}
	}
	return flood;
}

static void add_gradient(struct areas *areas, const int *pixels, int count)
{
	struct fill *fill = &areas->fills[++areas->fill_count];
	int darkest = 255, lightest = 0;

	for (int i = 0; i < count; i++) {
		int at = pixels[i];

		areas->area[at] = AREA_FILL;
		areas->fill[at] = areas->fill_count;
		areas->fill_color[at] = areas->color[at];
		darkest = MIN(darkest, color_luma(areas->color[at]));
		lightest = MAX(lightest, color_luma(areas->color[at]));
	}
	*fill = (struct fill){ areas->color[pixels[count / 2]], count };
	if (lightest - darkest > FILL_TOLERANCE)
		fill->range = lightest - darkest;
}

static bool find_gradients(struct search *search)
{
	struct areas *areas = search->areas;
	int before = areas->fill_count;

	memset(search->tried, 0, areas->end * sizeof(*search->tried));
	for (int seed = areas->start, end = areas->end; seed < end; seed++) {
		struct flood flood;

		if (search->side[seed] < 2 || areas->area[seed] != AREA_PHOTO || search->tried[seed])
			continue;
		flood = flood_gradient(search, seed);
		if (flood.pixels >= MIN_GRADIENT_PIXELS && flood.soft_edges * 8 <= flood.edges &&
		    areas->fill_count < MAX_FILLS)
			add_gradient(areas, search->queue, flood.pixels);
	}
	return areas->fill_count > before;
}

/* Classifies the non-fill pixels as photograph or mark. Returns whether it found a photograph. */
static bool find_photos(struct areas *areas)
{
	g_autofree uint8_t *side = g_malloc0(areas->end);
	g_autofree uint8_t *up = g_malloc0(areas->end + areas->stride);
	const int stride = areas->stride, start = areas->start, end = areas->end;
	uint8_t *area = areas->area;
	bool found = false;

	for (int at = start; at < end; at++) {
		if (area[at] <= AREA_FILL)
			continue;
		area[at] = AREA_MARK;
		side[at] = grown_square(side + at, stride);
		found |= side[at] >= PHOTO_SIDE;
	}
	/* Label each square of PHOTO_SIDE, from its lower right corner leftwards and upwards. */
	for (int at = end - 1, left = 0; found && at >= start; at--) {
		left = side[at] >= PHOTO_SIDE ? PHOTO_SIDE : MAX(left - 1, 0);
		up[at] = left ? PHOTO_SIDE : MAX(up[at + stride] - 1, 0);
		if (up[at])
			area[at] = AREA_PHOTO;
	}
	return found;
}

/* Whether the square of 3x3 around @at is in the picture and of about one colour */
static bool is_patch(const struct areas *areas, int at)
{
	for (int y = -1; y <= 1; y++) {
		for (int x = -1; x <= 1; x++) {
			int near = at + y * areas->stride + x;

			if (!areas->area[near] ||
			    distance(areas->color[near], areas->color[at]) > SOFT_EDGE)
				return false;
		}
	}
	return true;
}

/*
 * Grows the photographs into the marks that touch them, by a pixel in each round. Beyond
 * PHOTO_REACH they grow on through even colour, such as a strip of sky between two shapes.
 */
static void widen_photos(struct search *search)
{
	const struct areas *areas = search->areas;
	uint8_t *area = areas->area;
	int *queue = search->queue, stride = areas->stride, count = 0, done = 0;

	for (int at = next_of(areas, AREA_MARK, 0); at; at = next_of(areas, AREA_MARK, at + 1))
		if (area[at - 1] == AREA_PHOTO || area[at + 1] == AREA_PHOTO ||
		    area[at - stride] == AREA_PHOTO || area[at + stride] == AREA_PHOTO)
			queue[count++] = at;
	for (int i = 0; i < count; i++)
		area[queue[i]] = AREA_PHOTO;
	for (int reach = 1; done < count; reach++) {
		for (int last = count; done < last; done++) {
			if (reach >= PHOTO_REACH && !is_patch(areas, queue[done]))
				continue;
			for (int n = 0; n < 4; n++) {
				int next = queue[done] + search->steps[n];

				if (area[next] != AREA_MARK)
					continue;
				area[next] = AREA_PHOTO;
				queue[count++] = next;
			}
		}
	}
}

/*
 * Collects in the queue the connected pixels around @seed that are not part of a fill, and sets
 * @touched for each fill that they border. Returns the number of pixels.
 */
static int flood_between_fills(struct search *search, int seed, bool *touched)
{
	const struct areas *areas = search->areas;
	int count = 1;

	search->queue[0] = seed;
	search->tried[seed] = true;
	for (int i = 0; i < count; i++) {
		for (int n = 0; n < 4; n++) {
			int next = search->queue[i] + search->steps[n];

			if (areas->area[next] <= AREA_FILL) {
				touched[areas->fill[next]] = true;
			} else if (!search->tried[next]) {
				search->tried[next] = true;
				search->queue[count++] = next;
			}
		}
	}
	return count;
}

/* The index of a flat, pale fill that is set in @touched and is close to @color, or 0 */
static int fill_like(const struct areas *areas, const bool *touched, uint32_t color)
{
	for (int i = 1; i <= areas->fill_count; i++) {
		const struct fill *fill = &areas->fills[i];
		int luma = color_luma(fill->color);

		if (touched[i] && !fill->range && luma >= POCKET_LUMA && luma < WHITE_LUMA &&
		    is_same_fill(fill->color, color))
			return i;
	}
	return 0;
}

static void join_patch(struct areas *areas, int at, int fill)
{
	for (int y = -1; y <= 1; y++) {
		for (int x = -1; x <= 1; x++) {
			int near = at + y * areas->stride + x;

			if (areas->area[near] != AREA_MARK)
				continue;
			areas->area[near] = AREA_FILL;
			areas->fill[near] = fill;
			areas->fill_color[near] = areas->fills[fill].color;
		}
	}
}

/*
 * Lines can cut small pockets off a background, such as the sky between sails and ropes. A pocket
 * that is too small to be a fill itself is merged into the background here; otherwise it would be
 * drawn solid, like text. Text that has the colour of some fill is not merged, because a different
 * fill lies between the text and that fill.
 */
static void find_pockets(struct search *search)
{
	struct areas *areas = search->areas;

	memset(search->tried, 0, areas->end * sizeof(*search->tried));
	for (int seed = next_of(areas, AREA_MARK, 0); seed;
	     seed = next_of(areas, AREA_MARK, seed + 1)) {
		bool touched[MAX_FILLS + 1] = {};
		int count;

		if (search->tried[seed] || !is_patch(areas, seed))
			continue;
		count = flood_between_fills(search, seed, touched);
		for (int i = 0; i < count; i++) {
			int at = search->queue[i], fill;

			if (areas->area[at] == AREA_PHOTO || !is_patch(areas, at))
				continue;
			fill = fill_like(areas, touched, areas->color[at]);
			if (fill)
				join_patch(areas, at, fill);
		}
	}
}

/*
 * Finds the fill under each mark: the nearest fill, or the largest if several are adjacent. Leaves
 * the marks' pixels in the queue and returns their number.
 */
static int find_backgrounds(struct search *search)
{
	struct areas *areas = search->areas;
	const uint8_t *area = areas->area;
	int count = 0;

	for (int at = next_of(areas, AREA_MARK, 0); at; at = next_of(areas, AREA_MARK, at + 1)) {
		int most = 0;

		for (int n = 0; n < 4; n++) {
			int next = at + search->steps[n], fill = areas->fill[next];

			if (area[next] == AREA_FILL && areas->fills[fill].pixels > most) {
				most = areas->fills[fill].pixels;
				areas->fill[at] = fill;
				areas->fill_color[at] = areas->fill_color[next];
			}
		}
		if (most)
			search->queue[count++] = at;
	}
	for (int i = 0; i < count; i++) {
		for (int n = 0; n < 4; n++) {
			int next = search->queue[i] + search->steps[n];

			if (area[next] != AREA_MARK || areas->fill[next])
				continue;
			areas->fill[next] = areas->fill[search->queue[i]];
			areas->fill_color[next] = areas->fill_color[search->queue[i]];
			search->queue[count++] = next;
		}
	}
	return count;
}

/* The index of a fill pixel within 2 pixels of @at that differs clearly from @at's fill, or 0 */
static int other_fill(const struct areas *areas, int at)
{
	int own = areas->fill[at];

	for (int y = -2; y <= 2; y++) {
#pragma GCC unroll 5
		for (int x = -2; x <= 2; x++) {
			int near = at + y * areas->stride + x;

			if (areas->fill[near] != own && areas->area[near] == AREA_FILL &&
			    distance(areas->fill_color[near], areas->fill_color[at]) > SOFT_EDGE)
				return near;
		}
	}
	return 0;
}

static bool is_blend(uint32_t color, uint32_t a, uint32_t b)
{
	for (int c = 0; c < PIXEL_BYTES; c++) {
		int low = MIN(color_channel(a, c), color_channel(b, c));
		int high = MAX(color_channel(a, c), color_channel(b, c));

		if (color_channel(color, c) < low - SOFT_EDGE ||
		    color_channel(color, c) > high + SOFT_EDGE)
			return false;
	}
	return true;
}

/*
 * A mark between two fills becomes AREA_EDGE. If it is only antialiasing, each of its pixels joins
 * the fill that it resembles.
 */
static void find_edges(struct search *search, int marks)
{
	struct areas *areas = search->areas;
	int blends = 0;

	for (int i = 0; i < marks; i++) {
		int at = search->queue[i], other = other_fill(areas, at);
		uint32_t a = areas->fill_color[at], b = areas->fill_color[other];

		if (!other)
			continue;
		areas->area[at] = AREA_EDGE;
		if (!is_blend(areas->color[at], a, b))
			continue;
		if (distance(areas->color[at], b) < distance(areas->color[at], a)) {
			areas->fill[at] = areas->fill[other];
			areas->fill_color[at] = b;
		}
		search->queue[blends++] = at;
	}
	while (blends--)
		areas->area[search->queue[blends]] = AREA_FILL;
}

static int make_maps(struct areas *areas, const GdkPixbuf *picture)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);
	int stride = width + AREAS_BORDER, start = AREAS_BORDER * stride + AREAS_BORDER;
	int size = 2 * start + height * stride;

	*areas = (struct areas){
		.width = width,
		.height = height,
		.stride = stride,
		.start = start,
		.end = start + height * stride,
		.color = g_new0(uint32_t, size),
		.fill_color = g_new0(uint32_t, size),
		.area = g_malloc0(size),
		.fill = g_malloc0(size),
	};
	for (int y = 0; y < height; y++) {
		const uint8_t *row = pixel_row(picture, y);
		uint32_t *color = areas->color + start + y * stride;

		memset(areas->area + start + y * stride, AREA_MARK, width);
		for (int x = 0; x < width; x++)
			color[x] = pixel_get(row + x * PIXEL_BYTES);
	}
	return size;
}

static void make_all_photo(struct areas *areas)
{
	for (int at = areas->start; at < areas->end; at += areas->stride)
		memset(areas->area + at, AREA_PHOTO, areas->width);
}

void areas_find(struct areas *areas, const GdkPixbuf *picture)
{
	int size = make_maps(areas, picture), marks;
	g_autofree uint8_t *side = g_malloc0(size);
	g_autofree bool *tried = g_new(bool, size);
	g_autofree int *queue = g_new(int, size);
	struct search search = {
		areas, side, tried, queue, { -1, 1, -areas->stride, areas->stride },
	};
	bool has_photo = true;

	measure_squares(areas, side);
	if (find_fills(&search, AREA_MARK, SEED_SIDE))
		has_photo = find_photos(areas);
	else
		make_all_photo(areas);
	if (has_photo && find_gradients(&search))
		has_photo = find_photos(areas);
	/* A button that its label nearly fills has no room for a large seed. */
	if (has_photo && find_fills(&search, AREA_PHOTO, SMALL_SEED_SIDE))
		has_photo = find_photos(areas);
	if (has_photo)
		widen_photos(&search);
	if (areas->fill_count > 1)
		find_pockets(&search);

	marks = find_backgrounds(&search);
	if (areas->fill_count > 1)
		find_edges(&search, marks);
	for (int at = next_of(areas, AREA_MARK, 0); at; at = next_of(areas, AREA_MARK, at + 1))
		if (!areas->fill[at])
			areas->area[at] = AREA_PHOTO;
}

void areas_free(struct areas *areas)
{
	g_free(areas->color);
	g_free(areas->fill_color);
	g_free(areas->area);
	g_free(areas->fill);
}
