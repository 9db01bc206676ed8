// SPDX-License-Identifier: GPL-2.0-only
/* The counters in debugfs. */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/slab.h>

#include <drm/drm_file.h>

#include "debugfs.h"
#include "device.h"
#include "fbdev/fbdev.h"
#include "refresh/frames.h"

static size_t memory_bytes(struct ssd16xx *epd)
{
	const struct ssd16xx_bus *bus = &epd->controller.bus;
	size_t bytes = kmalloc_size_roundup(sizeof(*epd)) + ssd16xx_frames_size(&epd->config) +
		       kmalloc_size_roundup(ssd16xx_fbdev_size(epd)) +
		       kmalloc_size_roundup(bus->buffer_size) + bus->dbi.tx_buf9_len;
	enum ssd16xx_mode mode;

	for (mode = 0; mode < SSD16XX_MODE_COUNT; mode++)
		if (epd->config.luts[mode])
			bytes += kmalloc_size_roundup(sizeof(struct ssd16xx_lut));

	return bytes;
}

static int ssd16xx_stats_show(struct seq_file *file, void *unused)
{
	struct ssd16xx *epd = file->private;
	const struct ssd16xx_stats *stats = &epd->refresh.stats;
	enum ssd16xx_mode mode;

	mutex_lock(&epd->lock);
	seq_printf(file, "frames %llu\n", stats->frames);
	for (mode = SSD16XX_AUTO + 1; mode < SSD16XX_MODE_COUNT; mode++)
		seq_printf(file, "refreshes_%s %llu\n", ssd16xx_mode_names[mode],
			   stats->refreshes[mode]);
	for (mode = SSD16XX_AUTO + 1; mode < SSD16XX_MODE_COUNT; mode++)
		seq_printf(file, "%s_ms %u\n", ssd16xx_mode_names[mode], stats->length_ms[mode]);
	seq_printf(file, "cleanings %llu\n", stats->cleanings);
	seq_printf(file, "maintenance %llu\n", stats->maintenance);
	seq_printf(file, "repeats %llu\n", stats->repeats);
	seq_printf(file, "errors %llu\n", stats->errors);
	seq_printf(file, "partials_since_full %u\n", epd->refresh.policy.wear.partials);
	mutex_unlock(&epd->lock);

	seq_printf(file, "wakeups %d\n", atomic_read(&epd->controller.wakeups));
	seq_printf(file, "bus_bytes %lld\n", atomic64_read(&epd->controller.bus.bytes));
	seq_printf(file, "memory_bytes %zu\n", memory_bytes(epd));

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(ssd16xx_stats);

void ssd16xx_debugfs_init(struct drm_minor *minor)
{
	debugfs_create_file("epaper_stats", 0444, minor->debugfs_root, to_ssd16xx(minor->dev),
			    &ssd16xx_stats_fops);
}
