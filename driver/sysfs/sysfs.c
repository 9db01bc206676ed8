// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's directory in sysfs, and the files in it that report its state or request a
 * refresh.
 */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/string.h>

#include "checks.h"
#include "controller/activate.h"
#include "device.h"
#include "fbdev/fbdev.h"
#include "picture.h"
#include "refresh/frames.h"
#include "settings.h"
#include "sysfs.h"

#define DIRECTORY	"epaper"

#define MAX_FILES	64

/* These files read one field without the lock; the value can go stale at once anyway. */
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
SHOW(console_active, "%d", ssd16xx_fbdev_has_console(epd));

/*
 * Report a condition that is not an error but may explain a delay. If several apply, report
 * the most important.
 */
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
	else if (ssd16xx_policy_gave_up(&refresh->policy) && !refresh->refreshing &&
		 refresh->next.number == refresh->wanted.number && !refresh->policy.request.forced)
		hint = "gave-up";
	else if (refresh->policy.glass.lacks_partial && epd->settings.allow_partial)
		hint = "no-partial";
	else if (!ssd16xx_busy_is_wired(&epd->controller.bus.busy))
		hint = "no-busy";
	else if (ssd16xx_policy_is_restless(&refresh->policy, ssd16xx_now_ms()))
		hint = "restless";
	else if (ssd16xx_frame_has_gray(&refresh->wanted))
		hint = "gray";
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

/*
 * The worker needs a file's node to wake those who poll it. The files are created only
 * after probe, so look the node up when the file is read, which a poller does first.
 */
static void remember_file(struct ssd16xx *epd, struct kernfs_node **file, const char *name)
{
	struct kernfs_node *dir = sysfs_get_dirent(epd->drm.dev->kobj.sd, DIRECTORY);

	mutex_lock(&epd->lock);
	if (dir && !*file)
		*file = sysfs_get_dirent(dir, name);
	mutex_unlock(&epd->lock);
	sysfs_put(dir);
}

static void forget_file(struct kernfs_node **file)
{
	if (*file)
		sysfs_notify_dirent(*file);
	sysfs_put(*file);
	*file = NULL;
}

/*
 * Removing a file does not wake its pollers. Call this after the files are removed, so that
 * the pollers wake up and get ENODEV.
 */
void ssd16xx_sysfs_release_pollers(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	forget_file(&epd->state_file);
	forget_file(&epd->shown_frame_file);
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

	remember_file(epd, &epd->state_file, "state");
	/* A script that has just written to /dev/fb0 must not be told "settled". */
	ssd16xx_fbdev_flush(epd);

	return sysfs_emit(buf, "%s\n", names[READ_ONCE(epd->refresh.state)]);
}
static DEVICE_ATTR_RO(state);

static ssize_t emit_number(struct ssd16xx *epd, const struct ssd16xx_frame *frame, char *buf)
{
	ssize_t length;

	mutex_lock(&epd->lock);
	length = sysfs_emit(buf, "%llu\n", frame->number);
	mutex_unlock(&epd->lock);

	return length;
}

static ssize_t newest_frame_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);

	ssd16xx_fbdev_flush(epd);

	return emit_number(epd, &epd->refresh.wanted, buf);
}
static DEVICE_ATTR_RO(newest_frame);

static ssize_t shown_frame_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);

	remember_file(epd, &epd->shown_frame_file, "shown_frame");

	return emit_number(epd, &epd->refresh.shown, buf);
}
static DEVICE_ATTR_RO(shown_frame);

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

	ssd16xx_fbdev_flush(epd);

	return ssd16xx_frames_redraw(epd, mode) ?: count;
}
static DEVICE_ATTR_WO(refresh);

static ssize_t freeze_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);
	bool freeze = sysfs_streq(buf, "1");

	if (!freeze && !sysfs_streq(buf, "0"))
		return -EINVAL;

	ssd16xx_fbdev_flush(epd);
	ssd16xx_refresh_freeze(epd, freeze);

	return count;
}
static DEVICE_ATTR_WO(freeze);

/* ssd16xx_sysfs_init() appends the settings and the checks. */
static struct attribute *ssd16xx_attrs[MAX_FILES + 1] = {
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
	&dev_attr_newest_frame.attr,
	&dev_attr_shown_frame.attr,
	&dev_attr_console_active.attr,
	&dev_attr_refresh.attr,
	&dev_attr_freeze.attr,
};

static void append_files(struct attribute *const *files)
{
	int count = 0;

	while (ssd16xx_attrs[count])
		count++;
	while (*files && !WARN_ON(count == MAX_FILES))
		ssd16xx_attrs[count++] = *files++;
}

/* A directory can have only one attribute group, so the lists are joined. Call this once. */
void ssd16xx_sysfs_init(void)
{
	append_files(ssd16xx_setting_attrs);
	append_files(ssd16xx_check_attrs);
}

static umode_t ssd16xx_attr_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	struct device_attribute *file = container_of(attr, struct device_attribute, attr);
	struct ssd16xx *epd = dev_get_drvdata(kobj_to_dev(kobj));

	return ssd16xx_is_check_file(file) && !epd->controller.bus.can_read ? 0 : attr->mode;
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
