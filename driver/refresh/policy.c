// SPDX-License-Identifier: GPL-2.0-only
/* The rules of refreshing and of caring for the glass. See docs/using/behaviour.md. */

#include <linux/minmax.h>
#include <linux/time64.h>

#include "policy.h"

/* A frame that fbdev never stops drawing is shown after this many gather times. */
#define GATHER_ROUNDS		4
/* Too short to notice, but a picture copied in several writes makes one refresh. */
#define MONO_GATHER_MS		20

/* Lets a program that waits for each refresh begin a burst without a gap. */
#define LONE_HOLD_MS		50

/* Time for a small board to finish booting, find its network and draw. */
#define FIRST_FRAME_MS		120000

#define MOST_WASTED_FLASHES	3
#define RETRY_FIRST_MS		1000
#define RETRY_LONGEST_MS	60000

static s64 pace_interval(const struct ssd16xx_settings *settings)
{
	return (s64)settings->pace_interval_s * MSEC_PER_SEC;
}

static enum ssd16xx_mode whole_glass_mode(const struct ssd16xx_situation *now_is)
{
	return now_is->gray ? SSD16XX_GRAY : SSD16XX_FULL;
}

static bool asked_by_name(const struct ssd16xx_situation *now_is)
{
	return now_is->forced ||
	       (now_is->request != SSD16XX_AUTO && now_is->request != SSD16XX_PARTIAL);
}

static s64 cleaning_owed_from(const struct ssd16xx_situation *now_is,
			      const struct ssd16xx_settings *settings)
{
	if (!settings->clean_after || now_is->partials < settings->clean_after)
		return SSD16XX_NEVER;
	if (!now_is->ghosts_cleared_at)
		return 0;

	return now_is->ghosts_cleared_at + (s64)settings->clean_interval_s * MSEC_PER_SEC;
}

static bool partial_will_do(const struct ssd16xx_situation *now_is,
			    const struct ssd16xx_settings *settings, enum ssd16xx_mode wish)
{
	if (!now_is->has_partial || !settings->allow_partial || !now_is->glass_known)
		return false;
	if (wish == SSD16XX_AUTO && settings->clean_limit &&
	    now_is->partials >= settings->clean_limit)
		return false;
	/* A device that powers off after each picture never makes the pause for a cleaning. */
	if (wish == SSD16XX_AUTO && !now_is->refreshed_at &&
	    now_is->drawn_at >= cleaning_owed_from(now_is, settings))
		return false;
	if (now_is->color)
		return (settings->quick_bw || wish == SSD16XX_PARTIAL) && !now_is->color_changed &&
		       !now_is->lacks_partial;

	return true;
}

static enum ssd16xx_mode frame_mode(const struct ssd16xx_situation *now_is,
				    const struct ssd16xx_settings *settings)
{
	enum ssd16xx_mode wish = now_is->request;

	if (wish == SSD16XX_AUTO)
		wish = settings->refresh_mode;

	if (now_is->gray || now_is->glass_gray || now_is->failures || now_is->repeating ||
	    now_is->daily_owed_by)
		return whole_glass_mode(now_is);
	if (wish == SSD16XX_FAST)
		return SSD16XX_FAST;
	if (wish == SSD16XX_FULL || wish == SSD16XX_GRAY || now_is->forced)
		return SSD16XX_FULL;

	return partial_will_do(now_is, settings, wish) ? SSD16XX_PARTIAL : SSD16XX_FULL;
}

static bool flashes(const struct ssd16xx_situation *now_is, enum ssd16xx_mode mode)
{
	return mode != SSD16XX_PARTIAL || now_is->lacks_partial;
}

static s64 paced_until(const struct ssd16xx_situation *now_is,
		       const struct ssd16xx_settings *settings)
{
	return now_is->pace_until - (settings->pace_burst - 1) * pace_interval(settings);
}

