/* SPDX-License-Identifier: GPL-2.0-only */
/* The newest frame, and the worker that gets it onto the glass. */
#ifndef SSD16XX_REFRESH_H
#define SSD16XX_REFRESH_H

#include <linux/hrtimer.h>
#include <linux/workqueue.h>

#include "controller/controller.h"
#include "policy.h"

struct ssd16xx;

enum ssd16xx_state {
	SSD16XX_SETTLED,
	SSD16XX_PENDING,
	SSD16XX_REFRESHING,
	SSD16XX_FAILED,
};

enum ssd16xx_freeze {
	SSD16XX_THAWED,
	SSD16XX_FREEZING,
	SSD16XX_FROZEN,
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
 * struct ssd16xx_refresh - under &ssd16xx.lock, except as noted
 * @wanted: the newest frame
 * @damage: the window of @wanted that is not yet in @next
 * @dithered: @wanted was converted with dithering
 * @next: @wanted as the worker last took it, inverted if that is set; the
 *	worker's alone
 * @shown: the frame that was last shown; the worker reads it without the lock
 * @has_shown: there has been one
 * @changes: the window in which @next and @shown differ; the worker's alone
 * @memory: bytes in the three frames
 * @situation: what the policy decides by
 * @refreshing: the worker is in a refresh
 * @stopped: the worker is not to run
 * @freeze: whether it takes new frames: yes, once more, or no
 * @told_of_partial: the log has been told that the glass lacks a partial waveform
 * @fault: why the last attempt failed
 * @state: as last announced in sysfs
 * @stats: counters for debugfs
 * @queue: the worker's own, so that no panel waits for another
 * @work: the worker
 * @timer: starts it when the next task is due
 */
struct ssd16xx_refresh {
	struct ssd16xx_frame wanted;
	struct drm_rect damage;
	bool dithered;

	struct ssd16xx_frame next;
	struct ssd16xx_frame shown;
	bool has_shown;
	struct drm_rect changes;
	size_t memory;

	struct ssd16xx_situation situation;
	bool refreshing;
	bool stopped;
	enum ssd16xx_freeze freeze;
	bool told_of_partial;
	enum ssd16xx_fault fault;
	enum ssd16xx_state state;
	struct ssd16xx_stats stats;

	struct workqueue_struct *queue;
	struct work_struct work;
	struct hrtimer timer;
};

/**
 * struct ssd16xx_drawing - what a commit brings
 * @source: the picture
 * @damage: the part of it that changed, in framebuffer coordinates
 * @request: the mode that is asked for
 * @forced: refresh even if the glass would stay the same
 * @gather: more of this frame may be on its way
 */
struct ssd16xx_drawing {
	struct ssd16xx_source source;
	struct drm_rect damage;
	enum ssd16xx_mode request;
	bool forced;
	bool gather;
};

/* Suspend counts: a picture that has stood for a day needs refreshing, asleep or not. */
static inline s64 ssd16xx_now_ms(void)
{
	return ktime_to_ms(ktime_get_boottime());
}

int ssd16xx_refresh_init(struct ssd16xx *epd);
void ssd16xx_refresh_draw(struct ssd16xx *epd, const struct ssd16xx_drawing *drawing);
void ssd16xx_refresh_draw_white(struct ssd16xx *epd);
void ssd16xx_refresh_adopt(struct ssd16xx *epd, unsigned int partials, s64 cleaned_at);
int ssd16xx_refresh_now(struct ssd16xx *epd, enum ssd16xx_mode mode);
void ssd16xx_refresh_settings_changed(struct ssd16xx *epd, const struct ssd16xx_settings *old);
s64 ssd16xx_refresh_due_ms(struct ssd16xx *epd);
void ssd16xx_refresh_stop(struct ssd16xx *epd);
void ssd16xx_refresh_freeze(struct ssd16xx *epd, bool freeze);
void ssd16xx_refresh_start(struct ssd16xx *epd);

#endif
