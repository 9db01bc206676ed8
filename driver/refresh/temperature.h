/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel's temperature, in millidegrees Celsius, from whichever source is set. */
#ifndef SSD16XX_TEMPERATURE_H
#define SSD16XX_TEMPERATURE_H

#include "panels.h"

struct ssd16xx;

void ssd16xx_temperature_forget(struct ssd16xx *epd);
int ssd16xx_temperature_read(struct ssd16xx *epd, int *temperature);
int ssd16xx_temperature_for_refresh(struct ssd16xx *epd, enum ssd16xx_mode mode);

#endif
