// SPDX-License-Identifier: GPL-2.0-only
/* Finding out the panel's temperature. */

#include <linux/jiffies.h>
#include <linux/thermal.h>

#include <drm/drm_print.h>

#include "device.h"
#include "power.h"
#include "temperature.h"

/*
 * Readings are cached this long: any user can read hwmon, and each new reading needs a
 * reset of the controller.
 */
#define READING_LIFETIME	(10 * 60 * HZ)

static bool from_sensor(int source)
{
	return source == SSD16XX_TEMPERATURE_INTERNAL || source == SSD16XX_TEMPERATURE_EXTERNAL;
}

/* The zone is looked up each time: its driver may probe later than this one. */
static int zone_temperature(struct ssd16xx *epd)
{
	const char *name = epd->config.thermal_zone;
	struct thermal_zone_device *zone = thermal_zone_get_zone_by_name(name);
	int temperature;

	if (IS_ERR(zone) || thermal_zone_get_temp(zone, &temperature)) {
		if (!xchg(&epd->warned_of_zone, true))
			drm_warn(&epd->drm, "solomon,thermal-zone: cannot read the zone \"%s\"\n",
				 name);
		return SSD16XX_TEMPERATURE_UNKNOWN;
	}

	return clamp(temperature, S8_MIN * 1000, S8_MAX * 1000);
}

/* What is known without asking the controller. */
static int known_temperature(struct ssd16xx *epd)
{
	int source, temperature;

	mutex_lock(&epd->lock);
	source = epd->settings.temperature_source;
	temperature = from_sensor(source) ? epd->temperature : epd->settings.temperature;
	mutex_unlock(&epd->lock);

	if (source == SSD16XX_TEMPERATURE_ZONE)
		return zone_temperature(epd);

	return temperature;
}

static void measure(struct ssd16xx *epd)
{
	int temperature;

	lockdep_assert_held(&epd->io_lock);

	if (!from_sensor(epd->controller.tuning.temperature_source) ||
	    !ssd16xx_can_read_sensor(&epd->controller))
		return;

	temperature = ssd16xx_read_sensor(&epd->controller);

	mutex_lock(&epd->lock);
	epd->temperature = temperature;
	epd->temperature_at = jiffies;
	mutex_unlock(&epd->lock);
}

/* Call between ssd16xx_io_begin() and ssd16xx_io_end(). */
int ssd16xx_temperature_for_refresh(struct ssd16xx *epd, enum ssd16xx_mode mode)
{
	int rated = epd->config.panel.max_celsius;
	int temperature;

	/* Reading the sensor would slow a partial refresh down, which does not need it. */
	if (mode != SSD16XX_PARTIAL)
		measure(epd);
	temperature = known_temperature(epd);

	if (temperature != SSD16XX_TEMPERATURE_UNKNOWN && !epd->warned_of_temperature &&
	    (temperature < 0 || temperature > rated * 1000)) {
		drm_warn(&epd->drm,
			 "temperature %s%d.%d C is outside the rated 0 to %d C; the picture may be weak\n",
			 temperature < 0 ? "-" : "", abs(temperature) / 1000,
			 abs(temperature) % 1000 / 100, rated);
		epd->warned_of_temperature = true;
	}

	return temperature;
}

/*
 * Measuring can make an awake controller lose the picture in its RAM, so while it is awake
 * the last reading, if there is one, is returned instead. Each full refresh updates that
 * reading.
 */
int ssd16xx_temperature_read(struct ssd16xx *epd, int *temperature)
{
	bool wanted, has_reading;

	mutex_lock(&epd->lock);
	wanted = from_sensor(epd->settings.temperature_source) && !epd->refresh.fault &&
		 !time_in_range(jiffies, epd->temperature_at, epd->temperature_at + READING_LIFETIME);
	has_reading = epd->temperature != SSD16XX_TEMPERATURE_UNKNOWN;
	mutex_unlock(&epd->lock);

	if (wanted && ssd16xx_can_read_sensor(&epd->controller) && ssd16xx_io_begin_no_pm(epd)) {
		if (epd->controller.state != SSD16XX_CHIP_AWAKE ||
		    (!has_reading && !epd->controller.powered)) {
			measure(epd);
			ssd16xx_controller_sleep(&epd->controller);
		}
		ssd16xx_io_end_no_pm(epd);
	}

	*temperature = known_temperature(epd);

	return *temperature == SSD16XX_TEMPERATURE_UNKNOWN ? -ENODATA : 0;
}

/* Drop the last reading, which came from another sensor. */
void ssd16xx_temperature_forget(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	epd->temperature = SSD16XX_TEMPERATURE_UNKNOWN;
	epd->temperature_at = jiffies - READING_LIFETIME - 1;
	mutex_unlock(&epd->lock);
}
