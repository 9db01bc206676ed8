/* SPDX-License-Identifier: GPL-2.0-only */
/* The binary files in the device's directory of controls. */
#ifndef SSD16XX_PICTURE_H
#define SSD16XX_PICTURE_H

#include <linux/sysfs.h>
#include <linux/version.h>

#if LINUX_VERSION_CODE >= KERNEL_VERSION(6, 16, 0)
typedef const struct bin_attribute ssd16xx_bin_attribute;
#else
typedef struct bin_attribute ssd16xx_bin_attribute;
#endif

extern ssd16xx_bin_attribute *ssd16xx_picture_attrs[];

#endif
