// SPDX-License-Identifier: GPL-2.0-only
/* The defaults of the settings, and which values a given panel can take. Pure functions. */

#include <linux/errno.h>

#include "chips.h"
#include "config.h"
#include "settings.h"

/* Set the defaults, except those that are 0 or that come from a device property. */
void ssd16xx_settings_defaults(struct ssd16xx_settings *settings, bool color)
{
	settings->allow_partial = true;
	settings->clean_after = 5;
	settings->clean_limit = 50;
	settings->clean_delay_ms = 3000;
	settings->clean_interval_s = 180;
	settings->gather_ms = 500;
	settings->pace_burst = color ? 3 : 10;
	settings->pace_interval_s = color ? 180 : 30;
	settings->power_hold_ms = 1200;
	settings->maintenance_interval_s = 24 * 60 * 60;
	settings->temperature = SSD16XX_TEMPERATURE_UNKNOWN;
}

static bool has_temperature_source(const struct ssd16xx_config *config, int source)
{
	switch (source) {
	case SSD16XX_TEMPERATURE_INTERNAL:
		return config->panel.chip->internal_sensor;
	case SSD16XX_TEMPERATURE_EXTERNAL:
		return config->panel.chip->external_sensor;
	case SSD16XX_TEMPERATURE_ZONE:
		return config->thermal_zone;
	default:
		return true;
	}
}

/* -EOPNOTSUPP for something that the panel lacks, -ERANGE for a value beyond its limits. */
int ssd16xx_settings_check(const struct ssd16xx_settings *settings,
			   const struct ssd16xx_config *config)
{
	const struct ssd16xx_panel *panel = &config->panel;
	const struct ssd16xx_chip *chip = panel->chip;

	if (!ssd16xx_has_mode(config, settings->refresh_mode) ||
	    !has_temperature_source(config, settings->temperature_source) ||
	    (settings->border == SSD16XX_BORDER_COLOR && panel->colors == SSD16XX_BW))
		return -EOPNOTSUPP;
	if (settings->quick_bw &&
	    (panel->colors == SSD16XX_BW || !ssd16xx_has_mode(config, SSD16XX_PARTIAL)))
		return -EOPNOTSUPP;

	if (settings->vcom_mv &&
	    (settings->vcom_mv > -chip->vcom_min_mv || settings->vcom_mv < -chip->vcom_max_mv))
		return -ERANGE;
	if (settings->gate_count < panel->height || settings->gate_count > chip->gates)
		return -ERANGE;

	return 0;
}
