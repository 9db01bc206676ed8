// SPDX-License-Identifier: GPL-2.0-only
/* The file "check" in sysfs and the files with its findings, on boards that can read back. */

#include <linux/device.h>
#include <linux/string.h>

#include "checks.h"
#include "device.h"
#include "refresh/power.h"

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
 * @offset: the field's offset in that structure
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

struct attribute *const ssd16xx_check_attrs[] = {
	&dev_attr_check.attr,
	&finding_chip_status.attr.attr,
	&finding_user_id.attr.attr,
	&finding_waveform_version.attr.attr,
	&finding_supply_status.attr.attr,
	&finding_hv_status.attr.attr,
	&finding_ram_status.attr.attr,
	&finding_break_status.attr.attr,
	NULL
};

bool ssd16xx_is_check_file(const struct device_attribute *file)
{
	return file == &dev_attr_check || file->show == finding_show;
}
