/* SPDX-License-Identifier: GPL-2.0-only */
/* The binary files in the panel's sysfs directory. */
#ifndef SSD16XX_PICTURE_H
#define SSD16XX_PICTURE_H

#include <linux/sysfs.h>

#include "compat.h"

extern SSD16XX_BIN_CONST struct bin_attribute *ssd16xx_picture_attrs[];

#endif
