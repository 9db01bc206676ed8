// SPDX-License-Identifier: GPL-2.0-only
/* The panel's temperature as a hwmon sensor, on boards that can read it back. */

#include <linux/hwmon.h>

#include "device.h"
#include "hwmon.h"
#include "refresh/temperature.h"

static umode_t ssd16xx_hwmon_is_visible(const void *data, enum hwmon_sensor_types type, u32 attr,
					int channel)
{
	return 0444;
}

static int ssd16xx_hwmon_read(struct device *dev, enum hwmon_sensor_types type, u32 attr,
			      int channel, long *value)
{
	int temperature, ret;

	ret = ssd16xx_temperature_read(dev_get_drvdata(dev), &temperature);
	*value = temperature;

	return ret;
}

static const struct hwmon_ops ssd16xx_hwmon_ops = {
	.is_visible = ssd16xx_hwmon_is_visible,
	.read = ssd16xx_hwmon_read,
};

static const struct hwmon_channel_info *ssd16xx_hwmon_channels[] = {
	HWMON_CHANNEL_INFO(temp, HWMON_T_INPUT),
	NULL
};

static const struct hwmon_chip_info ssd16xx_hwmon_chip = {
	.ops = &ssd16xx_hwmon_ops,
	.info = ssd16xx_hwmon_channels,
};

int ssd16xx_hwmon_init(struct ssd16xx *epd)
{
	if (!IS_REACHABLE(CONFIG_HWMON) || !ssd16xx_can_read_sensor(&epd->controller))
		return 0;

	return PTR_ERR_OR_ZERO(devm_hwmon_device_register_with_info(epd->drm.dev, "ssd16xx_epd",
								    epd, &ssd16xx_hwmon_chip,
								    NULL));
}
