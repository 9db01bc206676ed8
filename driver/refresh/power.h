/* SPDX-License-Identifier: GPL-2.0-only */
/* Exclusive access to the controller, and putting it to sleep when it is idle. */
#ifndef SSD16XX_POWER_H
#define SSD16XX_POWER_H

#include "controller/controller.h"

struct ssd16xx;

int ssd16xx_power_init(struct ssd16xx *epd);
void ssd16xx_io_begin(struct ssd16xx *epd);
int ssd16xx_io_begin_interruptible(struct ssd16xx *epd);
bool ssd16xx_io_begin_no_pm(struct ssd16xx *epd);
enum ssd16xx_fault ssd16xx_io_end_no_pm(struct ssd16xx *epd);
enum ssd16xx_fault ssd16xx_io_end(struct ssd16xx *epd);
void ssd16xx_power_sleep(struct ssd16xx *epd);

#endif
