// SPDX-License-Identifier: GPL-2.0-only
/* A client's pixel formats, and the panel's rotation and flips. */

#include <linux/minmax.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>

#include "compat.h"
#include "source.h"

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

/* The pixels for row @y of @frame from column @x on, if they are XRGB8888 and in order; or NULL. */
const u8 *ssd16xx_source_xrgb_row(const struct ssd16xx_frame *frame,
				  const struct ssd16xx_source *source, int x, int y)
{
	struct walk walk = start_walk(frame, source, x, y);

	/* Alpha is premultiplied and the background black, so ARGB8888 reads as XRGB8888. */
	if ((source->format != DRM_FORMAT_XRGB8888 && source->format != DRM_FORMAT_ARGB8888) ||
	    walk.step_x != 1)
		return NULL;

	return source->pixels + (size_t)walk.y * source->pitch + 4 * walk.x;
}

/*
 * Copy @count pixels for row @y of @frame, from column @x on, to @to as XRGB8888, whatever
 * the source's format and orientation.
 */
void ssd16xx_source_fetch(__le32 *to, const struct ssd16xx_frame *frame,
			  const struct ssd16xx_source *source, int x, int y, unsigned int count)
{
	struct walk walk = start_walk(frame, source, x, y);
	const u8 *from = source->pixels + (size_t)walk.y * source->pitch;
	ptrdiff_t row_step = walk.step_y * (ptrdiff_t)source->pitch;
	const __le32 *end = to + count;

	switch (source->format) {
	case DRM_FORMAT_XRGB8888:
	case DRM_FORMAT_ARGB8888:
		from += 4 * walk.x;
		if (walk.step_x == 1)
			memcpy(to, from, 4 * count);
		else
			for (; to < end; from += row_step + 4 * walk.step_x)
				*to++ = cpu_to_le32(get_unaligned_le32(from));
		break;
	case DRM_FORMAT_RGB565:
		for (from += 2 * walk.x; to < end; from += row_step + 2 * walk.step_x)
			*to++ = cpu_to_le32(rgb565_to_xrgb(get_unaligned_le16(from)));
		break;
	case DRM_FORMAT_R1:
		for (; to < end; from += row_step, walk.x += walk.step_x)
			*to++ = cpu_to_le32(from[walk.x / 8] & 0x80 >> walk.x % 8 ?
					    SSD16XX_XRGB_WHITE : 0);
		break;
	}
}

/* Whether a box draws the pixel at @x, @y of the screen. */
bool ssd16xx_is_opaque_at(const struct ssd16xx_source *source, int x, int y)
{
	const u8 *row = source->pixels + (size_t)(source->y + y) * source->pitch;

	return source->format != DRM_FORMAT_ARGB8888 ||
	       get_unaligned_le32(row + 4 * (source->x + x)) >= SSD16XX_ARGB_OPAQUE;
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
