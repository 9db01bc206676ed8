// SPDX-License-Identifier: GPL-2.0-only
/* Converting a window or a box, in strips that are narrow enough for small buffers. */

#include <linux/bits.h>
#include <linux/math.h>
#include <linux/minmax.h>

#include <drm/drm_fourcc.h>

#include "compat.h"
#include "convert.h"
#include "inks.h"

/*
 * Boxes, and rows that are rotated or not XRGB8888, are converted through a buffer on the
 * stack. It holds the pixels for this many bytes of a plane.
 */
#define CHUNK_BYTES	16

static bool finds_edges(const struct ssd16xx_converter *converter,
			const struct ssd16xx_frame *frame)
{
	return converter->dither == SSD16XX_DITHER_AUTO && frame->inks != SSD16XX_INKS_GRAY;
}

static const u8 *bayer_row(const struct ssd16xx_converter *converter, int y)
{
	return converter->dither == SSD16XX_DITHER_ORDERED ? ssd16xx_bayer[y % 8] : NULL;
}

/* The part of a picture whose inks may change when the pixels in @damage change. */
struct drm_rect ssd16xx_convert_reach(const struct ssd16xx_converter *converter,
				      struct drm_rect damage)
{
	if (converter->dither != SSD16XX_DITHER_AUTO || !drm_rect_visible(&damage))
		return damage;

	return (struct drm_rect){
		damage.x1 - SSD16XX_EDGE_REACH, damage.y1 - SSD16XX_EDGE_REACH,
		damage.x2 + SSD16XX_EDGE_REACH, damage.y2 + SSD16XX_EDGE_REACH,
	};
}

static void point_at(u8 *planes[2], const struct ssd16xx_frame *frame, int x, int y)
{
	planes[0] = frame->planes[0] + y * frame->pitch + x;
	planes[1] = frame->inks == SSD16XX_INKS_MONO ? NULL :
		    frame->planes[1] + y * frame->pitch + x;
}

static void convert_row(const struct ssd16xx_frame *frame, const struct ssd16xx_source *source,
			int y, int x, int end, const u8 *dither)
{
	const u8 *xrgb = ssd16xx_source_xrgb_row(frame, source, 8 * x, y);
	u8 *planes[2];

	/* Pack straight from the framebuffer, except a last byte of fewer than 8 pixels. */
	if (xrgb) {
		int bytes = min_t(int, end, frame->width / 8) - x;

		point_at(planes, frame, x, y);
		ssd16xx_inks_pack(planes, frame->inks, xrgb, bytes, dither);
		x += bytes;
	}

	for (; x < end; x += CHUNK_BYTES) {
		unsigned int bytes = min(end - x, CHUNK_BYTES);
		unsigned int count = min(8 * bytes, frame->width - 8 * x);
		__le32 chunk[8 * CHUNK_BYTES];

		ssd16xx_source_fetch(chunk, frame, source, 8 * x, y, count);
		while (count < 8 * bytes)
			chunk[count++] = cpu_to_le32(SSD16XX_XRGB_WHITE);
		point_at(planes, frame, x, y);
		ssd16xx_inks_pack(planes, frame->inks, (const u8 *)chunk, bytes, dither);
	}
}

static void convert_strip(struct ssd16xx_edges *edges, const struct ssd16xx_frame *frame,
			  const struct ssd16xx_source *source, const struct drm_rect *strip)
{
	const struct drm_rect glass = { .x2 = frame->width, .y2 = frame->height };
	int bytes = drm_rect_width(strip), y;
	/* The bits after a row's last pixel are white. */
	u8 padding = BIT(max(8 * strip->x2 - glass.x2, 0)) - 1;
	u8 *planes[2];

	ssd16xx_edges_begin(edges, frame, source, &glass, strip->x1, bytes);
	for (y = strip->y1; y < strip->y2; y++) {
		point_at(planes, frame, strip->x1, y);
		ssd16xx_edges_pack(edges, planes, y);
		planes[0][bytes - 1] |= padding;
		if (planes[1])
			planes[1][bytes - 1] &= ~padding;
	}
}

/* Fill @window of @frame from @source, using the inks in @frame->inks. */
void ssd16xx_convert(struct ssd16xx_converter *converter, struct ssd16xx_frame *frame,
		     const struct ssd16xx_source *source, const struct drm_rect *window)
{
	struct drm_rect strip = *window;
	int y;

	if (!finds_edges(converter, frame)) {
		for (y = window->y1; y < window->y2; y++)
			convert_row(frame, source, y, window->x1, window->x2,
				    bayer_row(converter, y));
		return;
	}

	for (; strip.x1 < window->x2; strip.x1 = strip.x2) {
		strip.x2 = min(strip.x1 + SSD16XX_EDGE_STRIP_BYTES, window->x2);
		convert_strip(&converter->edges, frame, source, &strip);
	}
}

/* Draw pixels @x to @end of row @y. They lie within CHUNK_BYTES bytes of a plane. */
static void convert_box_chunk(struct ssd16xx_converter *converter,
			      const struct ssd16xx_frame *frame,
			      const struct ssd16xx_source *source, int y, int x, int end)
{
	u32 opaque = source->format == DRM_FORMAT_ARGB8888 ? 0 : SSD16XX_ARGB_OPAQUE;
	unsigned int lead = x % 8, count = end - x, bytes = DIV_ROUND_UP(lead + count, 8);
	u8 bits[2][CHUNK_BYTES], drawn[CHUNK_BYTES] = {};
	u8 *const packed[2] = { bits[0], bits[1] };
	__le32 chunk[8 * CHUNK_BYTES] = {};
	unsigned int i, plane;

	ssd16xx_source_fetch(chunk + lead, frame, source, x, y, count);
	for (i = lead; i < lead + count; i++)
		if ((le32_to_cpu(chunk[i]) | opaque) >= SSD16XX_ARGB_OPAQUE)
			drawn[i / 8] |= 0x80 >> i % 8;
	if (finds_edges(converter, frame))
		ssd16xx_edges_pack(&converter->edges, packed, y);
	else
		ssd16xx_inks_pack(packed, frame->inks, (const u8 *)chunk, bytes,
				  bayer_row(converter, y));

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
void ssd16xx_convert_box(struct ssd16xx_converter *converter, struct ssd16xx_frame *frame,
			 const struct ssd16xx_source *source, const struct drm_rect *box)
{
	int x, y, end;

	for (x = box->x1; x < box->x2; x = end) {
		end = min(round_down(x, 8) + 8 * CHUNK_BYTES, box->x2);
		ssd16xx_edges_begin(&converter->edges, frame, source, box, x / 8,
				    DIV_ROUND_UP(end, 8) - x / 8);
		for (y = box->y1; y < box->y2; y++)
			convert_box_chunk(converter, frame, source, y, x, end);
	}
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
		return level * (SSD16XX_XRGB_WHITE / 3);
	if (level & 1)
		return frame->inks == SSD16XX_INKS_RED ? 0xff0000 : 0xffff00;

	return level ? SSD16XX_XRGB_WHITE : 0;
}
