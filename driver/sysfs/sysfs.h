/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's sysfs directory, described under docs/ABI. */
#ifndef SSD16XX_SYSFS_H
#define SSD16XX_SYSFS_H

#include <linux/device.h>

struct ssd16xx;

extern const struct attribute_group *ssd16xx_groups[];

void ssd16xx_sysfs_init(void);
void ssd16xx_sysfs_release_pollers(struct ssd16xx *epd);

#endif
