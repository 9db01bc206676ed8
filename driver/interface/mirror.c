// SPDX-License-Identifier: GPL-2.0-only
/*
 * A picture outlives the KMS client that drew it, and a program that then draws
 * on /dev/fbN expects to find it there. So the wanted frame is converted back
 * into the fbdev buffer: when that is opened, or at once if it is open already.
 * This reports no damage, and so causes no refresh. While the text console is
 * on the panel, the buffer is the console's and is left alone.
 */

#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_plane.h>

#include "compat.h"
#include "device.h"

static u16 xrgb_to_rgb565(u32 xrgb)
{
	return (xrgb >> 8 & 0xf800) | (xrgb >> 5 & 0x07e0) | (xrgb >> 3 & 0x001f);
}

static void copy_wanted_frame(struct ssd16xx *epd, struct fb_info *info)
{
	const struct drm_framebuffer *fb = epd->drm.fb_helper->fb;
	/* A program may have panned to the second half of a double buffer. */
	unsigned int top = min(READ_ONCE(info->var.yoffset), fb->height);
	unsigned int height = min_t(unsigned int, epd->kms.mode.vdisplay, fb->height - top);
	unsigned int width = min_t(unsigned int, epd->kms.mode.hdisplay, fb->width);
	unsigned int x, y;

	for (y = 0; y < height; y++) {
		char *row = info->screen_buffer + (top + y) * fb->pitches[0];

		for (x = 0; x < width; x++) {
			u32 xrgb = ssd16xx_xrgb_at(&epd->refresh.wanted, epd->config.orientation,
						   x, y);

			if (fb->format->cpp[0] == 4)
				put_unaligned_le32(0xff000000 | xrgb, row + 4 * x);
			else if (fb->format->cpp[0] == 2)
				put_unaligned_le16(xrgb_to_rgb565(xrgb), row + 2 * x);
		}
	}
}

/* Bring the fbdev buffer up to date, if a program has it open. */
void ssd16xx_mirror_update(struct ssd16xx *epd)
{
	struct ssd16xx_mirror *mirror = &epd->mirror;
	struct fb_info *info;
	bool update;
	int idx;

	if (!ssd16xx_console_ready(epd) || !drm_dev_enter(&epd->drm, &idx))
		return;

	info = ssd16xx_fbdev_info(&epd->drm);
	mutex_lock(&epd->lock);
	/* Being registered is one reference, and each open file is another. */
	update = mirror->stale && epd->refresh.wanted.number && info &&
		 refcount_read(&info->count) > 1 && !ssd16xx_console_active(epd);
	if (update) {
		copy_wanted_frame(epd, info);
		*mirror = (struct ssd16xx_mirror){
			.gray = epd->refresh.wanted.inks == SSD16XX_INKS_GRAY,
		};
	}
	mutex_unlock(&epd->lock);

	if (update)
		ssd16xx_fbdev_copy_shadow(epd->drm.fb_helper);
	drm_dev_exit(idx);
}

/* The wanted frame has been changed by something other than fbdev. */
void ssd16xx_mirror_invalidate(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	epd->mirror = (struct ssd16xx_mirror){ .stale = true };
	mutex_unlock(&epd->lock);

	ssd16xx_mirror_update(epd);
}

/*
 * The fbdev buffer becomes the wanted frame, with the damage in @state. Returns
 * whether it must stay in greys: that is so from when the buffer was given a
 * picture in greys until fbdev has drawn over that from top to bottom.
 */
bool ssd16xx_mirror_drawn_over(struct ssd16xx *epd, const struct drm_plane_state *state)
{
	const struct drm_mode_rect *clips = drm_plane_get_damage_clips(state);
	unsigned int i, count = drm_plane_get_damage_clips_count(state);
	struct ssd16xx_mirror *mirror = &epd->mirror;
	bool gray;

	mutex_lock(&epd->lock);
	for (i = 0; i < count; i++)
		ssd16xx_window_add(&mirror->drawn, &(struct drm_rect){
			clips[i].x1, clips[i].y1, clips[i].x2, clips[i].y2
		});
	if (drm_rect_height(&mirror->drawn) >= epd->kms.mode.vdisplay ||
	    ssd16xx_console_active(epd))
		mirror->gray = false;
	mirror->stale = false;
	gray = mirror->gray;
	mutex_unlock(&epd->lock);

	return gray;
}
