/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the fbdev buffer and the wanted frame in step. */
#ifndef SSD16XX_MIRROR_H
#define SSD16XX_MIRROR_H

#include <linux/fb.h>

#include "refresh/frames.h"

/**
 * enum ssd16xx_mirror_state - what the fbdev buffer holds
 * @SSD16XX_MIRROR_COPY: a copy of the picture, in the panel's inks
 * @SSD16XX_MIRROR_DRAWN: the picture, of which fbdev has drawn some or all
 * @SSD16XX_MIRROR_STALE: an older picture, or a console that is not being shown
 */
enum ssd16xx_mirror_state {
	SSD16XX_MIRROR_COPY,
	SSD16XX_MIRROR_DRAWN,
	SSD16XX_MIRROR_STALE,
};

/**
 * struct ssd16xx_mirror - the fbdev buffer's state, protected by &ssd16xx.lock
 * @picture: the wanted frame
 * @orientation: the panel's rotation and flips
 * @screen: the whole screen, as clients see it
 * @state: see &enum ssd16xx_mirror_state
 * @top: the buffer's row at the top of the screen; a program may pan
 * @damage: the part of the buffer that has been drawn in, and is not in @picture yet
 */
struct ssd16xx_mirror {
	const struct ssd16xx_frame *picture;
	struct ssd16xx_orientation orientation;
	struct drm_rect screen;
	enum ssd16xx_mirror_state state;
	int top;
	struct drm_rect damage;
};

void ssd16xx_mirror_catch_up(struct ssd16xx_mirror *mirror, struct fb_info *info);
void ssd16xx_mirror_follow(struct ssd16xx_mirror *mirror, struct fb_info *info,
			   const struct ssd16xx_drawing *drawing);
bool ssd16xx_mirror_take_damage(struct ssd16xx_mirror *mirror, struct ssd16xx_drawing *drawing,
				bool console, bool convert_again);

#endif
