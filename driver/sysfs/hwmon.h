/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef SSD16XX_HWMON_H
#define SSD16XX_HWMON_H

struct ssd16xx;

int ssd16xx_hwmon_init(struct ssd16xx *epd);

#endif
