/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's picture to a frame, and back. Pure functions. */
#ifndef SSD16XX_CONVERT_H
#define SSD16XX_CONVERT_H

#include "edges.h"

enum ssd16xx_dither {
	SSD16XX_DITHER_AUTO,
	SSD16XX_DITHER_NONE,
	SSD16XX_DITHER_ORDERED,
};

/**
 * struct ssd16xx_converter - how pixels become inks
 * @dither: the dithering method. Grey frames treat SSD16XX_DITHER_AUTO as SSD16XX_DITHER_NONE.
 * @edges: working memory for SSD16XX_DITHER_AUTO, which is too large for the stack
 */
struct ssd16xx_converter {
	enum ssd16xx_dither dither;
	struct ssd16xx_edges edges;
};

struct drm_rect ssd16xx_convert_reach(const struct ssd16xx_converter *converter,
				      struct drm_rect damage);
void ssd16xx_convert(struct ssd16xx_converter *converter, struct ssd16xx_frame *frame,
		     const struct ssd16xx_source *source, const struct drm_rect *window);
void ssd16xx_convert_box(struct ssd16xx_converter *converter, struct ssd16xx_frame *frame,
			 const struct ssd16xx_source *source, const struct drm_rect *box);
u32 ssd16xx_xrgb_at(const struct ssd16xx_frame *frame, struct ssd16xx_orientation orientation,
		    unsigned int x, unsigned int y);

#endif
