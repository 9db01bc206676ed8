/* SPDX-License-Identifier: GPL-2.0-only */
/* When and how the glass is refreshed. Pure functions; times are in ms. */
#ifndef SSD16XX_POLICY_H
#define SSD16XX_POLICY_H

#include <linux/limits.h>
#include <linux/types.h>

#include "description/settings.h"
#include "panels.h"

#define SSD16XX_NEVER	S64_MAX

/**
 * struct ssd16xx_situation - all that the choice of refresh depends on
 * @has_partial: the panel has a partial waveform
 * @lacks_partial: but this glass has turned out to have none
 * @color: it is colour glass
 * @has_picture: somebody has drawn a frame
 * @changed: that frame differs from the one last shown
 * @color_changed: it does so in a pixel that is or was red or yellow
 * @gray: it is in four greys
 * @request: the mode that was asked for explicitly, or SSD16XX_AUTO
 * @forced: refresh even if nothing changed
 * @forced_from: but not before this
 * @finishing: the device is going away or to sleep, so nothing can wait
 * @glass_known: the glass holds the frame last shown
 * @glass_gray: that frame was in four greys
 * @powered: the drive voltage was left on
 * @in_burst: the last refresh followed closely on the one before
 * @repeating: the last refresh is in doubt
 * @partials: partial refreshes since the last of another kind
 * @failures: attempts that have failed in a row
 * @wasted: those of them that may have flashed the glass
 * @refreshed_at: when the last refresh ended
 * @cleaned_at: when the last refresh that drove every pixel ended
 * @daily_owed_by: how long a daily refresh waits for the first frame after boot, or 0
 * @ghosts_cleared_at: when the last that ended a run of partials did, or 0
 * @gather_since: when fbdev began to draw this frame; 0 if it is not from fbdev
 * @drawn_at: when it was last drawn in
 * @pace_until: when the whole burst of flashes is earned back
 * @retry_at: when to try again after a failure
 */
struct ssd16xx_situation {
	bool has_partial;
	bool lacks_partial;
	bool color;

	bool has_picture;
	bool changed;
	bool color_changed;
	bool gray;
	enum ssd16xx_mode request;
	bool forced;
	s64 forced_from;
	bool finishing;

	bool glass_known;
	bool glass_gray;
	bool powered;
	bool in_burst;
	bool repeating;
	unsigned int partials;
	unsigned int failures;
	unsigned int wasted;

	s64 refreshed_at;
	s64 cleaned_at;
	s64 daily_owed_by;
	s64 ghosts_cleared_at;
	s64 gather_since;
	s64 drawn_at;
	s64 pace_until;
	s64 retry_at;
};

enum ssd16xx_task {
	SSD16XX_TASK_SHOW,
	SSD16XX_TASK_CLEAN,
	SSD16XX_TASK_MAINTAIN,
	SSD16XX_TASK_POWER_DOWN,
};

/**
 * struct ssd16xx_plan - the next thing to do
 * @task: what
 * @mode: with which waveform
 * @at: when; SSD16XX_NEVER if there is nothing to do
 * @by_name: somebody has asked for this very refresh
 */
struct ssd16xx_plan {
	enum ssd16xx_task task;
	enum ssd16xx_mode mode;
	s64 at;
	bool by_name;
};

s64 ssd16xx_policy_due(const struct ssd16xx_situation *now_is,
		       const struct ssd16xx_settings *settings);
struct ssd16xx_plan ssd16xx_policy_plan(const struct ssd16xx_situation *now_is,
					const struct ssd16xx_settings *settings);
void ssd16xx_policy_refreshed(struct ssd16xx_situation *now_is,
			      const struct ssd16xx_settings *settings,
			      enum ssd16xx_mode mode, s64 began, s64 now);
void ssd16xx_policy_doubted(struct ssd16xx_situation *now_is,
			    const struct ssd16xx_settings *settings,
			    const struct ssd16xx_plan *plan, s64 began);
void ssd16xx_policy_failed(struct ssd16xx_situation *now_is,
			   const struct ssd16xx_settings *settings, bool flashed, s64 now);
void ssd16xx_policy_adopted(struct ssd16xx_situation *now_is,
			    const struct ssd16xx_settings *settings, s64 now);
void ssd16xx_policy_give_up(struct ssd16xx_situation *now_is);
void ssd16xx_policy_allow_one_try(struct ssd16xx_situation *now_is);
void ssd16xx_policy_drawn(struct ssd16xx_situation *now_is, bool gather, s64 now);
bool ssd16xx_policy_gave_up(const struct ssd16xx_situation *now_is);

#endif
