// SPDX-License-Identifier: GPL-2.0-only
/*
 * The glass keeps its picture without power, but the driver's knowledge of it is lost, so
 * the first refresh has to be a full one. To avoid that, user space saves the picture and
 * loads it at boot. User space must ensure that the file is undamaged and used only once;
 * the driver checks only that it belongs to this panel.
 */

#include <linux/fs.h>
#include <linux/math64.h>
#include <linux/string.h>
#include <linux/timekeeping.h>

#include "device.h"
#include "frames.h"

#define KEPT_VERSION	2
/* Loaded dates are clamped to this age, which is longer than any maintenance interval. */
#define OLDEST_S	(365 * 24 * 60 * 60)

static struct ssd16xx_kept_header own_header(const struct ssd16xx *epd)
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

static size_t header_size(const struct ssd16xx_kept_header *header)
{
	return le32_to_cpu(header->version) == 1 ? offsetof(typeof(*header), changed_at) :
						   sizeof(*header);
}

/* A frame's planes follow each other in memory. */
static size_t planes_size(const struct ssd16xx_frame *frame)
{
	return ssd16xx_frame_planes(frame) * frame->pitch * frame->height;
}

static s64 to_date(s64 time_ms)
{
	return ktime_get_real_seconds() - div_s64(ssd16xx_now_ms() - time_ms, MSEC_PER_SEC);
}

static s64 from_date(__le64 date)
{
	s64 now_s = ktime_get_real_seconds();
	s64 age_s = now_s - clamp_t(s64, le64_to_cpu(date), now_s - OLDEST_S, now_s);

	return ssd16xx_now_ms() - age_s * MSEC_PER_SEC;
}

/*
 * A board without an RTC sets its clock only after the picture is loaded, which makes the
 * last flash look too recent. So until the next flash, never save a later date than the one
 * that was loaded.
 */
static s64 date_of_flash(const struct ssd16xx *epd)
{
	s64 flashed_at = epd->refresh.policy.wear.flashed_at;

	if (flashed_at == epd->keep.flashed_at)
		return min_t(s64, to_date(flashed_at), le64_to_cpu(epd->keep.header.flashed_at));

	return to_date(flashed_at);
}

static ssize_t read_locked(struct ssd16xx *epd, char *buf, loff_t offset, size_t count)
{
	const struct ssd16xx_refresh *refresh = &epd->refresh;
	const struct ssd16xx_wear *wear = &refresh->policy.wear;
	struct ssd16xx_kept_header header = own_header(epd);

	if (refresh->freeze != SSD16XX_FROZEN || refresh->refreshing)
		return -EBUSY;
	if (refresh->policy.glass.state != SSD16XX_GLASS_KNOWN)
		return -ENODATA;

	header.inks = cpu_to_le32(refresh->shown.inks);
	header.partials = cpu_to_le32(wear->partials);
	header.flashed_at = cpu_to_le64(date_of_flash(epd));
	header.changed_at = cpu_to_le64(to_date(wear->changed_at));
	header.pages = cpu_to_le32(wear->pages);
	header.border = cpu_to_le32(epd->settings.border);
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

static ssize_t load_header(struct ssd16xx *epd, const char *buf, size_t count)
{
	struct ssd16xx_kept_header own = own_header(epd), *header = &epd->keep.header;
	u32 inks;

	epd->keep.taken = 0;
	memcpy(header, buf, min(count, sizeof(*header)));
	if (le32_to_cpu(header->version) == 1)
		own.version = header->version;
	if (count < header_size(header) || memcmp(header, &own, offsetof(typeof(own), inks)))
		return -EINVAL;

	inks = le32_to_cpu(header->inks);
	if (inks != epd->config.inks &&
	    (inks != SSD16XX_INKS_GRAY || !ssd16xx_has_mode(&epd->config, SSD16XX_GRAY)))
		return -EINVAL;

	epd->refresh.next.inks = inks;
	epd->keep.taken = header_size(header);

	return epd->keep.taken;
}

static void adopt(struct ssd16xx *epd)
{
	const struct ssd16xx_kept_header *header = &epd->keep.header;
	struct ssd16xx_wear wear = {
		.partials = le32_to_cpu(header->partials),
		.pages = le32_to_cpu(header->pages),
		.flashed_at = from_date(header->flashed_at),
		.changed_at = from_date(header->changed_at),
	};
	int border = le32_to_cpu(header->border);

	/* Version 1 did not store pages, so count every partial refresh as a page. */
	if (le32_to_cpu(header->version) == 1) {
		wear.pages = wear.partials;
		wear.changed_at = ssd16xx_now_ms();
		border = epd->settings.border;
	}

	epd->keep.flashed_at = wear.flashed_at;
	ssd16xx_frames_adopt(epd, wear, border);
}

/* The planes are collected in the frame "next", which is unused until something is drawn. */
static ssize_t load_planes(struct ssd16xx *epd, const char *buf, loff_t offset, size_t count)
{
	struct ssd16xx_frame *next = &epd->refresh.next;
	struct ssd16xx_keep *keep = &epd->keep;
	size_t size = header_size(&keep->header) + planes_size(next);

	if (offset != keep->taken || count > size - keep->taken)
		return -EINVAL;

	memcpy(next->planes[0] + keep->taken - header_size(&keep->header), buf, count);
	keep->taken += count;
	if (keep->taken == size)
		adopt(epd);

	return count;
}

ssize_t ssd16xx_keep_write(struct ssd16xx *epd, const char *buf, loff_t offset, size_t count)
{
	ssize_t ret;

	mutex_lock(&epd->lock);
	if (epd->refresh.wanted.number)
		ret = -EBUSY;
	else if (offset)
		ret = load_planes(epd, buf, offset, count);
	else
		ret = load_header(epd, buf, count);
	mutex_unlock(&epd->lock);

	return ret;
}