static s64 gathered_until(const struct ssd16xx_situation *now_is,
			  const struct ssd16xx_settings *settings)
{
	int quiet = now_is->color ? settings->gather_ms : min(settings->gather_ms, MONO_GATHER_MS);

	if (!now_is->gather_since || now_is->request != SSD16XX_AUTO)
		return 0;

	return min(now_is->drawn_at + quiet, now_is->gather_since + GATHER_ROUNDS * quiet);
}

/* A wrongly named panel fails every time, and must not be worn out for it. */
bool ssd16xx_policy_gave_up(const struct ssd16xx_situation *now_is)
{
	return now_is->wasted >= MOST_WASTED_FLASHES && !now_is->forced;
}

/* When the waiting frame may start: 0 for at once, SSD16XX_NEVER if none waits. */
s64 ssd16xx_policy_due(const struct ssd16xx_situation *now_is,
		       const struct ssd16xx_settings *settings)
{
	bool owed_now = now_is->daily_owed_by && (now_is->drawn_at || now_is->finishing);
	s64 due = gathered_until(now_is, settings);

	if (!now_is->has_picture || ssd16xx_policy_gave_up(now_is))
		return SSD16XX_NEVER;
	if (now_is->forced)
		return now_is->finishing ? 0 : now_is->forced_from;
	if (now_is->glass_known && !now_is->changed && !owed_now)
		return SSD16XX_NEVER;
	if (now_is->failures)
		return now_is->retry_at;
	if (now_is->finishing || asked_by_name(now_is))
		return 0;

	if (flashes(now_is, frame_mode(now_is, settings)))
		due = max(due, paced_until(now_is, settings));

	return due;
}

static s64 power_down_due(const struct ssd16xx_situation *now_is,
			  const struct ssd16xx_settings *settings)
{
	if (!now_is->powered)
		return SSD16XX_NEVER;

	return now_is->refreshed_at + (now_is->in_burst ? settings->power_hold_ms :
				       min(settings->power_hold_ms, LONE_HOLD_MS));
}

static s64 cleaning_due(const struct ssd16xx_situation *now_is,
			const struct ssd16xx_settings *settings)
{
	/* One that is owed from before a power-off comes with the first change. */
	if (!now_is->refreshed_at)
		return SSD16XX_NEVER;

	return max3(now_is->refreshed_at + settings->clean_delay_ms,
		    cleaning_owed_from(now_is, settings), paced_until(now_is, settings));
}

static s64 maintenance_due(const struct ssd16xx_situation *now_is,
			   const struct ssd16xx_settings *settings)
{
	if (!settings->maintenance_interval_s)
		return SSD16XX_NEVER;
	if (now_is->daily_owed_by)
		return now_is->daily_owed_by;

	return max(now_is->cleaned_at + (s64)settings->maintenance_interval_s * MSEC_PER_SEC,
		   paced_until(now_is, settings));
}

static void consider(struct ssd16xx_plan *plan, enum ssd16xx_task task, s64 at)
{
	if (at < plan->at) {
		plan->task = task;
		plan->at = at;
	}
}

struct ssd16xx_plan ssd16xx_policy_plan(const struct ssd16xx_situation *now_is,
					const struct ssd16xx_settings *settings)
{
	struct ssd16xx_plan plan = {
		.task = SSD16XX_TASK_SHOW,
		.mode = frame_mode(now_is, settings),
		.at = ssd16xx_policy_due(now_is, settings),
		.by_name = asked_by_name(now_is),
	};

	if (plan.at == SSD16XX_NEVER && now_is->glass_known && !now_is->finishing) {
		plan.mode = whole_glass_mode(now_is);
		consider(&plan, SSD16XX_TASK_CLEAN, cleaning_due(now_is, settings));
		consider(&plan, SSD16XX_TASK_MAINTAIN, maintenance_due(now_is, settings));
	}
	consider(&plan, SSD16XX_TASK_POWER_DOWN, power_down_due(now_is, settings));

	return plan;
}

