/* SPDX-License-Identifier: GPL-2.0-only */
/* The three frames, and the worker that gets them onto the glass. */
#ifndef SSD16XX_REFRESH_H
#define SSD16XX_REFRESH_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "pixels/convert.h"
#include "policy.h"

struct ssd16xx;

/* The values of the file "state" in sysfs. */
enum ssd16xx_state {
	SSD16XX_SETTLED,
	SSD16XX_PENDING,
	SSD16XX_REFRESHING,
	SSD16XX_FAILED,
};

enum ssd16xx_freeze {
	SSD16XX_THAWED,		/* New frames are shown. */
	SSD16XX_FREEZING,	/* The waiting frame is still shown, but no later one. */
	SSD16XX_FROZEN,		/* New frames are held back. */
};

struct ssd16xx_stats {
	u64 frames;
	u64 refreshes[SSD16XX_MODE_COUNT];
	u64 cleanings;
	u64 maintenance;
	u64 repeats;
	u64 errors;
	unsigned int length_ms[SSD16XX_MODE_COUNT];
};

/**
 * struct ssd16xx_refresh - the frames and the worker's state, protected by &ssd16xx.lock
 * @converter: draws into @wanted
 * @wanted: the newest frame
 * @damage: the window of @wanted that is not yet in @next
 * @next: the frame to show: a copy of @wanted, inverted if the setting "invert" is on
 * @shown: the frame that was last shown
 * @changes: the window in which @next and @shown differ
 * @policy: the state that decides when and how to refresh
 * @refreshing: the worker is in a refresh. It then reads @next, @shown and
 *	@changes without the lock, so nobody may write them.
 * @stopped: the worker is not to run
 * @freeze: whether new frames are shown
 * @fault: why the last attempt failed
 * @state: as last announced in sysfs
 * @stats: counters for debugfs
 * @queue: a workqueue for this panel alone, so that no panel waits for another
 * @work: the worker
 * @timer: queues @work when the next task is due
 */
struct ssd16xx_refresh {
	struct ssd16xx_converter converter;
	struct ssd16xx_frame wanted;
	struct drm_rect damage;
	struct ssd16xx_frame next;
	struct ssd16xx_frame shown;
	struct drm_rect changes;

	struct ssd16xx_policy policy;
	bool refreshing;
	bool stopped;
	enum ssd16xx_freeze freeze;
	enum ssd16xx_fault fault;
	enum ssd16xx_state state;
	struct ssd16xx_stats stats;

	struct workqueue_struct *queue;
	struct work_struct work;
	struct hrtimer timer;
};

/* This clock includes time in suspend, because the picture on the glass ages then too. */
static inline s64 ssd16xx_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

int ssd16xx_refresh_init(struct ssd16xx *epd);
void ssd16xx_refresh_kick(struct ssd16xx *epd);
s64 ssd16xx_refresh_due_ms(struct ssd16xx *epd);
void ssd16xx_refresh_freeze(struct ssd16xx *epd, bool freeze);
void ssd16xx_refresh_stop(struct ssd16xx *epd, s64 deadline);
void ssd16xx_refresh_start(struct ssd16xx *epd);

#endif
