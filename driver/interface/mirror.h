/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeping the newest picture in the fbdev buffer, so that a program can draw on top of it. */
#ifndef SSD16XX_MIRROR_H
#define SSD16XX_MIRROR_H

#include <drm/drm_rect.h>

struct drm_plane_state;
struct ssd16xx;

/**
 * struct ssd16xx_mirror - state of the fbdev buffer, protected by &ssd16xx.lock
 * @stale: the wanted frame came from elsewhere, and is not in the buffer yet
 * @gray: the buffer was given a picture in greys, and some of that is left
 * @drawn: the bounding box of what fbdev has drawn over that picture
 */
struct ssd16xx_mirror {
	bool stale;
	bool gray;
	struct drm_rect drawn;
};

#if IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
void ssd16xx_mirror_update(struct ssd16xx *epd);
void ssd16xx_mirror_invalidate(struct ssd16xx *epd);
bool ssd16xx_mirror_drawn_over(struct ssd16xx *epd, const struct drm_plane_state *state);
#else
static inline void ssd16xx_mirror_invalidate(struct ssd16xx *epd) {}

static inline bool ssd16xx_mirror_drawn_over(struct ssd16xx *epd,
					     const struct drm_plane_state *state)
{
	return false;
}
#endif

#endif
