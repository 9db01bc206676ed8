// SPDX-License-Identifier: GPL-2.0-only
/* The rules of refreshing and of caring for the glass. See docs/using/behaviour.md. */

#include <linux/minmax.h>
#include <linux/time64.h>

#include "policy.h"

/* A frame that fbdev never stops drawing is shown after this many gather times. */
#define GATHER_ROUNDS		4
/* Too short to notice, but a picture copied in several writes makes one refresh. */
#define MONO_GATHER_MS		20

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

static enum ssd16xx_mode frame_mode(const struct ssd16xx_situation *now_is,
				    const struct ssd16xx_settings *settings)
{
	enum ssd16xx_mode wish = now_is->request;

	if (wish == SSD16XX_AUTO)
		wish = settings->refresh_mode;

	if (now_is->gray || now_is->glass_gray || now_is->failures)
		return whole_glass_mode(now_is);
	if (wish == SSD16XX_FAST)
		return SSD16XX_FAST;
	if (wish == SSD16XX_FULL || wish == SSD16XX_GRAY || now_is->forced)
		return SSD16XX_FULL;
	if (!now_is->has_partial || !settings->allow_partial || !now_is->glass_known)
		return SSD16XX_FULL;
	if (wish == SSD16XX_AUTO && settings->clean_limit &&
	    now_is->partials >= settings->clean_limit)
		return SSD16XX_FULL;

	return SSD16XX_PARTIAL;
}

static s64 paced_until(const struct ssd16xx_situation *now_is,
		       const struct ssd16xx_settings *settings)
{
	if (!now_is->color)
		return 0;

	return now_is->pace_until - (settings->pace_burst - 1) * pace_interval(settings);
}

static s64 gathered_until(const struct ssd16xx_situation *now_is,
			  const struct ssd16xx_settings *settings)
{
	int quiet = now_is->color ? settings->gather_ms : min(settings->gather_ms, MONO_GATHER_MS);

	if (!now_is->gather_since)
		return 0;

	return min(now_is->drawn_at + quiet, now_is->gather_since + GATHER_ROUNDS * quiet);
}

/* When the waiting frame may start: 0 for at once, SSD16XX_NEVER if none waits. */
s64 ssd16xx_policy_due(const struct ssd16xx_situation *now_is,
		       const struct ssd16xx_settings *settings)
{
	if (!now_is->has_picture || (now_is->glass_known && !now_is->changed && !now_is->forced))
		return SSD16XX_NEVER;
	if (now_is->finishing || now_is->forced)
		return 0;
	if (now_is->failures)
		return now_is->retry_at;
	if (now_is->request != SSD16XX_AUTO)
		return 0;

	return max(paced_until(now_is, settings), gathered_until(now_is, settings));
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
	};

	if (plan.at != SSD16XX_NEVER || !now_is->has_picture || now_is->finishing)
		return plan;

	plan.mode = whole_glass_mode(now_is);
	if (now_is->powered)
		consider(&plan, SSD16XX_TASK_POWER_DOWN,
			 now_is->refreshed_at + settings->power_hold_ms);
	if (settings->clean_after && now_is->partials >= settings->clean_after)
		consider(&plan, SSD16XX_TASK_CLEAN,
			 now_is->refreshed_at + settings->clean_delay_ms);
	if (settings->maintenance_interval_s)
		consider(&plan, SSD16XX_TASK_MAINTAIN,
			 now_is->cleaned_at + (s64)settings->maintenance_interval_s * MSEC_PER_SEC);

	return plan;
}

void ssd16xx_policy_refreshed(struct ssd16xx_situation *now_is,
			      const struct ssd16xx_settings *settings,
			      enum ssd16xx_mode mode, s64 began, s64 now)
{
	s64 interval = pace_interval(settings);

	now_is->glass_known = true;
	now_is->glass_gray = mode == SSD16XX_GRAY;
	now_is->powered = mode == SSD16XX_PARTIAL;
	now_is->failures = 0;
	now_is->refreshed_at = now;

	if (mode == SSD16XX_PARTIAL) {
		now_is->partials++;
	} else {
		now_is->partials = 0;
		now_is->cleaned_at = now;
	}

	/* Explicit requests use the burst up too, but run up no debt beyond it. */
	now_is->pace_until = min(max(now_is->pace_until, began) + interval,
				 began + settings->pace_burst * interval);
}

void ssd16xx_policy_failed(struct ssd16xx_situation *now_is,
			   const struct ssd16xx_settings *settings, s64 now)
{
	s64 longest = RETRY_LONGEST_MS;

	/* With only BUSY broken, every attempt does refresh the glass. */
	if (now_is->color)
		longest = max(longest, pace_interval(settings));

	now_is->retry_at = now + min((s64)RETRY_FIRST_MS << min(now_is->failures, 20U), longest);
	now_is->failures++;
	now_is->glass_known = false;
	now_is->powered = false;
}
