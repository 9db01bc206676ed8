// SPDX-License-Identifier: GPL-2.0-only
/* Copying and comparing bit planes. */

#include <linux/bitops.h>
#include <linux/jhash.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "frame.h"
#include "lanes.h"

/* The area of a change is counted in square tiles, one byte wide and this many rows high. */
#define TILE_ROWS	8
/* The window around a block cursor in a font of 16x32 pixels fits in this many bytes. */
#define CARET_BYTES	128
/* The background of a caret (text cursor) is sampled up to this many bytes to each side. */
#define CARET_MARGIN	2

static u8 *row_start(const struct ssd16xx_frame *frame, unsigned int plane,
		     const struct drm_rect *window, int y)
{
	return frame->planes[plane] + y * frame->pitch + window->x1;
}

/* Grow @window to cover @other as well. Either may be empty. */
void ssd16xx_window_add(struct drm_rect *window, const struct drm_rect *other)
{
	if (!drm_rect_visible(other))
		return;

	if (!drm_rect_visible(window)) {
		*window = *other;
		return;
	}

	window->x1 = min(window->x1, other->x1);
	window->y1 = min(window->y1, other->y1);
	window->x2 = max(window->x2, other->x2);
	window->y2 = max(window->y2, other->y2);
}

/* @window must be the whole frame if the inks differ. */
void ssd16xx_frame_copy(struct ssd16xx_frame *to, const struct ssd16xx_frame *from,
			const struct drm_rect *window)
{
	unsigned int plane;
	int y;

	to->inks = from->inks;
	to->number = from->number;
	for (plane = 0; plane < ssd16xx_frame_planes(from); plane++)
		for (y = window->y1; y < window->y2; y++)
			memcpy(row_start(to, plane, window, y), row_start(from, plane, window, y),
			       drm_rect_width(window));
}

void ssd16xx_frame_fill(struct ssd16xx_frame *frame, bool white)
{
	size_t size = frame->pitch * frame->height;

	memset(frame->planes[0], white ? 0xff : 0, size);
	if (frame->inks != SSD16XX_INKS_MONO)
		memset(frame->planes[1], white && frame->inks == SSD16XX_INKS_GRAY ? 0xff : 0, size);
}

/* Whether a pixel is light or dark grey: those are the levels whose two bits differ. */
bool ssd16xx_frame_has_gray(const struct ssd16xx_frame *frame)
{
	return frame->inks == SSD16XX_INKS_GRAY &&
	       memcmp(frame->planes[0], frame->planes[1], frame->pitch * frame->height);
}

/* Change the inks in place. Black and white stay, and any other ink becomes one of them. */
void ssd16xx_frame_set_inks(struct ssd16xx_frame *frame, enum ssd16xx_inks inks)
{
	size_t size = frame->pitch * frame->height;

	if (inks == frame->inks)
		return;

	frame->inks = inks;
	if (inks == SSD16XX_INKS_GRAY)
		memcpy(frame->planes[1], frame->planes[0], size);
	else if (inks != SSD16XX_INKS_MONO)
		memset(frame->planes[1], 0, size);
}

/* Swap black with white and light grey with dark. Red and yellow stay. */
void ssd16xx_frame_invert(struct ssd16xx_frame *frame, const struct drm_rect *window)
{
	int x, y;

	for (y = window->y1; y < window->y2; y++) {
		u8 *first = row_start(frame, 0, window, y);
		u8 *second = NULL;

		if (frame->inks != SSD16XX_INKS_MONO)
			second = row_start(frame, 1, window, y);

		for (x = 0; x < drm_rect_width(window); x++) {
			first[x] = ~first[x];
			if (frame->inks == SSD16XX_INKS_GRAY)
				second[x] = ~second[x];
			else if (second)
				first[x] |= second[x];
		}
	}
}

/* Shrink @window to the bytes in which @a and @b differ; it ends up empty if none do. */
void ssd16xx_frame_diff(const struct ssd16xx_frame *a, const struct ssd16xx_frame *b,
			struct drm_rect *window)
{
	struct drm_rect found = {};
	unsigned int plane;
	int y;

	if (a->inks != b->inks) {
		*window = ssd16xx_frame_window(a);
		return;
	}

	for (plane = 0; plane < ssd16xx_frame_planes(a); plane++) {
		for (y = window->y1; y < window->y2; y++) {
			const u8 *row_a = a->planes[plane] + y * a->pitch;
			const u8 *row_b = b->planes[plane] + y * b->pitch;
			struct drm_rect row = { window->x1, y, window->x2, y + 1 };

			if (!memcmp(row_a + row.x1, row_b + row.x1, drm_rect_width(&row)))
				continue;
			while (row_a[row.x1] == row_b[row.x1])
				row.x1++;
			while (row_a[row.x2 - 1] == row_b[row.x2 - 1])
				row.x2--;
			ssd16xx_window_add(&found, &row);
		}
	}

