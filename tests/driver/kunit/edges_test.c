// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guarantees of dither=auto. The tests in the QEMU guest also compare it with a
 * reference implementation of its rules.
 */

#include <kunit/test.h>
#include <linux/prandom.h>

#include <drm/drm_fourcc.h>

#include "pixels/convert.h"

/* Wider than a strip, and not a whole number of bytes. */
#define WIDTH	213
#define HEIGHT	24
#define WHITE	0xffffff

struct fixture {
	struct ssd16xx_converter converter;
	struct ssd16xx_source source;
	struct ssd16xx_frame frame;
	struct rnd_state random;
	u8 planes[2][WIDTH * HEIGHT / 4];
	/* An allocation of its own, so that KASAN sees a read outside it. */
	u32 *pixels;
};

static int edges_init(struct kunit *test)
{
	struct fixture *f = kunit_kzalloc(test, sizeof(*f), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, f);
	f->pixels = kunit_kcalloc(test, WIDTH * HEIGHT, sizeof(u32), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, f->pixels);
	prandom_seed_state(&f->random, 1);
	test->priv = f;

	return 0;
}

static void convert_all(struct fixture *f, enum ssd16xx_inks inks, unsigned int rotation)
{
	unsigned int width = rotation % 180 ? HEIGHT : WIDTH;
	struct drm_rect whole;

	f->source = (struct ssd16xx_source){
		(u8 *)f->pixels, 4 * WIDTH, DRM_FORMAT_XRGB8888,
		.orientation = ssd16xx_orient(rotation, false, false),
	};
	f->frame = (struct ssd16xx_frame){
		{ f->planes[0], f->planes[1] }, width, WIDTH * HEIGHT / width,
		DIV_ROUND_UP(width, 8), inks
	};
	whole = ssd16xx_frame_window(&f->frame);
	ssd16xx_convert(&f->converter, &f->frame, &f->source, &whole);
}

static u32 ink_at(const struct fixture *f, int x, int y)
{
	return ssd16xx_xrgb_at(&f->frame, f->source.orientation, x, y);
}

static void fill(struct fixture *f, struct drm_rect rect, u32 color)
{
	int x, y;

	for (y = rect.y1; y < rect.y2; y++)
		for (x = rect.x1; x < rect.x2; x++)
			f->pixels[y * WIDTH + x] = color;
}

static void fill_all(struct fixture *f, u32 color)
{
	fill(f, (struct drm_rect){ 0, 0, WIDTH, HEIGHT }, color);
}

static u32 random_below(struct fixture *f, u32 limit)
{
	return prandom_u32_state(&f->random) % limit;
}

/*
 * Draws a rectangle: flat, or as noisy as a photograph. Half of the rectangles are in
 * similar light greys.
 */
static struct drm_rect scribble(struct fixture *f)
{
	u32 color = random_below(f, 2) ? random_below(f, 0xe0e0e0) :
		    (160 + random_below(f, 80)) * 0x010101;
	u32 noise = random_below(f, 4) ? 0 : 0x0f0f0f;
	struct drm_rect rect = { random_below(f, WIDTH), random_below(f, HEIGHT) };
	int x, y;

	rect.x2 = rect.x1 + 1 + random_below(f, min(WIDTH - rect.x1, 60));
	rect.y2 = rect.y1 + 1 + random_below(f, HEIGHT - rect.y1);
	for (y = rect.y1; y < rect.y2; y++)
		for (x = rect.x1; x < rect.x2; x++)
			f->pixels[y * WIDTH + x] = color ^ (prandom_u32_state(&f->random) & noise);

	return rect;
}

