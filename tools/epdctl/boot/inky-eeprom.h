/* SPDX-License-Identifier: GPL-2.0-only */
/* The ID EEPROM on Pimoroni's Inky boards. The layout is that of their `inky` library. */
#ifndef EPDCTL_INKY_EEPROM_H
#define EPDCTL_INKY_EEPROM_H

#include <stddef.h>
#include <stdint.h>

#include "panel-list.h"

/* Width, height, colour, board revision and variant; a time stamp follows. */
#define INKY_EEPROM_BYTES 7

/* The panel that @data describes, or NULL with *@why for the caller to free. */
const struct panel *inky_eeprom_parse(const uint8_t *data, size_t length, char **why);

#endif
