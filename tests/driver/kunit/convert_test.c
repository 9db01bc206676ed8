// SPDX-License-Identifier: GPL-2.0-only
/* Compares conversion with a simple per-pixel reference, and tests the operations on planes. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include <drm/drm_fourcc.h>

#include "pixels/convert.h"
#include "pixels/inks.h"

/* Wider than the converter's chunk, and not a whole number of bytes. */
#define WIDTH	141
#define HEIGHT	11
#define PITCH	DIV_ROUND_UP(WIDTH, 8)
#define SIDE	150
#define LEFT	3
#define TOP	5

static struct ssd16xx_converter threshold = { SSD16XX_DITHER_NONE };
static struct ssd16xx_converter ordered = { SSD16XX_DITHER_ORDERED };

static struct ssd16xx_frame new_frame(struct kunit *test, enum ssd16xx_inks inks)
{
	u8 *memory = kunit_kzalloc(test, 2 * PITCH * HEIGHT, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return (struct ssd16xx_frame){
		{ memory, memory + PITCH * HEIGHT }, WIDTH, HEIGHT, PITCH, inks
	};
}

static int bits_at(const struct ssd16xx_frame *frame, int x, int y)
{
	int at = y * PITCH + x / 8, shift = 7 - x % 8;

	return (frame->planes[0][at] >> shift & 1) << 1 | (frame->planes[1][at] >> shift & 1);
}

static int expected_bits(u32 xrgb, enum ssd16xx_inks inks)
{
	int r = xrgb >> 16 & 0xff, g = xrgb >> 8 & 0xff, b = xrgb & 0xff;
	int luma = (77 * r + 150 * g + 29 * b) / 256;

	if (inks == SSD16XX_INKS_GRAY)
		return (luma + 42) / 85;
	if (inks == SSD16XX_INKS_RED && r >= 96 && 5 * max(g, b) <= 2 * r &&
	    6 * (g - b) <= r && 4 * (b - g) <= r)
		return 3;
	if (inks == SSD16XX_INKS_YELLOW && min(r, g) >= 128 && 5 * b <= 2 * min(r, g) &&
	    4 * abs(r - g) <= max(r, g))
		return 3;

	return luma >= 128 ? 2 : 0;
}

static u32 *random_picture(struct kunit *test)
{
	u32 *pixels = kunit_kmalloc_array(test, SIDE * SIDE, sizeof(u32), GFP_KERNEL);
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, pixels);
	prandom_seed_state(&random, 1);
	prandom_bytes_state(&random, pixels, SIDE * SIDE * sizeof(u32));

	return pixels;
}

static struct ssd16xx_source source_of(const u32 *pixels, unsigned int rotation)
{
	return (struct ssd16xx_source){
		(const u8 *)pixels, 4 * SIDE, DRM_FORMAT_XRGB8888, LEFT, TOP,
		ssd16xx_orient(rotation, false, false),
	};
}

/* The index in the source picture of the pixel that appears at @x, @y of the frame. */
static int seen_at(unsigned int rotation, int x, int y)
{
	int right = WIDTH - 1 - x, bottom = HEIGHT - 1 - y;
	const int columns[] = { x, y, right, bottom }, rows[] = { y, right, bottom, x };

	return (TOP + rows[rotation / 90]) * SIDE + LEFT + columns[rotation / 90];
}

static void follows_the_rules_in_every_ink_and_rotation(struct kunit *test)
{
	const u32 *pixels = random_picture(test);
	int inks, rotation, i;

	for (inks = 0; inks <= SSD16XX_INKS_GRAY; inks++) {
		for (rotation = 0; rotation < 360; rotation += 90) {
			struct ssd16xx_source source = source_of(pixels, rotation);
			struct ssd16xx_frame frame = new_frame(test, inks);
			struct drm_rect whole = ssd16xx_frame_window(&frame);

			ssd16xx_convert(&threshold, &frame, &source, &whole);
			for (i = 0; i < WIDTH * HEIGHT; i++) {
				int x = i % WIDTH, y = i / WIDTH;
				int want = expected_bits(pixels[seen_at(rotation, x, y)], inks);

				KUNIT_ASSERT_EQ_MSG(test, bits_at(&frame, x, y), want,
						    "inks %d, rotation %d, %d,%d", inks, rotation,
						    x, y);
			}
		}
	}
}

