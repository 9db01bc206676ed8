/* SPDX-License-Identifier: GPL-2.0-only */
/* The primary plane, through which every picture reaches the wanted frame. */
#ifndef SSD16XX_PLANE_H
#define SSD16XX_PLANE_H

struct ssd16xx;

int ssd16xx_plane_init(struct ssd16xx *epd);
void ssd16xx_plane_convert_again(struct ssd16xx *epd);

#endif
