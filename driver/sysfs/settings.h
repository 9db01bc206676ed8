/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of the settings. */
#ifndef SSD16XX_SYSFS_SETTINGS_H
#define SSD16XX_SYSFS_SETTINGS_H

#include <linux/sysfs.h>

extern struct attribute *const ssd16xx_setting_attrs[];

#endif