	*window = found;
}

static bool plane_equal(const struct ssd16xx_frame *a, const struct ssd16xx_frame *b,
			unsigned int plane, const struct drm_rect *window)
{
	int y;

	for (y = window->y1; y < window->y2; y++)
		if (memcmp(row_start(a, plane, window, y), row_start(b, plane, window, y),
			   drm_rect_width(window)))
			return false;

	return true;
}

/* The XOR of the first @length bytes of @a and @b, or of the first 8 if @length is larger. */
static u64 differing_bits(const u8 *a, const u8 *b, int length)
{
	u64 bits = 0;

	if (length >= sizeof(bits))
		return lanes_at(a) ^ lanes_at(b);

	while (length--)
		bits = bits << 8 | (*a++ ^ *b++);

	return bits;
}

/* Count the changed pixels and tiles. Each byte of a u64 covers one of eight adjacent tiles. */
static void measure_change(const struct ssd16xx_frame *a, const struct ssd16xx_frame *b,
			   const struct drm_rect *window, struct ssd16xx_change *change)
{
	unsigned int pixels = 0, tiles = 0;
	int x, y;

	for (y = round_down(window->y1, TILE_ROWS); y < window->y2; y += TILE_ROWS) {
		size_t end = min_t(size_t, y + TILE_ROWS, a->height) * a->pitch, at;

		for (x = window->x1; x < window->x2; x += sizeof(u64)) {
			u64 any = 0, bits;

			for (at = y * a->pitch + x; at < end; at += a->pitch) {
				bits = differing_bits(a->planes[0] + at, b->planes[0] + at,
						      window->x2 - x);
				pixels += hweight64(bits);
				any |= bits;
			}
			for (; any; any >>= 8)
				tiles += !!(any & 0xff);
		}
	}
	change->pixels_permille = 1000 * pixels / (a->width * a->height);
	change->area_permille = 1000 * tiles / (a->pitch * DIV_ROUND_UP(a->height, TILE_ROWS));
}

static u32 hash_differences(const struct ssd16xx_frame *a, const struct ssd16xx_frame *b,
			    const struct drm_rect *window)
{
	unsigned int plane, at;
	u32 hash = 0;
	int x, y;

	for (plane = 0; plane < ssd16xx_frame_planes(a); plane++)
		for (y = window->y1; y < window->y2; y++)
			for (x = window->x1, at = y * a->pitch + x; x < window->x2; x++, at++)
				hash = jhash_2words(at, a->planes[plane][at] ^ b->planes[plane][at],
						    hash);

	return hash | 1;
}

/* Count the foreground pixels in and beside @window: black or white, whichever is rarer there. */
static int count_foreground(const struct ssd16xx_frame *frame, const struct drm_rect *window)
{
	int end = min_t(int, window->x2 + CARET_MARGIN, frame->pitch);
	int x, y, white = 0, all = 0;

	for (y = window->y1; y < window->y2; y++)
		for (x = max(window->x1 - CARET_MARGIN, 0); x < end; x++, all += 8)
			white += hweight8(frame->planes[0][y * frame->pitch + x]);

	return min(white, all - white);
}

/* @window is where the two frames differ, as ssd16xx_frame_diff() leaves it. */
struct ssd16xx_change ssd16xx_frame_change(const struct ssd16xx_frame *from,
					   const struct ssd16xx_frame *to,
					   const struct drm_rect *window)
{
	bool has_color = to->inks == SSD16XX_INKS_RED || to->inks == SSD16XX_INKS_YELLOW;
	struct ssd16xx_change change = {
		.any = drm_rect_visible(window),
		.color = has_color && !plane_equal(from, to, 1, window),
		.from_gray = from->inks == SSD16XX_INKS_GRAY,
		.to_gray = to->inks == SSD16XX_INKS_GRAY,
	};

	if (change.any && from->inks == to->inks &&
	    drm_rect_width(window) * drm_rect_height(window) <= CARET_BYTES) {
		change.caret = hash_differences(from, to, window);
		change.hides_caret = count_foreground(to, window) <= count_foreground(from, window);
	}
	measure_change(from, to, window, &change);

	return change;
}

/* Copy a window of one plane to @to, row after row, for sending. Returns the bytes copied. */
size_t ssd16xx_frame_extract(u8 *to, const struct ssd16xx_frame *frame, unsigned int plane,
			     const struct drm_rect *window, bool complement)
{
	size_t width = drm_rect_width(window);
	size_t length = 0, i;
	int y;

	for (y = window->y1; y < window->y2; y++, length += width)
		memcpy(to + length, row_start(frame, plane, window, y), width);

	if (complement)
		for (i = 0; i < length; i++)
			to[i] = ~to[i];

	return length;
}