static void damage_of_one_pixel_is_the_byte_that_holds_it(struct kunit *test)
{
	struct ssd16xx_frame frame = new_frame(test, SSD16XX_INKS_MONO);
	int rotation, x;

	for (rotation = 0; rotation < 360; rotation += 90) {
		struct ssd16xx_orientation turn = ssd16xx_orient(rotation, false, false);
		struct drm_rect damage, window;

		for (x = 0; x < WIDTH; x++) {
			int y = x % HEIGHT, at = seen_at(rotation, x, y);
			struct drm_rect want = { x / 8, y, x / 8 + 1, y + 1 };

			drm_rect_init(&damage, at % SIDE - LEFT, at / SIDE - TOP, 1, 1);
			damage = ssd16xx_screen_to_frame(&frame, turn, damage);
			window = ssd16xx_window_around(damage);
			KUNIT_ASSERT_TRUE(test, drm_rect_equals(&window, &want));
		}

		drm_rect_init(&damage, -LEFT, -TOP, LEFT, TOP);
		window = ssd16xx_window_around(ssd16xx_screen_to_frame(&frame, turn, damage));
		KUNIT_EXPECT_FALSE(test, drm_rect_visible(&window));
	}
}

/* The box's pixels have an allocation of their own, so that KASAN sees a read outside it. */
static void check_box(struct kunit *test, const u32 *picture, enum ssd16xx_inks inks,
		      unsigned int rotation, u32 format, struct drm_rect box)
{
	struct ssd16xx_frame frame = new_frame(test, inks), before = new_frame(test, inks);
	struct ssd16xx_source background = source_of(picture, rotation), source;
	int width = drm_rect_width(&box), count = width * drm_rect_height(&box), i;
	u32 *pixels = kunit_kmalloc_array(test, count, sizeof(u32), GFP_KERNEL);
	struct drm_rect whole = ssd16xx_frame_window(&frame), on_frame;

	KUNIT_ASSERT_NOT_NULL(test, pixels);
	memcpy(pixels, picture, count * sizeof(u32));
	source = (struct ssd16xx_source){
		(u8 *)pixels, 4 * width, format, -box.x1, -box.y1, background.orientation
	};
	ssd16xx_convert(&threshold, &frame, &background, &whole);
	ssd16xx_frame_copy(&before, &frame, &whole);
	on_frame = ssd16xx_screen_to_frame(&frame, source.orientation, box);
	ssd16xx_convert_box(&threshold, &frame, &source, &on_frame);

	for (i = 0; i < WIDTH * HEIGHT; i++) {
		int x = i % WIDTH, y = i / WIDTH, at = seen_at(rotation, x, y);
		int column = at % SIDE - LEFT - box.x1, row = at / SIDE - TOP - box.y1;
		int want = bits_at(&before, x, y), index = row * width + column;

		if (column >= 0 && column < width && row >= 0 && index < count &&
		    (format == DRM_FORMAT_XRGB8888 || pixels[index] >> 24 >= 128))
			want = expected_bits(pixels[index], inks);
		KUNIT_ASSERT_EQ_MSG(test, bits_at(&frame, x, y), want,
				    "inks %d, rotation %u, " DRM_RECT_FMT ", %d,%d", inks, rotation,
				    DRM_RECT_ARG(&box), x, y);
	}
}

static void a_box_changes_its_opaque_pixels_and_no_others(struct kunit *test)
{
	static const int lengths[] = { 1, 2, 7, 8, 9, 17, 132 };
	const u32 *picture = random_picture(test);
	int rotation, start, i, round = 0;

	for (rotation = 0; rotation < 360; rotation += 90) {
		for (start = 0; start < 10; start++) {
			for (i = 0; i < ARRAY_SIZE(lengths); i++, round++) {
				struct drm_rect box = { start, 2, start + lengths[i], 5 };

				if (rotation % 180)
					box = (struct drm_rect){ 2, box.x1, 5, box.x2 };
				check_box(test, picture, round % 4, rotation,
					  round % 3 ? DRM_FORMAT_XRGB8888 : DRM_FORMAT_ARGB8888, box);
			}
		}
	}
}

static void inks_change_in_place(struct kunit *test)
{
	struct ssd16xx_frame frame = new_frame(test, SSD16XX_INKS_MONO);

	frame.planes[0][PITCH] = 0x80;
	ssd16xx_frame_set_inks(&frame, SSD16XX_INKS_GRAY);
	KUNIT_EXPECT_EQ(test, bits_at(&frame, 0, 1), 3);
	KUNIT_EXPECT_EQ(test, bits_at(&frame, 1, 1), 0);
	KUNIT_EXPECT_FALSE(test, ssd16xx_frame_has_gray(&frame));

	frame.planes[1][PITCH * HEIGHT - 1] = 0x80;
	KUNIT_EXPECT_TRUE(test, ssd16xx_frame_has_gray(&frame));
}

