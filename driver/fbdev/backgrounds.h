/* SPDX-License-Identifier: GPL-2.0-only */
/* The console's background colours, shown in two inks as bars and outlines. */
#ifndef SSD16XX_BACKGROUNDS_H
#define SSD16XX_BACKGROUNDS_H

#include <linux/fb.h>

#include <drm/drm_rect.h>

/* The kernel's smallest font. */
#define SSD16XX_MIN_CELL_WIDTH	4
#define SSD16XX_MIN_CELL_HEIGHT	6

/**
 * struct ssd16xx_cell - a character cell
 * @background: its colour, from 0 (black) to 7
 * @has_color: its text is in the panel's red or yellow, which cannot be inverted
 * @is_bar: it belongs to a bar
 * @marks: the parts of it that are inverted in the framebuffer now
 */
struct ssd16xx_cell {
	u8 background : 3;
	u8 has_color : 1;
	u8 is_bar : 1;
	u8 marks : 3;
};

/**
 * struct ssd16xx_backgrounds - what fbcon has drawn in each cell
 * @fillrect: the operation that inverts pixels
 * @cells: row by row
 * @capacity: the length of @cells
 * @width: of a cell, in pixels
 * @height: of a cell
 * @columns: number of whole cells across the framebuffer
 * @rows: number of whole cells down the framebuffer
 * @stale: marks may be missing or wrong since the last ssd16xx_backgrounds_mark()
 */
struct ssd16xx_backgrounds {
	void (*fillrect)(struct fb_info *info, const struct fb_fillrect *rect);
	struct ssd16xx_cell *cells;
	unsigned int capacity;
	int width, height, columns, rows;
	bool stale;
};

void ssd16xx_backgrounds_set_font(struct ssd16xx_backgrounds *grid, const struct fb_info *info,
				  int width, int height);
void ssd16xx_backgrounds_fill(struct ssd16xx_backgrounds *grid, struct fb_info *info,
			      const struct drm_rect *pixels, u32 background, bool has_color);
void ssd16xx_backgrounds_copy(struct ssd16xx_backgrounds *grid, struct fb_info *info,
			      const struct drm_rect *to, const struct drm_rect *from);
void ssd16xx_backgrounds_mark(struct ssd16xx_backgrounds *grid, struct fb_info *info,
			      const struct drm_rect *pixels);

#endif
