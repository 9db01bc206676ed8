/* SPDX-License-Identifier: GPL-2.0-only */
/* The device's directory of controls, which docs/ABI describes. */
#ifndef SSD16XX_SYSFS_H
#define SSD16XX_SYSFS_H

#include <linux/sysfs.h>

#define SSD16XX_SYSFS_DIR	"epaper"

extern const struct attribute_group *ssd16xx_groups[];

#endif
