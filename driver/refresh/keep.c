// SPDX-License-Identifier: GPL-2.0-only
/*
 * The glass keeps its picture without power, but the driver's knowledge of it
 * is lost, and with that the first refresh has to be a full one. User space can
 * carry the knowledge over. It answers for the picture being undamaged and used
 * only once; here it is checked that it belongs to this panel.
 */

#include <linux/fs.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "device.h"

#define KEPT_VERSION	1
/* Older than any maintenance interval. */
#define OLDEST_S	(365 * 24 * 60 * 60)

static struct ssd16xx_kept_header identity(const struct ssd16xx *epd)
{
	const struct ssd16xx_panel *panel = &epd->config.panel;
	struct ssd16xx_kept_header header = {
		.magic = { 'E', 'P', 'D', 'K' },
		.version = cpu_to_le32(KEPT_VERSION),
		.width = cpu_to_le32(panel->width),
		.height = cpu_to_le32(panel->height),
	};

	strscpy_pad(header.name, panel->name, sizeof(header.name));

	return header;
}

/* A frame's planes follow each other in memory. */
static size_t planes_size(const struct ssd16xx_frame *frame)
{
	return ssd16xx_frame_planes(frame) * frame->pitch * frame->height;
}

/*
 * A board without a battery clock learns the time after it has handed the
 * picture in. The date that it came with is then truer than the age worked out
 * from it, which leaves out the time without power.
 */
static s64 date_of_cleaning(const struct ssd16xx *epd)
{
	s64 cleaned_at = epd->refresh.situation.cleaned_at;
	s64 date = ktime_get_real_seconds() - div_s64(ssd16xx_now_ms() - cleaned_at, MSEC_PER_SEC);

	if (cleaned_at == epd->keep.cleaned_at)
		return min_t(s64, date, le64_to_cpu(epd->keep.header.cleaned_at));

	return date;
}

static ssize_t read_locked(struct ssd16xx *epd, char *buf, loff_t offset, size_t count)
{
	const struct ssd16xx_refresh *refresh = &epd->refresh;
	const struct ssd16xx_situation *situation = &refresh->situation;
	struct ssd16xx_kept_header header = identity(epd);

	if (refresh->freeze != SSD16XX_FROZEN || refresh->refreshing)
		return -EBUSY;
	if (!situation->glass_known)
		return -ENODATA;

	header.inks = cpu_to_le32(refresh->shown.inks);
	header.partials = cpu_to_le32(situation->partials);
	header.cleaned_at = cpu_to_le64(date_of_cleaning(epd));
	if (offset < sizeof(header))
		return memory_read_from_buffer(buf, count, &offset, &header, sizeof(header));

	offset -= sizeof(header);

	return memory_read_from_buffer(buf, count, &offset, refresh->shown.planes[0],
				       planes_size(&refresh->shown));
}

ssize_t ssd16xx_keep_read(struct ssd16xx *epd, char *buf, loff_t offset, size_t count)
{
	ssize_t ret;

	mutex_lock(&epd->lock);
	ret = read_locked(epd, buf, offset, count);
	mutex_unlock(&epd->lock);

	return ret;
}

static ssize_t take_header(struct ssd16xx *epd, const char *buf, size_t count)
{
	struct ssd16xx_kept_header own = identity(epd), *header = &epd->keep.header;
	u32 inks;

	epd->keep.taken = 0;
	if (count < sizeof(*header) || memcmp(buf, &own, offsetof(typeof(own), inks)))
		return -EINVAL;

	memcpy(header, buf, sizeof(*header));
	inks = le32_to_cpu(header->inks);
	if (inks != epd->config.inks &&
	    (inks != SSD16XX_INKS_GRAY || !ssd16xx_has_mode(&epd->config, SSD16XX_GRAY)))
		return -EINVAL;

	epd->refresh.next.inks = inks;
	epd->keep.taken = sizeof(*header);

	return sizeof(*header);
}

static void adopt(struct ssd16xx *epd)
{
	const struct ssd16xx_kept_header *header = &epd->keep.header;
	s64 now_s = ktime_get_real_seconds();
	s64 then_s = clamp_t(s64, le64_to_cpu(header->cleaned_at), now_s - OLDEST_S, now_s);

	epd->keep.cleaned_at = ssd16xx_now_ms() - (now_s - then_s) * MSEC_PER_SEC;
	ssd16xx_refresh_adopt(epd, le32_to_cpu(header->partials), epd->keep.cleaned_at);
}

/* Until there is a picture the worker has no use for its frame, so it is gathered there. */
static ssize_t take_planes(struct ssd16xx *epd, const char *buf, loff_t offset, size_t count)
{
	struct ssd16xx_frame *next = &epd->refresh.next;
	struct ssd16xx_keep *keep = &epd->keep;
	size_t size = sizeof(keep->header) + planes_size(next);

	if (offset != keep->taken || count > size - keep->taken)
		return -EINVAL;

	memcpy(next->planes[0] + keep->taken - sizeof(keep->header), buf, count);
	keep->taken += count;
	if (keep->taken == size)
		adopt(epd);

	return count;
}

ssize_t ssd16xx_keep_write(struct ssd16xx *epd, const char *buf, loff_t offset, size_t count)
{
	ssize_t ret;

	mutex_lock(&epd->lock);
	if (epd->refresh.situation.has_picture)
		ret = -EBUSY;
	else if (offset)
		ret = take_planes(epd, buf, offset, count);
	else
		ret = take_header(epd, buf, count);
	mutex_unlock(&epd->lock);

	return ret;
}