static void only_reds_are_red(struct kunit *test)
{
	static const u32 reds[] = { 0xff0000, 0xaa0000, 0x800000, 0xff5555, 0xdc143c, 0xb22222 };
	static const u32 others[] = {
		0x808080, 0xffdbac, 0xe0ac69, 0x8d5524, 0xff8000, 0xff00ff, 0xffff00, 0xffc0cb,
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(reds); i++)
		KUNIT_EXPECT_EQ_MSG(test, ssd16xx_ink_of(reds[i], SSD16XX_INKS_RED),
				    SSD16XX_INK_COLOR, "%06x", reds[i]);
	for (i = 0; i < ARRAY_SIZE(others); i++)
		KUNIT_EXPECT_NE_MSG(test, ssd16xx_ink_of(others[i], SSD16XX_INKS_RED),
				    SSD16XX_INK_COLOR, "%06x", others[i]);
}

static void dithering_keeps_the_mean_of_every_grey(struct kunit *test)
{
	struct ssd16xx_frame frame = new_frame(test, SSD16XX_INKS_MONO);
	const struct drm_rect tile = { 1, 0, 2, 8 };
	u32 *pixels = random_picture(test);
	struct ssd16xx_source source = source_of(pixels, 0);
	int grey, y, white;

	for (grey = 0; grey < 256; grey++) {
		memset(pixels, grey, 4 * SIDE * (TOP + 8));
		ssd16xx_convert(&ordered, &frame, &source, &tile);
		for (white = 0, y = 0; y < 8; y++)
			white += hweight8(frame.planes[0][y * PITCH + 1]);
		KUNIT_ASSERT_EQ_MSG(test, white, (grey + 2) / 4, "grey %d", grey);
	}
}

static void narrow_formats_are_widened(struct kunit *test)
{
	struct ssd16xx_frame frame = new_frame(test, SSD16XX_INKS_RED);
	const __le16 rgb565[8] = { cpu_to_le16(0xf800), cpu_to_le16(0x07e0), cpu_to_le16(0x001f) };
	const struct drm_rect first_byte = { 0, 0, 1, 1 };
	const u8 r1[] = { 0x1a, 0x60 };
	struct ssd16xx_source source = { (const u8 *)rgb565, 16, DRM_FORMAT_RGB565 };

	ssd16xx_convert(&threshold, &frame, &source, &first_byte);
	KUNIT_EXPECT_EQ(test, frame.planes[0][0], 0xc0);
	KUNIT_EXPECT_EQ(test, frame.planes[1][0], 0x80);

	source = (struct ssd16xx_source){ r1, 2, DRM_FORMAT_R1, .x = 3 };
	ssd16xx_convert(&threshold, &frame, &source, &first_byte);
	KUNIT_EXPECT_EQ(test, frame.planes[0][0], 0xd3);
	KUNIT_EXPECT_EQ(test, frame.planes[1][0], 0x00);
}

static void diff_finds_the_smallest_window(struct kunit *test)
{
	struct ssd16xx_frame a = new_frame(test, SSD16XX_INKS_RED);
	struct ssd16xx_frame b = new_frame(test, SSD16XX_INKS_RED);
	struct drm_rect window = ssd16xx_frame_window(&a);
	const struct drm_rect want = { 2, 3, 8, 10 };

	b.planes[0][3 * PITCH + 7] = 0x01;
	b.planes[1][9 * PITCH + 2] = 0x80;
	ssd16xx_frame_diff(&a, &b, &window);
	KUNIT_EXPECT_TRUE(test, drm_rect_equals(&window, &want));

	ssd16xx_frame_copy(&a, &b, &window);
	window = ssd16xx_frame_window(&a);
	ssd16xx_frame_diff(&a, &b, &window);
	KUNIT_EXPECT_FALSE(test, drm_rect_visible(&window));
}

static void inversion_spares_the_third_ink(struct kunit *test)
{
	struct ssd16xx_frame frame = new_frame(test, SSD16XX_INKS_RED);
	const struct drm_rect first_byte = { 0, 0, 1, 1 };

	frame.planes[0][0] = 0xf0;
	frame.planes[1][0] = 0xc0;
	ssd16xx_frame_invert(&frame, &first_byte);
	KUNIT_EXPECT_EQ(test, frame.planes[0][0], 0xcf);
	KUNIT_EXPECT_EQ(test, frame.planes[1][0], 0xc0);
}

static struct kunit_case convert_cases[] = {
	KUNIT_CASE(follows_the_rules_in_every_ink_and_rotation),
	KUNIT_CASE(damage_of_one_pixel_is_the_byte_that_holds_it),
	KUNIT_CASE(a_box_changes_its_opaque_pixels_and_no_others),
	KUNIT_CASE(inks_change_in_place),
	KUNIT_CASE(only_reds_are_red),
	KUNIT_CASE(dithering_keeps_the_mean_of_every_grey),
	KUNIT_CASE(narrow_formats_are_widened),
	KUNIT_CASE(diff_finds_the_smallest_window),
	KUNIT_CASE(inversion_spares_the_third_ink),
	{}
};

static struct kunit_suite convert_suite = {
	.name = "ssd16xx_convert",
	.test_cases = convert_cases,
};

kunit_test_suite(convert_suite);
