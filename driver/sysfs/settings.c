// SPDX-License-Identifier: GPL-2.0-only
/* The settings in sysfs: a file for each field of struct ssd16xx_settings. */

#include <linux/device.h>
#include <linux/string.h>

#include "device.h"
#include "fbdev/fbdev.h"
#include "kms/plane.h"
#include "refresh/frames.h"
#include "refresh/temperature.h"
#include "settings.h"

#define HOUR_S		3600
#define MINUTE_MS	60000

/**
 * struct setting - a file for one field of &struct ssd16xx_settings
 * @attr: the file
 * @offset: the field's offset in that structure
 * @min: its lowest value
 * @max: its highest
 * @words: a name for each value from 0 to @max, or NULL for numbers
 * @changed: what to do once it has a new value, or NULL
 */
struct setting {
	struct device_attribute attr;
	size_t offset;
	int min;
	int max;
	const char *const *words;
	void (*changed)(struct ssd16xx *epd);
};

#define to_setting(attribute) container_of(attribute, struct setting, attr)

static int *field(struct ssd16xx_settings *settings, const struct setting *setting)
{
	return (void *)settings + setting->offset;
}

static int change(struct ssd16xx *epd, const struct setting *setting, int value)
{
	struct ssd16xx_settings old, new;
	int ret;

	mutex_lock(&epd->lock);
	old = epd->settings;
	new = old;
	*field(&new, setting) = value;
	ret = ssd16xx_settings_check(&new, &epd->config);
	if (!ret) {
		WRITE_ONCE(*field(&epd->settings, setting), value);
		if (field(&new, setting) == &new.clean_delay_ms)
			epd->settings.has_own_clean_delay = true;
		ssd16xx_frames_settings_changed(epd, &old);
	}
	mutex_unlock(&epd->lock);

	if (!ret && setting->changed && value != *field(&old, setting))
		setting->changed(epd);

	return ret;
}

static ssize_t setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct setting *setting = to_setting(attr);
	struct ssd16xx *epd = dev_get_drvdata(dev);
	int value = READ_ONCE(*field(&epd->settings, setting));

	if (setting->words)
		return sysfs_emit(buf, "%s\n", setting->words[value]);

	return sysfs_emit(buf, "%d\n", value);
}

static ssize_t setting_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	const struct setting *setting = to_setting(attr);
	int value, ret;

	if (setting->words) {
		ret = __sysfs_match_string(setting->words, setting->max + 1, buf);
		value = ret;
	} else {
		ret = kstrtoint(buf, 10, &value);
	}
	if (ret < 0)
		return ret;
	if (value < setting->min || value > setting->max)
		return -ERANGE;

	return change(dev_get_drvdata(dev), setting, value) ?: count;
}

#define SETTING_WITH(name, show, store, ...)				\
	static struct setting setting_##name = {			\
		.attr = __ATTR(name, 0644, show, store),		\
		.offset = offsetof(struct ssd16xx_settings, name),	\
		__VA_ARGS__						\
	}
#define SETTING(name, ...) SETTING_WITH(name, setting_show, setting_store, __VA_ARGS__)
#define ONE_OF(names) .words = (names), .max = ARRAY_SIZE(names) - 1

static const char *const cleaning_names[] = {
	[SSD16XX_CLEANING_AUTO] = "auto",
	[SSD16XX_CLEANING_COUNT] = "count",
};

static const char *const dither_names[] = {
	[SSD16XX_DITHER_AUTO] = "auto",
	[SSD16XX_DITHER_NONE] = "none",
	[SSD16XX_DITHER_ORDERED] = "ordered",
};

static const char *const source_names[] = {
	[SSD16XX_TEMPERATURE_INTERNAL] = "internal",
	[SSD16XX_TEMPERATURE_EXTERNAL] = "external",
	[SSD16XX_TEMPERATURE_ZONE] = "thermal-zone",
	[SSD16XX_TEMPERATURE_USER] = "user",
};

