/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures as bit planes in the order of the controller's RAM. Pure functions. */
#ifndef SSD16XX_FRAME_H
#define SSD16XX_FRAME_H

#include <linux/types.h>

#include <drm/drm_rect.h>

/**
 * enum ssd16xx_inks - what the planes of a frame mean
 * @SSD16XX_INKS_MONO: plane 0 is 1 for white; plane 1 is unused
 * @SSD16XX_INKS_RED: as mono, but red pixels are 1 in both planes
 * @SSD16XX_INKS_YELLOW: as mono, but yellow pixels are 1 in both planes
 * @SSD16XX_INKS_GRAY: the high and the low bit of a level from 0, black, to 3
 */
enum ssd16xx_inks {
	SSD16XX_INKS_MONO,
	SSD16XX_INKS_RED,
	SSD16XX_INKS_YELLOW,
	SSD16XX_INKS_GRAY,
};

/**
 * struct ssd16xx_frame - a picture for the glass
 * @planes: rows of @pitch bytes, with the first pixel in bit 7
 * @width: in pixels
 * @height: in pixels
 * @pitch: bytes in a row
 * @inks: what the planes mean
 * @number: counts the panel's frames from 1; 0 before anything is drawn
 *
 * A "window" on a frame is a &struct drm_rect whose x counts bytes, since the
 * controllers address nothing smaller.
 */
struct ssd16xx_frame {
	u8 *planes[2];
	unsigned int width;
	unsigned int height;
	unsigned int pitch;
	enum ssd16xx_inks inks;
	u64 number;
};

/**
 * struct ssd16xx_change - how a frame differs from an earlier one
 * @any: they differ at all
 * @color: they differ in a pixel that is or was red or yellow
 * @from_gray: the earlier frame is in greys
 * @to_gray: the later frame is in greys
 * @caret: 0 unless the change is as small as a text cursor. Then a hash of which
 *	pixels differ, so that a change and its reverse have the same value.
 * @hides_caret: a caret-sized change adds no foreground pixels, so it may be the caret
 *	disappearing. The foreground is the rarer of black and white around the change.
 * @pixels_permille: the share of pixels that differ in the first plane, which says whether a
 *	pixel is dark or light
 * @area_permille: the share of the frame's 8x8 tiles that contain a differing pixel
 */
struct ssd16xx_change {
	bool any;
	bool color;
	bool from_gray;
	bool to_gray;
	u32 caret;
	bool hides_caret;
	int pixels_permille;
	int area_permille;
};

static inline struct drm_rect ssd16xx_frame_window(const struct ssd16xx_frame *frame)
{
	return (struct drm_rect){ .x2 = frame->pitch, .y2 = frame->height };
}

/* The smallest window that covers @pixels. */
static inline struct drm_rect ssd16xx_window_around(struct drm_rect pixels)
{
	return (struct drm_rect){ pixels.x1 / 8, pixels.y1, (pixels.x2 + 7) / 8, pixels.y2 };
}

static inline unsigned int ssd16xx_frame_planes(const struct ssd16xx_frame *frame)
{
	return frame->inks == SSD16XX_INKS_MONO ? 1 : 2;
}

void ssd16xx_window_add(struct drm_rect *window, const struct drm_rect *other);
void ssd16xx_frame_copy(struct ssd16xx_frame *to, const struct ssd16xx_frame *from,
			const struct drm_rect *window);
void ssd16xx_frame_fill(struct ssd16xx_frame *frame, bool white);
bool ssd16xx_frame_has_gray(const struct ssd16xx_frame *frame);
void ssd16xx_frame_set_inks(struct ssd16xx_frame *frame, enum ssd16xx_inks inks);
void ssd16xx_frame_invert(struct ssd16xx_frame *frame, const struct drm_rect *window);
void ssd16xx_frame_diff(const struct ssd16xx_frame *a, const struct ssd16xx_frame *b,
			struct drm_rect *window);
struct ssd16xx_change ssd16xx_frame_change(const struct ssd16xx_frame *from,
					   const struct ssd16xx_frame *to,
					   const struct drm_rect *window);
size_t ssd16xx_frame_extract(u8 *to, const struct ssd16xx_frame *frame, unsigned int plane,
			     const struct drm_rect *window, bool complement);

#endif