static void pure_inks_stay_among_any_neighbours(struct kunit *test)
{
	static const u32 third_ink[] = { WHITE, 0xff0000, 0xffff00 };
	struct fixture *f = test->priv;
	int round, i;

	for (round = 0; round < 24; round++) {
		const u32 inks[] = { 0, WHITE, third_ink[round % 3] };

		/* The first rounds use only exact inks, for which the converter has a fast path. */
		for (i = 0; i < WIDTH * HEIGHT; i++)
			f->pixels[i] = inks[random_below(f, 3)] | random_below(f, 256) << 24;
		for (i = 12; i < round; i++)
			scribble(f);
		convert_all(f, round % 3, round % 4 * 90);

		for (i = 0; i < WIDTH * HEIGHT; i++) {
			u32 color = f->pixels[i] & WHITE;

			if (color == inks[0] || color == inks[1] || color == inks[2])
				KUNIT_ASSERT_EQ(test, ink_at(f, i % WIDTH, i / WIDTH), color);
		}
	}
}

static void flat_greys_are_split_at_the_middle(struct kunit *test)
{
	struct fixture *f = test->priv;
	int grey;

	for (grey = 0; grey < 256; grey++) {
		fill_all(f, grey * 0x010101);
		convert_all(f, SSD16XX_INKS_MONO, 0);
		KUNIT_ASSERT_PTR_EQ_MSG(test, memchr_inv(f->planes[0], grey < 128 ? 0 : 0xff,
							 WIDTH / 8), NULL, "grey %d", grey);
	}
}

static void thin_lines_stand_out_in_any_colours(struct kunit *test)
{
	static const struct {
		enum ssd16xx_inks inks;
		u32 line, background, line_ink, background_ink;
	} pairs[] = {
		{ SSD16XX_INKS_MONO, 0xcdc7c2, 0xf6f5f4, 0, WHITE },
		{ SSD16XX_INKS_MONO, 0x0000c0, 0x000000, WHITE, 0 },
		{ SSD16XX_INKS_MONO, 0x1b1b1b, 0x353535, WHITE, 0 },
		{ SSD16XX_INKS_MONO, 0xffffff, 0x3daee9, WHITE, 0 },
		{ SSD16XX_INKS_RED, 0xff9090, 0xffffff, 0xff0000, WHITE },
		{ SSD16XX_INKS_RED, 0x500000, 0x000000, 0xff0000, 0 },
		{ SSD16XX_INKS_YELLOW, 0x909000, 0xffff00, 0, 0xffff00 },
	};
	struct fixture *f = test->priv;
	int i, x;

	for (i = 0; i < ARRAY_SIZE(pairs); i++) {
		fill_all(f, pairs[i].background);
		fill(f, (struct drm_rect){ 199, 4, 200, 20 }, pairs[i].line);
		convert_all(f, pairs[i].inks, i % 4 * 90);
		for (x = 0; x < WIDTH; x++)
			KUNIT_ASSERT_EQ_MSG(test, ink_at(f, x, 10),
					    x == 199 ? pairs[i].line_ink : pairs[i].background_ink,
					    "pair %d, column %d", i, x);
	}
}

static void a_photograph_keeps_its_tone(struct kunit *test)
{
	struct fixture *f = test->priv;
	int grey, white, i;

	for (grey = 16; grey < 256; grey += 32) {
		for (i = 0; i < WIDTH * HEIGHT; i++)
			f->pixels[i] = grey * 0x010101 + (prandom_u32_state(&f->random) & 0x070707);
		convert_all(f, SSD16XX_INKS_MONO, 0);
		for (white = 0, i = 0; i < WIDTH * HEIGHT; i++)
			white += ink_at(f, i % WIDTH, i / WIDTH) == WHITE;
		KUNIT_EXPECT_LE(test, abs(256 * white / (WIDTH * HEIGHT) - grey), 8);
	}
}

