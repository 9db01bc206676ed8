// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wanted frame owns the picture, and the fbdev buffer mirrors it, so that a
 * program can draw on /dev/fbN over whatever is there. Only what has changed is
 * copied, in either direction: a program may be drawing elsewhere in the buffer.
 * Copying into the buffer reports no damage, and so causes no refresh.
 */

#include "compat.h"
#include "mirror.h"
#include "pixels/convert.h"

static u16 xrgb_to_rgb565(u32 xrgb)
{
	return (xrgb >> 8 & 0xf800) | (xrgb >> 5 & 0x07e0) | (xrgb >> 3 & 0x001f);
}

/*
 * Registration holds one reference to @info, and each open file holds another. A mapping
 * keeps its file open.
 */
static bool is_open(const struct fb_info *info)
{
	return refcount_read(&info->count) > 1;
}

/* Copy @rect of the picture into the buffer. With a @box, copy only the box's opaque pixels. */
static void copy_to_buffer(const struct ssd16xx_mirror *mirror, struct fb_info *info,
			   struct drm_rect rect, const struct ssd16xx_source *box)
{
	const struct drm_framebuffer *fb = ((struct drm_fb_helper *)info->par)->fb;
	const struct drm_rect in_buffer = { .x2 = fb->width, .y2 = fb->height - mirror->top };
	int x, y;

	drm_rect_intersect(&rect, &mirror->screen);
	drm_rect_intersect(&rect, &in_buffer);
	for (y = rect.y1; y < rect.y2; y++) {
		char *row = info->screen_buffer + (mirror->top + y) * fb->pitches[0];

		for (x = rect.x1; x < rect.x2; x++) {
			u32 xrgb;

			if (box && !ssd16xx_is_opaque_at(box, x, y))
				continue;

			xrgb = ssd16xx_xrgb_at(mirror->picture, mirror->orientation, x, y);
			if (fb->format->cpp[0] == 4)
				put_unaligned_le32(0xff000000 | xrgb, row + 4 * x);
			else if (fb->format->cpp[0] == 2)
				put_unaligned_le16(xrgb_to_rgb565(xrgb), row + 2 * x);
		}
	}
}

/* Fill a stale buffer with the picture, if a program has the buffer open. */
void ssd16xx_mirror_catch_up(struct ssd16xx_mirror *mirror, struct fb_info *info)
{
	if (mirror->state != SSD16XX_MIRROR_STALE || !is_open(info))
		return;

	copy_to_buffer(mirror, info, mirror->screen, NULL);
	mirror->state = SSD16XX_MIRROR_COPY;
}

/*
 * Copy a KMS client's @drawing into the buffer; @drawing may be NULL if the buffer is
 * stale. Whole pictures, such as a compositor's frames, are not copied while no program has
 * the buffer open or has left damage in it, which a stale buffer would drop. A box is copied
 * even then, because the damage of a program that has just closed /dev/fbN may be on its way.
 */
void ssd16xx_mirror_follow(struct ssd16xx_mirror *mirror, struct fb_info *info,
			   const struct ssd16xx_drawing *drawing)
{
	if (mirror->state == SSD16XX_MIRROR_STALE) {
		ssd16xx_mirror_catch_up(mirror, info);
	} else if (drawing->kind == SSD16XX_DRAW_BOX) {
		copy_to_buffer(mirror, info, drawing->damage, &drawing->source);
	} else if (is_open(info) || drm_rect_visible(&mirror->damage)) {
		copy_to_buffer(mirror, info, drawing->damage, NULL);
		mirror->state = SSD16XX_MIRROR_COPY;
	} else {
		mirror->state = SSD16XX_MIRROR_STALE;
	}
}

/*
 * Call when the fbdev buffer is on the plane. Set the kind and damage of @drawing to the
 * part of the buffer that is not in the picture yet, or return false if there is no such
 * part. As a result, when the DRM core restores fbdev after a client exits, that commit
 * shows only what was drawn through fbdev in the meantime.
 */
bool ssd16xx_mirror_take_damage(struct ssd16xx_mirror *mirror, struct ssd16xx_drawing *drawing,
				bool console, bool convert_again)
{
	bool drawn = mirror->state == SSD16XX_MIRROR_DRAWN;
	bool panned = drawing->source.y != mirror->top;
	struct drm_rect damage = mirror->damage;

	mirror->damage = (struct drm_rect){};
	mirror->top = drawing->source.y;
	/* Damage in a stale buffer is older than the current picture, so drop it. */
	if (mirror->state == SSD16XX_MIRROR_STALE && !console)
		return false;

	drm_rect_translate(&damage, -drawing->source.x, -drawing->source.y);
	if (panned || (drawn ? convert_again : console))
		damage = mirror->screen;
	if (!drm_rect_intersect(&damage, &mirror->screen))
		return false;

	drawing->damage = damage;
	drawing->kind = console || drm_rect_equals(&damage, &mirror->screen) ?
			SSD16XX_DRAW_PICTURE : SSD16XX_DRAW_OVER;
	mirror->state = SSD16XX_MIRROR_DRAWN;

	return true;
}
