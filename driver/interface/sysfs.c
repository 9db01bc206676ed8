// SPDX-License-Identifier: GPL-2.0-only
/* Turning sysfs text into settings and requests, and the panel's state into text. */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "controller/activate.h"
#include "device.h"
#include "picture.h"
#include "refresh/power.h"
#include "refresh/temperature.h"
#include "sysfs.h"

#define DIRECTORY	"epaper"

#define HOUR_S		3600
#define MINUTE_MS	60000

/* Readers take a single field without the lock; it may be out of date at once anyway. */
#define SHOW(name, format, ...)								\
	static ssize_t name##_show(struct device *dev, struct device_attribute *attr,	\
				   char *buf)						\
	{										\
		struct ssd16xx *epd = dev_get_drvdata(dev);				\
											\
		return sysfs_emit(buf, format "\n", __VA_ARGS__);			\
	}										\
	static DEVICE_ATTR_RO(name)

static const char *const fault_names[SSD16XX_FAULT_COUNT] = {
	[SSD16XX_FAULT_NONE] = "none",
	[SSD16XX_FAULT_BUSY_STUCK] = "busy-stuck",
	[SSD16XX_FAULT_NO_PANEL] = "no-panel",
	[SSD16XX_FAULT_WRONG_CONTROLLER] = "wrong-controller",
	[SSD16XX_FAULT_BUS] = "bus",
	[SSD16XX_FAULT_INTERRUPTED] = "interrupted",
};

SHOW(panel, "%s", epd->config.panel.name);
SHOW(controller, "%s", epd->config.panel.chip->name);
SHOW(colors, "%s", ssd16xx_color_names[epd->config.panel.colors]);
SHOW(size, "%ux%u", epd->config.panel.width, epd->config.panel.height);
SHOW(error, "%s", fault_names[READ_ONCE(epd->refresh.fault)]);
SHOW(due_ms, "%lld", ssd16xx_refresh_due_ms(epd));
SHOW(console_active, "%d", ssd16xx_console_active(epd));

/* What is worth knowing though it is no error, the most pressing first. */
static ssize_t hint_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	struct ssd16xx_refresh *refresh = &epd->refresh;
	const char *hint = "none";

	mutex_lock(&epd->lock);
	if (ssd16xx_is_slow(&epd->controller))
		hint = "slow";
	else if (refresh->freeze)
		hint = "frozen";
	else if (ssd16xx_policy_gave_up(&refresh->situation) && !refresh->refreshing &&
		 !drm_rect_visible(&refresh->damage))
		hint = "gave-up";
	else if (refresh->situation.lacks_partial && epd->settings.allow_partial)
		hint = "no-partial";
	else if (!ssd16xx_busy_is_wired(&epd->controller.bus.busy))
		hint = "no-busy";
	mutex_unlock(&epd->lock);

	return sysfs_emit(buf, "%s\n", hint);
}
static DEVICE_ATTR_RO(hint);

static ssize_t rotation_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	u32 rotation = 0;

	device_property_read_u32(dev, "rotation", &rotation);

	return sysfs_emit(buf, "%u\n", rotation);
}
static DEVICE_ATTR_RO(rotation);

/* The file exists only after probe, but whoever polls it has read it first. */
static void remember_state_file(struct ssd16xx *epd)
{
	struct kernfs_node *dir = sysfs_get_dirent(epd->drm.dev->kobj.sd, DIRECTORY);

	mutex_lock(&epd->lock);
	if (dir && !epd->state_file)
		epd->state_file = sysfs_get_dirent(dir, "state");
	mutex_unlock(&epd->lock);
	sysfs_put(dir);
}

/* Removing a file wakes nobody who polls it. Call this afterwards, and they get ENODEV. */
void ssd16xx_sysfs_release_pollers(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	if (epd->state_file)
		sysfs_notify_dirent(epd->state_file);
	sysfs_put(epd->state_file);
	epd->state_file = NULL;
	mutex_unlock(&epd->lock);
}

static ssize_t state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	static const char *const names[] = {
		[SSD16XX_SETTLED] = "settled",
		[SSD16XX_PENDING] = "pending",
		[SSD16XX_REFRESHING] = "refreshing",
		[SSD16XX_FAILED] = "failed",
	};
	struct ssd16xx *epd = dev_get_drvdata(dev);

	remember_state_file(epd);
	/* A script that has just written to /dev/fb0 must not be told "settled". */
	ssd16xx_console_flush(epd);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(epd->refresh.state)]);
}
static DEVICE_ATTR_RO(state);