static void damage_adds_up_to_one_conversion(struct kunit *test)
{
	u8 *pieced = kunit_kmalloc(test, sizeof_field(struct fixture, planes), GFP_KERNEL);
	struct fixture *f = test->priv;
	int round, step;

	KUNIT_ASSERT_NOT_NULL(test, pieced);
	for (round = 0; round < 60; round++) {
		fill_all(f, round % 5 ? 0xefefef : WHITE);
		convert_all(f, round % 3, round % 4 * 90);
		for (step = 0; step < 12; step++) {
			struct drm_rect rect = ssd16xx_convert_reach(&f->converter, scribble(f));

			rect = ssd16xx_screen_to_frame(&f->frame, f->source.orientation, rect);
			rect = ssd16xx_window_around(rect);
			ssd16xx_convert(&f->converter, &f->frame, &f->source, &rect);
		}
		memcpy(pieced, f->planes, sizeof(f->planes));
		convert_all(f, round % 3, round % 4 * 90);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(pieced, f->planes, sizeof(f->planes)), 0,
				    "round %d", round);
	}
}

/* Returns whether a pixel is in @rect, and at least @margin from its edges. */
static bool is_within(const struct drm_rect *rect, int margin, int x, int y)
{
	return x >= rect->x1 + margin && x < rect->x2 - margin && y >= rect->y1 + margin &&
	       y < rect->y2 - margin;
}

static void a_box_differs_only_along_its_edges(struct kunit *test)
{
	u32 *whole = kunit_kcalloc(test, WIDTH * HEIGHT, sizeof(u32), GFP_KERNEL);
	struct fixture *f = test->priv;
	int round, i;

	KUNIT_ASSERT_NOT_NULL(test, whole);
	for (round = 0; round < 60; round++) {
		struct drm_rect box = round % 5 ? scribble(f) : (struct drm_rect){ 3, 1, 210, 23 };
		int width = drm_rect_width(&box), count = width * drm_rect_height(&box);
		u32 *pixels = kunit_kcalloc(test, count, sizeof(u32), GFP_KERNEL);
		struct ssd16xx_source source;
		struct drm_rect on_frame;

		KUNIT_ASSERT_NOT_NULL(test, pixels);
		scribble(f);
		convert_all(f, round % 3, round % 4 * 90);
		for (i = 0; i < WIDTH * HEIGHT; i++)
			whole[i] = ink_at(f, i % WIDTH, i / WIDTH);
		for (i = 0; i < count; i++)
			pixels[i] = f->pixels[(box.y1 + i / width) * WIDTH + box.x1 + i % width];

		source = (struct ssd16xx_source){
			(u8 *)pixels, 4 * width, DRM_FORMAT_XRGB8888, -box.x1, -box.y1,
			f->source.orientation
		};
		on_frame = ssd16xx_screen_to_frame(&f->frame, source.orientation, box);
		memset(f->planes, 0, sizeof(f->planes));
		ssd16xx_convert_box(&f->converter, &f->frame, &source, &on_frame);
		for (i = 0; i < WIDTH * HEIGHT; i++) {
			int x = i % WIDTH, y = i / WIDTH;

			if (!is_within(&box, 0, x, y))
				KUNIT_ASSERT_EQ(test, ink_at(f, x, y), 0);
			else if (is_within(&box, SSD16XX_EDGE_REACH, x, y))
				KUNIT_ASSERT_EQ(test, ink_at(f, x, y), whole[i]);
		}
	}
}

static struct kunit_case edges_cases[] = {
	KUNIT_CASE(pure_inks_stay_among_any_neighbours),
	KUNIT_CASE(flat_greys_are_split_at_the_middle),
	KUNIT_CASE(thin_lines_stand_out_in_any_colours),
	KUNIT_CASE(a_photograph_keeps_its_tone),
	KUNIT_CASE(damage_adds_up_to_one_conversion),
	KUNIT_CASE(a_box_differs_only_along_its_edges),
	{}
};

static struct kunit_suite edges_suite = {
	.name = "ssd16xx_edges",
	.init = edges_init,
	.test_cases = edges_cases,
};

kunit_test_suite(edges_suite);
