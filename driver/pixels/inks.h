/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing a pixel's ink from its own colour, by threshold or ordered dither. Pure functions. */
#ifndef SSD16XX_INKS_H
#define SSD16XX_INKS_H

#include <linux/types.h>

#include "frame.h"

enum ssd16xx_ink {
	SSD16XX_INK_BLACK,
	SSD16XX_INK_WHITE,
	SSD16XX_INK_COLOR,
};

/* The order, from 0 to 63, in which the pixels of a tile turn black as a grey gets darker. */
extern const u8 ssd16xx_bayer[8][8];

void ssd16xx_inks_pack(u8 *const planes[2], enum ssd16xx_inks inks, const u8 *xrgb,
		       unsigned int bytes, const u8 *bayer_row);
enum ssd16xx_ink ssd16xx_ink_of(u32 xrgb, enum ssd16xx_inks inks);

#endif
