/* SPDX-License-Identifier: GPL-2.0-only */
/* The panel as its table row and the firmware's properties describe it together. */
#ifndef SSD16XX_CONFIG_H
#define SSD16XX_CONFIG_H

#include <linux/bits.h>

#include "lut.h"
#include "panels.h"
#include "pixels/source.h"

/**
 * struct ssd16xx_config - the panel's description, which does not change after probe
 * @panel: its entry in panels.c, with the devicetree's properties applied
 * @luts: the host waveform of each mode, or NULL
 * @modes: a bit for each &enum ssd16xx_mode that the panel has
 * @inks: the colours that the glass shows, outside the grey mode
 * @sets_ram_options: the controller is sent SSD16XX_RAM_OPTIONS
 * @orientation: the rotation and the flips, combined
 * @thermal_zone: name of the zone that knows the panel's temperature, or NULL
 */
struct ssd16xx_config {
	struct ssd16xx_panel panel;
	const struct ssd16xx_lut *luts[SSD16XX_MODE_COUNT];
	unsigned int modes;
	enum ssd16xx_inks inks;
	bool sets_ram_options;
	struct ssd16xx_orientation orientation;
	const char *thermal_zone;
};

static inline bool ssd16xx_has_mode(const struct ssd16xx_config *config, enum ssd16xx_mode mode)
{
	return config->modes & BIT(mode);
}

#endif
