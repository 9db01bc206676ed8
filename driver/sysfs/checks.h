/* SPDX-License-Identifier: GPL-2.0-only */
/* The files of the checks that read back from the controller. */
#ifndef SSD16XX_CHECKS_H
#define SSD16XX_CHECKS_H

#include <linux/device.h>

extern struct attribute *const ssd16xx_check_attrs[];

bool ssd16xx_is_check_file(const struct device_attribute *file);

#endif
