/* SPDX-License-Identifier: GPL-2.0-only */
/* fbdev emulation, and what the text console does on it. */
#ifndef SSD16XX_CONSOLE_H
#define SSD16XX_CONSOLE_H

#include <linux/fb.h>

struct drm_fb_helper;
struct drm_fb_helper_surface_size;
struct drm_framebuffer;
struct ssd16xx;

/* A glyph of 32x32 pixels. With a larger font the cursor is not drawn. */
#define SSD16XX_CURSOR_BYTES	128

/**
 * struct ssd16xx_console - fbcon state, protected by the console lock except @ready
 * @ops: the fbdev emulation's operations, with those that draw replaced
 * @original: the operations as they were
 * @ready: @ops are in place, and whatever fbcon drew without them is erased; set once
 * @under_cursor: the character cell that the cursor covers; its data is NULL
 *	while the cursor is hidden
 * @glyph: the bitmap of @under_cursor
 */
struct ssd16xx_console {
	struct fb_ops ops;
	const struct fb_ops *original;
	bool ready;
	struct fb_image under_cursor;
	char glyph[SSD16XX_CURSOR_BYTES];
};

#if IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
int ssd16xx_console_init(struct ssd16xx *epd);
int ssd16xx_console_fbdev_probe(struct drm_fb_helper *helper,
				struct drm_fb_helper_surface_size *sizes);
void ssd16xx_console_flush(struct ssd16xx *epd);
void ssd16xx_console_redraw(struct ssd16xx *epd);
bool ssd16xx_console_ready(struct ssd16xx *epd);
bool ssd16xx_console_active(struct ssd16xx *epd);
bool ssd16xx_is_fbdev_buffer(struct ssd16xx *epd, const struct drm_framebuffer *fb);
#else
static inline int ssd16xx_console_init(struct ssd16xx *epd) { return 0; }
static inline void ssd16xx_console_flush(struct ssd16xx *epd) {}
static inline void ssd16xx_console_redraw(struct ssd16xx *epd) {}
static inline bool ssd16xx_console_ready(struct ssd16xx *epd) { return false; }
static inline bool ssd16xx_console_active(struct ssd16xx *epd) { return false; }

static inline bool ssd16xx_is_fbdev_buffer(struct ssd16xx *epd, const struct drm_framebuffer *fb)
{
	return false;
}
#endif

#endif