/* Explicit requests use the burst up too, but run up no debt beyond it. */
static void spend_flash(struct ssd16xx_situation *now_is, const struct ssd16xx_settings *settings,
			s64 began)
{
	s64 interval = pace_interval(settings);

	now_is->pace_until = min(max(now_is->pace_until, began) + interval,
				 began + settings->pace_burst * interval);
}

void ssd16xx_policy_refreshed(struct ssd16xx_situation *now_is,
			      const struct ssd16xx_settings *settings,
			      enum ssd16xx_mode mode, s64 began, s64 now)
{
	now_is->glass_known = true;
	now_is->glass_gray = mode == SSD16XX_GRAY;
	now_is->powered = mode == SSD16XX_PARTIAL;
	/* Gaps no longer than the refreshes keep the time under voltage within twice theirs. */
	now_is->in_burst = now_is->partials && began - now_is->refreshed_at <= now - began;
	now_is->repeating = false;
	now_is->failures = 0;
	now_is->wasted = 0;
	now_is->refreshed_at = now;
	now_is->daily_owed_by = 0;

	if (mode == SSD16XX_PARTIAL) {
		now_is->partials++;
	} else {
		if (now_is->partials)
			now_is->ghosts_cleared_at = now;
		now_is->partials = 0;
		now_is->cleaned_at = now;
	}

	if (flashes(now_is, mode))
		spend_flash(now_is, settings, began);
}

/* The refresh of @plan may not have run to its end, and the controller has been reset. */
void ssd16xx_policy_doubted(struct ssd16xx_situation *now_is,
			    const struct ssd16xx_settings *settings,
			    const struct ssd16xx_plan *plan, s64 began)
{
	now_is->glass_known = false;
	now_is->powered = false;
	now_is->repeating = true;
	now_is->forced |= plan->by_name;

	if (plan->mode != SSD16XX_PARTIAL)
		spend_flash(now_is, settings, began);
}

void ssd16xx_policy_failed(struct ssd16xx_situation *now_is,
			   const struct ssd16xx_settings *settings, bool flashed, s64 now)
{
	s64 longest = flashed ? max_t(s64, RETRY_LONGEST_MS, pace_interval(settings)) :
				RETRY_LONGEST_MS;

	now_is->retry_at = now + min((s64)RETRY_FIRST_MS << min(now_is->failures, 20U), longest);
	now_is->failures++;
	now_is->wasted += flashed;
	now_is->glass_known = false;
	now_is->powered = false;
	now_is->repeating = false;
}

/* The glass holds a picture from before a power-off, and the situation has its history. */
void ssd16xx_policy_adopted(struct ssd16xx_situation *now_is,
			    const struct ssd16xx_settings *settings, s64 now)
{
	now_is->has_picture = true;
	now_is->glass_known = true;
	/* Whether that refresh ended a run of partials is not kept. */
	now_is->ghosts_cleared_at = now_is->cleaned_at;

	/* A daily refresh that is due anyway can show the first frame too. */
	if (maintenance_due(now_is, settings) <= now + FIRST_FRAME_MS)
		now_is->daily_owed_by = now + FIRST_FRAME_MS;
}

void ssd16xx_policy_give_up(struct ssd16xx_situation *now_is)
{
	now_is->wasted = MOST_WASTED_FLASHES;
}

void ssd16xx_policy_allow_one_try(struct ssd16xx_situation *now_is)
{
	now_is->wasted = min_t(unsigned int, now_is->wasted, MOST_WASTED_FLASHES - 1);
}

/* A frame has been drawn; with @gather, more of it may follow. */
void ssd16xx_policy_drawn(struct ssd16xx_situation *now_is, bool gather, s64 now)
{
	now_is->has_picture = true;
	now_is->drawn_at = now;
	now_is->gather_since = gather ? now_is->gather_since ?: now : 0;
	now_is->forced_from = 0;
}
