/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading a panel's description from the devicetree or a software node. */
#ifndef SSD16XX_PROPERTIES_H
#define SSD16XX_PROPERTIES_H

#include "config.h"
#include "settings.h"

struct spi_device;

int ssd16xx_properties_read(struct ssd16xx_config *config, struct ssd16xx_settings *settings,
			    struct spi_device *spi);

#endif