static ssize_t refresh_modes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	enum ssd16xx_mode mode;
	int length = 0;

	for (mode = 0; mode < SSD16XX_MODE_COUNT; mode++)
		if (ssd16xx_has_mode(&epd->config, mode))
			length += sysfs_emit_at(buf, length, "%s ", ssd16xx_mode_names[mode]);
	buf[length - 1] = '\n';

	return length;
}
static DEVICE_ATTR_RO(refresh_modes);

static ssize_t refresh_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	int mode = sysfs_streq(buf, "1") ? SSD16XX_FULL :
					   sysfs_match_string(ssd16xx_mode_names, buf);

	if (mode != SSD16XX_FULL && mode != SSD16XX_FAST)
		return -EINVAL;
	if (!ssd16xx_has_mode(&epd->config, mode))
		return -EOPNOTSUPP;

	ssd16xx_console_flush(epd);

	return ssd16xx_refresh_now(epd, mode) ?: count;
}
static DEVICE_ATTR_WO(refresh);

static ssize_t freeze_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	bool freeze = sysfs_streq(buf, "1");

	if (!freeze && !sysfs_streq(buf, "0"))
		return -EINVAL;

	ssd16xx_console_flush(epd);
	ssd16xx_refresh_freeze(epd, freeze);

	return count;
}
static DEVICE_ATTR_WO(freeze);

/**
 * struct setting - a file for one field of &struct ssd16xx_settings
 * @attr: the file
 * @offset: the field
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
		ssd16xx_refresh_settings_changed(epd, &old);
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

static const char *const dither_names[] = {
	[SSD16XX_DITHER_NONE] = "none",
	[SSD16XX_DITHER_ORDERED] = "ordered",
};

static const char *const source_names[] = {
	[SSD16XX_TEMPERATURE_INTERNAL] = "internal",
	[SSD16XX_TEMPERATURE_EXTERNAL] = "external",
	[SSD16XX_TEMPERATURE_ZONE] = "thermal-zone",
	[SSD16XX_TEMPERATURE_USER] = "user",
};

SETTING(refresh_mode, ONE_OF(ssd16xx_mode_names), .changed = ssd16xx_kms_redraw);
SETTING(allow_partial, .max = 1);
SETTING(quick_bw, .max = 1);
SETTING(clean_after, .max = 10000);
SETTING(clean_limit, .max = 10000);
SETTING(clean_delay_ms, .max = 60 * MINUTE_MS);
SETTING(clean_interval_s, .max = 24 * HOUR_S);
SETTING(gather_ms, .max = MINUTE_MS);
SETTING(pace_burst, .min = 1, .max = 1000);
SETTING(pace_interval_s, .max = 24 * HOUR_S);
/* With the time that turning it off takes, the voltage stands for 2 s at most. */
SETTING(power_hold_ms, .max = 1800);
SETTING(maintenance_interval_s, .max = 30 * 24 * HOUR_S);
SETTING(dither, ONE_OF(dither_names), .changed = ssd16xx_kms_redraw);
SETTING(invert, .max = 1);
SETTING(clear_on_shutdown, .max = 1);
SETTING(keep_picture, .max = 1);
SETTING(console, .max = 1, .changed = ssd16xx_console_redraw);
SETTING(console_invert, .max = 1, .changed = ssd16xx_console_redraw);
SETTING(vcom_mv, .min = INT_MIN, .max = 0);
SETTING(gate_count, .max = INT_MAX);
SETTING(temperature_source, ONE_OF(source_names), .changed = ssd16xx_temperature_forget);

/* The third ink goes by its own name, which depends on the glass. */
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

