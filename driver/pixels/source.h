/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a client's picture in the pixel order of a frame. Pure functions. */
#ifndef SSD16XX_SOURCE_H
#define SSD16XX_SOURCE_H

#include <linux/types.h>

#include "frame.h"

#define SSD16XX_XRGB_WHITE	0xffffff
/* In a box, a pixel with less alpha than this leaves the picture as it is. */
#define SSD16XX_ARGB_OPAQUE	0x80000000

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

struct ssd16xx_orientation ssd16xx_orient(unsigned int rotation, bool flip_x, bool flip_y);
struct drm_rect ssd16xx_screen_to_frame(const struct ssd16xx_frame *frame,
					struct ssd16xx_orientation orientation,
					struct drm_rect rect);
const u8 *ssd16xx_source_xrgb_row(const struct ssd16xx_frame *frame,
				  const struct ssd16xx_source *source, int x, int y);
void ssd16xx_source_fetch(__le32 *to, const struct ssd16xx_frame *frame,
			  const struct ssd16xx_source *source, int x, int y, unsigned int count);
bool ssd16xx_is_opaque_at(const struct ssd16xx_source *source, int x, int y);

#endif
