/* SPDX-License-Identifier: GPL-2.0-only */
/* The device's directory of controls, described under docs/ABI. */
#ifndef SSD16XX_SYSFS_H
#define SSD16XX_SYSFS_H

#include <linux/device.h>

struct ssd16xx;

extern const struct attribute_group *ssd16xx_groups[];
extern struct attribute *const ssd16xx_setting_attrs[];
extern struct attribute *const ssd16xx_check_attrs[];

bool ssd16xx_is_check_file(const struct device_attribute *file);
void ssd16xx_sysfs_init(void);
void ssd16xx_sysfs_release_pollers(struct ssd16xx *epd);

#endif
