// SPDX-License-Identifier: GPL-2.0-only
/*
 * Frames as files in sysfs. KMS cannot read them back: the picture outlives
 * the client and the framebuffer that it came from.
 */

#include <linux/device.h>

#include "device.h"
#include "fbdev/fbdev.h"
#include "picture.h"

#define RGB_BYTES	3

/* Read part of @frame as a binary PPM file, in the orientation in which programs draw. */
static size_t read_ppm(struct ssd16xx *epd, const struct ssd16xx_frame *frame, char *buf,
		       loff_t offset, size_t count)
{
	struct ssd16xx_orientation orientation = epd->config.orientation;
	unsigned int width = epd->kms.mode.hdisplay, height = epd->kms.mode.vdisplay;
	char header[32];
	size_t header_size = scnprintf(header, sizeof(header), "P6\n%u %u\n255\n", width, height);
	size_t size = header_size + RGB_BYTES * width * height;
	size_t start = min_t(loff_t, offset, size), end = min(start + count, size), at;
	u32 xrgb = 0;

	for (at = start; at < min(header_size, end); at++)
		*buf++ = header[at];

	for (; at < end; at++) {
		unsigned int pixel = (at - header_size) / RGB_BYTES;
		unsigned int channel = (at - header_size) % RGB_BYTES;

		if (!channel || at == start)
			xrgb = ssd16xx_xrgb_at(frame, orientation, pixel % width, pixel / width);
		*buf++ = xrgb >> 8 * (RGB_BYTES - 1 - channel);
	}

	return end - start;
}

static ssize_t shown_picture_read(struct file *file, struct kobject *kobj,
				  SSD16XX_BIN_CONST struct bin_attribute *attr, char *buf,
				  loff_t offset, size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(kobj_to_dev(kobj));
	ssize_t ret = -ENODATA;

	mutex_lock(&epd->lock);
	if (epd->refresh.shown.number)
		ret = read_ppm(epd, &epd->refresh.shown, buf, offset, count);
	mutex_unlock(&epd->lock);

	return ret;
}
static BIN_ATTR_ADMIN_RO(shown_picture, 0);

static ssize_t newest_picture_read(struct file *file, struct kobject *kobj,
				   SSD16XX_BIN_CONST struct bin_attribute *attr, char *buf,
				   loff_t offset, size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(kobj_to_dev(kobj));
	ssize_t ret = -ENODATA;

	if (!offset)
		ssd16xx_fbdev_flush(epd);

	mutex_lock(&epd->lock);
	if (epd->refresh.wanted.number)
		ret = read_ppm(epd, &epd->refresh.wanted, buf, offset, count);
	mutex_unlock(&epd->lock);

	return ret;
}
static BIN_ATTR_ADMIN_RO(newest_picture, 0);

static ssize_t kept_picture_read(struct file *file, struct kobject *kobj,
				 SSD16XX_BIN_CONST struct bin_attribute *attr, char *buf,
				 loff_t offset, size_t count)
{
	return ssd16xx_keep_read(dev_get_drvdata(kobj_to_dev(kobj)), buf, offset, count);
}

static ssize_t kept_picture_write(struct file *file, struct kobject *kobj,
				  SSD16XX_BIN_CONST struct bin_attribute *attr, char *buf,
				  loff_t offset, size_t count)
{
	struct ssd16xx *epd = dev_get_drvdata(kobj_to_dev(kobj));
	ssize_t ret = ssd16xx_keep_write(epd, buf, offset, count);

	if (ret > 0)
		ssd16xx_fbdev_picture_changed(epd, NULL);

	return ret;
}
static BIN_ATTR_ADMIN_RW(kept_picture, 0);

SSD16XX_BIN_CONST struct bin_attribute *ssd16xx_picture_attrs[] = {
	&bin_attr_kept_picture,
	&bin_attr_shown_picture,
	&bin_attr_newest_picture,
	NULL
};