SETTING(refresh_mode, ONE_OF(ssd16xx_mode_names), .changed = ssd16xx_plane_convert_again);
SETTING(allow_partial, .max = 1);
SETTING(quick_bw, .max = 1);
SETTING(cleaning, ONE_OF(cleaning_names));
SETTING(clean_delay_ms, .max = 60 * MINUTE_MS);
SETTING(clean_interval_s, .max = 24 * HOUR_S);
SETTING(gather_ms, .max = MINUTE_MS);
SETTING(pace_burst, .min = 1, .max = 1000);
SETTING(pace_interval_s, .max = 24 * HOUR_S);
/* Turning the voltage off takes time too, and it must not be left on for more than 2 s. */
SETTING(power_hold_ms, .max = 1800);
SETTING(maintenance_interval_s, .max = 30 * 24 * HOUR_S);
SETTING(dither, ONE_OF(dither_names), .changed = ssd16xx_plane_convert_again);
SETTING(invert, .max = 1);
SETTING(clear_on_shutdown, .max = 1);
SETTING(keep_picture, .max = 1);
SETTING(console, .max = 1, .changed = ssd16xx_fbdev_redraw_console);
SETTING(console_invert, .max = 1, .changed = ssd16xx_fbdev_redraw_console);
SETTING(vcom_mv, .min = INT_MIN, .max = 0);
SETTING(gate_count, .max = INT_MAX);
SETTING(temperature_source, ONE_OF(source_names), .changed = ssd16xx_temperature_forget);

/* Setting clean_after or clean_limit also selects cleaning=count, which uses them. */
static ssize_t count_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	ssize_t ret = setting_store(dev, attr, buf, count);

	if (ret < 0)
		return ret;

	return change(dev_get_drvdata(dev), &setting_cleaning, SSD16XX_CLEANING_COUNT) ?: count;
}

SETTING_WITH(clean_after, setting_show, count_store, .max = 10000);
SETTING_WITH(clean_limit, setting_show, count_store, .max = 10000);

/* On yellow glass, border_show() and border_store() use "yellow" in place of "red". */
static const char *const border_names[] = {
	[SSD16XX_BORDER_WHITE] = "white",
	[SSD16XX_BORDER_BLACK] = "black",
	[SSD16XX_BORDER_COLOR] = "red",
	[SSD16XX_BORDER_FLOATING] = "floating",
};

static ssize_t border_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	int border = READ_ONCE(epd->settings.border);
	bool yellow = border == SSD16XX_BORDER_COLOR && epd->config.inks == SSD16XX_INKS_YELLOW;

	return sysfs_emit(buf, "%s\n", yellow ? "yellow" : border_names[border]);
}

static ssize_t border_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	bool yellow_glass = epd->config.inks == SSD16XX_INKS_YELLOW;

	if (sysfs_streq(buf, yellow_glass ? "red" : "yellow"))
		return -EOPNOTSUPP;
	if (sysfs_streq(buf, "yellow"))
		buf = border_names[SSD16XX_BORDER_COLOR];

	return setting_store(dev, attr, buf, count);
}

SETTING_WITH(border, border_show, border_store, ONE_OF(border_names));

static ssize_t temperature_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	int temperature;

	return ssd16xx_temperature_read(dev_get_drvdata(dev), &temperature) ?:
	       sysfs_emit(buf, "%d\n", temperature);
}

static ssize_t temperature_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	ssize_t ret = setting_store(dev, attr, buf, count);

	if (ret < 0)
		return ret;

	return change(dev_get_drvdata(dev), &setting_temperature_source,
		      SSD16XX_TEMPERATURE_USER) ?: count;
}

SETTING_WITH(temperature, temperature_show, temperature_store, .min = -40000, .max = 85000);

struct attribute *const ssd16xx_setting_attrs[] = {
	&setting_refresh_mode.attr.attr,
	&setting_allow_partial.attr.attr,
	&setting_quick_bw.attr.attr,
	&setting_cleaning.attr.attr,
	&setting_clean_after.attr.attr,
	&setting_clean_limit.attr.attr,
	&setting_clean_delay_ms.attr.attr,
	&setting_clean_interval_s.attr.attr,
	&setting_gather_ms.attr.attr,
	&setting_pace_burst.attr.attr,
	&setting_pace_interval_s.attr.attr,
	&setting_power_hold_ms.attr.attr,
	&setting_maintenance_interval_s.attr.attr,
	&setting_dither.attr.attr,
	&setting_invert.attr.attr,
	&setting_border.attr.attr,
	&setting_clear_on_shutdown.attr.attr,
	&setting_keep_picture.attr.attr,
	&setting_console.attr.attr,
	&setting_console_invert.attr.attr,
	&setting_vcom_mv.attr.attr,
	&setting_gate_count.attr.attr,
	&setting_temperature_source.attr.attr,
	&setting_temperature.attr.attr,
	NULL
};
