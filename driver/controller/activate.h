/* SPDX-License-Identifier: GPL-2.0-only */
/* The part of a refresh in which the glass changes. */
#ifndef SSD16XX_ACTIVATE_H
#define SSD16XX_ACTIVATE_H

#include "controller.h"

unsigned int ssd16xx_activate(struct ssd16xx_controller *ctl, u8 steps);
unsigned int ssd16xx_longest_refresh_ms(const struct ssd16xx_controller *ctl);
bool ssd16xx_is_slow(struct ssd16xx_controller *ctl);
bool ssd16xx_lacks_partial(const struct ssd16xx_controller *ctl);

#endif
