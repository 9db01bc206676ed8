/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to the panel's inks. Pure functions. */
#ifndef SSD16XX_CONVERT_H
#define SSD16XX_CONVERT_H

#include <linux/types.h>

#include "frame.h"

/**
 * struct ssd16xx_orientation - maps a pixel of a frame to the client's picture
 * @mirror_x: first reverse the columns
 * @mirror_y: first reverse the rows
 * @transpose: then swap x and y
 */
struct ssd16xx_orientation {
	bool mirror_x;
	bool mirror_y;
	bool transpose;
};

/**
 * struct ssd16xx_source - a client's picture
 * @pixels: the start of the framebuffer
 * @pitch: bytes from one row to the next
 * @format: DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565 or DRM_FORMAT_R1
 * @x: the framebuffer's column at the screen's left edge; negative for most boxes
 * @y: its row at the screen's top edge
 * @orientation: the panel's rotation and flips
 */
struct ssd16xx_source {
	const u8 *pixels;
	unsigned int pitch;
	u32 format;
	int x;
	int y;
	struct ssd16xx_orientation orientation;
};

enum ssd16xx_ink {
	SSD16XX_INK_BLACK,
	SSD16XX_INK_WHITE,
	SSD16XX_INK_COLOR,
};

struct ssd16xx_orientation ssd16xx_orient(unsigned int rotation, bool flip_x, bool flip_y);
struct drm_rect ssd16xx_screen_to_frame(const struct ssd16xx_frame *frame,
					struct ssd16xx_orientation orientation,
					struct drm_rect rect);
void ssd16xx_convert(struct ssd16xx_frame *frame, const struct ssd16xx_source *source,
		     const struct drm_rect *window, bool dither);
void ssd16xx_convert_box(struct ssd16xx_frame *frame, const struct ssd16xx_source *source,
			 const struct drm_rect *box, bool dither);
bool ssd16xx_is_opaque_at(const struct ssd16xx_source *source, int x, int y);
enum ssd16xx_ink ssd16xx_ink_of(u32 xrgb, enum ssd16xx_inks inks);
u32 ssd16xx_xrgb_at(const struct ssd16xx_frame *frame, struct ssd16xx_orientation orientation,
		    unsigned int x, unsigned int y);

#endif
