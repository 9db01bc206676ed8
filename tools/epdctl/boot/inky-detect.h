/* SPDX-License-Identifier: GPL-2.0-only */
/* Asking an Inky board what it is. */
#ifndef EPDCTL_INKY_DETECT_H
#define EPDCTL_INKY_DETECT_H

#include "panel-list.h"

/* @path is an I2C bus or a copy of the EEPROM. Dies unless it describes a supported panel. */
const struct panel *inky_detect(const char *path);

#endif
