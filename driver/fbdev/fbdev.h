/* SPDX-License-Identifier: GPL-2.0-only */
/* /dev/fbN and the text console: all that the rest of the driver knows of them. */
#ifndef SSD16XX_FBDEV_H
#define SSD16XX_FBDEV_H

#include <linux/types.h>

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct drm_framebuffer;
struct drm_rect;
struct ssd16xx;
struct ssd16xx_drawing;

#if IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
int ssd16xx_fbdev_init(struct ssd16xx *epd);
size_t ssd16xx_fbdev_size(const struct ssd16xx *epd);
int ssd16xx_fbdev_register(struct ssd16xx *epd);
int ssd16xx_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes);
void ssd16xx_fbdev_flush(struct ssd16xx *epd);

bool ssd16xx_fbdev_owns(struct ssd16xx *epd, const struct drm_framebuffer *fb);
void ssd16xx_fbdev_add_damage(struct ssd16xx *epd, const struct drm_rect *damage);
bool ssd16xx_fbdev_take_drawing(struct ssd16xx *epd, struct ssd16xx_drawing *drawing,
				bool convert_again);
void ssd16xx_fbdev_picture_changed(struct ssd16xx *epd, const struct ssd16xx_drawing *drawing);

bool ssd16xx_fbdev_has_console(struct ssd16xx *epd);
void ssd16xx_fbdev_redraw_console(struct ssd16xx *epd);
#else
static inline int ssd16xx_fbdev_init(struct ssd16xx *epd) { return 0; }
static inline size_t ssd16xx_fbdev_size(const struct ssd16xx *epd) { return 0; }
static inline int ssd16xx_fbdev_register(struct ssd16xx *epd) { return 0; }
static inline void ssd16xx_fbdev_flush(struct ssd16xx *epd) {}

static inline bool ssd16xx_fbdev_owns(struct ssd16xx *epd, const struct drm_framebuffer *fb)
{
	return false;
}

static inline void ssd16xx_fbdev_add_damage(struct ssd16xx *epd, const struct drm_rect *damage) {}

static inline bool ssd16xx_fbdev_take_drawing(struct ssd16xx *epd, struct ssd16xx_drawing *drawing,
					      bool convert_again)
{
	return false;
}

static inline void ssd16xx_fbdev_picture_changed(struct ssd16xx *epd,
						 const struct ssd16xx_drawing *drawing) {}

static inline bool ssd16xx_fbdev_has_console(struct ssd16xx *epd) { return false; }
static inline void ssd16xx_fbdev_redraw_console(struct ssd16xx *epd) {}
#endif

#endif