static ssize_t check_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	static const char *const names[] = {
		[SSD16XX_CHECK_IDENTITY] = "identity",
		[SSD16XX_CHECK_SUPPLY] = "supply",
		[SSD16XX_CHECK_RAM] = "ram",
		[SSD16XX_CHECK_BREAK] = "break",
	};
	struct ssd16xx *epd = dev_get_drvdata(dev);
	int check = sysfs_match_string(names, buf);
	struct ssd16xx_findings findings;
	int ret;

	if (check < 0)
		return check;
	if (!ssd16xx_can_check(&epd->controller, check))
		return -EOPNOTSUPP;

	ret = ssd16xx_io_begin_interruptible(epd);
	if (ret)
		return ret;

	findings = epd->findings;
	ssd16xx_check(&epd->controller, check, &findings);
	if (!epd->controller.fault) {
		mutex_lock(&epd->lock);
		epd->findings = findings;
		mutex_unlock(&epd->lock);
	}

	return ssd16xx_io_end(epd) ? -EIO : count;
}
static DEVICE_ATTR_WO(check);

/**
 * struct finding - a file for one field of &struct ssd16xx_findings
 * @attr: the file
 * @offset: the field
 * @bad: the word for SSD16XX_BAD, or NULL if the field is &struct ssd16xx_bytes
 */
struct finding {
	struct device_attribute attr;
	size_t offset;
	const char *bad;
};

static ssize_t finding_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct finding *finding = container_of(attr, struct finding, attr);
	const char *const words[] = {
		[SSD16XX_UNKNOWN] = "unknown",
		[SSD16XX_GOOD] = "ok",
		[SSD16XX_BAD] = finding->bad,
	};
	struct ssd16xx *epd = dev_get_drvdata(dev);
	const void *value = (void *)&epd->findings + finding->offset;
	const enum ssd16xx_verdict *verdict = value;
	const struct ssd16xx_bytes *bytes = value;
	ssize_t length;

	mutex_lock(&epd->lock);
	if (!finding->bad && bytes->length)
		length = sysfs_emit(buf, "%*phN\n", bytes->length, bytes->data);
	else
		length = sysfs_emit(buf, "%s\n", words[finding->bad ? *verdict : SSD16XX_UNKNOWN]);
	mutex_unlock(&epd->lock);

	return length;
}

#define FINDING(name, member, word)					\
	static struct finding finding_##name = {			\
		.attr = __ATTR(name, 0444, finding_show, NULL),		\
		.offset = offsetof(struct ssd16xx_findings, member),	\
		.bad = word,						\
	}

FINDING(chip_status, status, NULL);
FINDING(user_id, user_id, NULL);
FINDING(waveform_version, waveform_version, NULL);
FINDING(supply_status, supply, "low");
FINDING(hv_status, high_voltage, "not-ready");
FINDING(ram_status, ram, "failed");
FINDING(break_status, glass, "broken");

static struct attribute *ssd16xx_attrs[] = {
	&dev_attr_panel.attr,
	&dev_attr_controller.attr,
	&dev_attr_colors.attr,
	&dev_attr_size.attr,
	&dev_attr_rotation.attr,
	&dev_attr_refresh_modes.attr,
	&dev_attr_state.attr,
	&dev_attr_error.attr,
	&dev_attr_hint.attr,
	&dev_attr_due_ms.attr,
	&dev_attr_console_active.attr,
	&dev_attr_refresh.attr,
	&dev_attr_freeze.attr,
	&dev_attr_check.attr,
	&setting_refresh_mode.attr.attr,
	&setting_allow_partial.attr.attr,
	&setting_quick_bw.attr.attr,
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
	&finding_chip_status.attr.attr,
	&finding_user_id.attr.attr,
	&finding_waveform_version.attr.attr,
	&finding_supply_status.attr.attr,
	&finding_hv_status.attr.attr,
	&finding_ram_status.attr.attr,
	&finding_break_status.attr.attr,
	NULL
};

static umode_t ssd16xx_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct device_attribute *file = container_of(attr, struct device_attribute, attr);
	struct ssd16xx *epd = dev_get_drvdata(kobj_to_dev(kobj));
	bool needs_reads = file == &dev_attr_check || file->show == finding_show;

	return needs_reads && !epd->controller.bus.can_read ? 0 : attr->mode;
}

static const struct attribute_group ssd16xx_group = {
	.name = DIRECTORY,
	.attrs = ssd16xx_attrs,
	.bin_attrs = ssd16xx_picture_attrs,
	.is_visible = ssd16xx_attr_is_visible,
};

const struct attribute_group *ssd16xx_groups[] = {
	&ssd16xx_group,
	NULL
};
