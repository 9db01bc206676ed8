/* SPDX-License-Identifier: GPL-2.0-only */
/* What a user can set on one panel. */
#ifndef SSD16XX_SETTINGS_H
#define SSD16XX_SETTINGS_H

#include <linux/types.h>

enum ssd16xx_cleaning {
	SSD16XX_CLEANING_AUTO,
	SSD16XX_CLEANING_COUNT,
};

enum ssd16xx_temperature_source {
	SSD16XX_TEMPERATURE_INTERNAL,
	SSD16XX_TEMPERATURE_EXTERNAL,
	SSD16XX_TEMPERATURE_ZONE,
	SSD16XX_TEMPERATURE_USER,
};

#define SSD16XX_TEMPERATURE_UNKNOWN	(-273150)

/*
 * Each int is the sysfs file of the same name, and is described in docs/ABI.
 * They share that type so that one pair of handlers serves them.
 */
struct ssd16xx_settings {
	int refresh_mode;
	int allow_partial;
	int quick_bw;
	int cleaning;
	int clean_after;
	int clean_limit;
	int clean_delay_ms;
	int clean_interval_s;
	int gather_ms;
	int pace_burst;
	int pace_interval_s;
	int power_hold_ms;
	int maintenance_interval_s;
	int dither;
	int invert;
	int border;
	int clear_on_shutdown;
	int keep_picture;
	int console;
	int console_invert;
	int vcom_mv;
	int gate_count;
	int temperature_source;
	int temperature;
	/* The user has written clean_delay_ms, even if only with its default value. */
	bool has_own_clean_delay;
};

struct ssd16xx_config;

void ssd16xx_settings_defaults(struct ssd16xx_settings *settings, bool color);
int ssd16xx_settings_check(const struct ssd16xx_settings *settings,
			   const struct ssd16xx_config *config);

#endif
