// SPDX-License-Identifier: GPL-2.0-only
/*
 * The rules for refreshing: first the functions that plan the next task, then those that
 * record events in the policy's state. A "flash" is any refresh but a partial one. "Ghosts"
 * are what partial refreshes leave behind, and a "cleaning" is a flash that removes them.
 */

#include <linux/minmax.h>
#include <linux/time64.h>

#include "policy.h"

/*
 * A change that covers this much of the screen counts as a "page". A page leaves far more
 * ghosts than a small change such as a digit.
 */
#define PAGE_AREA_PERMILLE	333
/*
 * With cleaning=auto, a cleaning becomes due once this many pages or partial refreshes have
 * been shown since the last flash. The FADING count applies if black_fades(), and the OLD
 * count once the first of those refreshes is OLD_MS old.
 */
#define CLEAN_PAGES		5
#define CLEAN_PARTIALS		500
#define CLEAN_FADING_PARTIALS	100
#define CLEAN_OLD_PARTIALS	5
#define OLD_MS			(60 * 60 * 1000)
/* At any of these counts, the next frame is shown with a cleaning, without waiting for a pause. */
#define LIMIT_PAGES		50
#define LIMIT_PARTIALS		1000
#define LIMIT_FADING_PARTIALS	500
/*
 * A page counts as a page turn if at most this many refreshes, for a caption perhaps, lie
 * between the last pause and the page.
 */
#define REFRESHES_BEFORE_TURN	3
/*
 * After a page turn, a cleaning waits this long, so that it can coincide with the next page
 * turn. The time is long enough for a program that draws once a minute.
 */
#define READING_MS		65000
/*
 * A frame gets a full refresh if it changes this share of the pixels, and the picture has
 * been unchanged for this long, as in a photo frame.
 */
#define NEW_PICTURE_PERMILLE	100
#define NEW_PICTURE_AFTER_MS	100000
/* Cleanings may use the fast waveform for this long after a full refresh. */
#define FAST_CLEANING_MS	(24 * 60 * 60 * 1000)

/* Keeps the voltage on for a program that draws again as soon as a refresh ends. */
#define SHORT_HOLD_MS		50
/* Time for a small board to finish booting, find its network and draw. */
#define FIRST_FRAME_MS		120000

/*
 * A blinking caret (text cursor) stays on or off for less than this. A clock's blinking
 * colon stays for longer.
 */
#define BLINK_MS		950
/*
 * A change counts as blinking once it has repeated BLINK_REPEATS times. After a wrong
 * guess, BLINK_REPEATS_AGAIN repeats are needed.
 */
#define BLINK_REPEATS		3
#define BLINK_REPEATS_AGAIN	12
/* Refreshing for RESTLESS_MS with no pause of REST_MS is "restless": it wears the glass out. */
#define RESTLESS_MS		120000
#define REST_MS			5000

#define MAX_FAILED_FLASHES	3
#define RETRY_FIRST_MS		1000
#define RETRY_LONGEST_MS	60000

static s64 seconds(int count)
{
	return (s64)count * MSEC_PER_SEC;
}

/*
 * Whether cleaning adapts to the content. It does not if the user has chosen cleaning=count
 * or set clean_delay_ms: those settings are then followed as they are.
 */
static bool cleans_adaptively(const struct ssd16xx_settings *settings)
{
	return settings->cleaning == SSD16XX_CLEANING_AUTO && !settings->has_own_clean_delay;
}

static bool black_fades(const struct ssd16xx_facts *facts)
{
	return cleans_adaptively(facts->settings) && !facts->config->panel.chip->keeps_black;
}

/* The time from which a cleaning is due, or SSD16XX_NEVER. */
static s64 cleaning_due_at(const struct ssd16xx_wear *wear, const struct ssd16xx_facts *facts)
{
	const struct ssd16xx_settings *settings = facts->settings;
	s64 interval = seconds(settings->clean_interval_s);
	s64 earliest = wear->cleaned_at ? wear->cleaned_at + interval : 0;

	if (settings->cleaning == SSD16XX_CLEANING_COUNT)
		return settings->clean_after && wear->partials >= settings->clean_after ?
		       earliest : SSD16XX_NEVER;
	/*
	 * Fast typing would reach LIMIT_FADING_PARTIALS before clean_interval_s has passed.
	 * Near that limit, ignore the interval, so that the cleaning can happen in a pause.
	 */
	if (black_fades(facts) && wear->partials >= LIMIT_FADING_PARTIALS * 3 / 5)
		return 0;
	if (wear->pages >= CLEAN_PAGES ||
	    wear->partials >= (black_fades(facts) ? CLEAN_FADING_PARTIALS : CLEAN_PARTIALS))
		return earliest;
	if (wear->partials >= CLEAN_OLD_PARTIALS)
		return max(earliest, wear->ghosts_since + OLD_MS);

	return SSD16XX_NEVER;
}

static bool may_clean_with(const struct ssd16xx_request *request,
			   const struct ssd16xx_settings *settings)
{
	return (request->mode ?: settings->refresh_mode) == SSD16XX_AUTO || request->cleanable;
}

/* How many refreshes have come since the last pause, as seen at the time @at. */
static unsigned int refreshes_in_row(const struct ssd16xx_glass *glass,
				     const struct ssd16xx_settings *settings, s64 at)
{
	return at - glass->ended_at >= settings->clean_delay_ms ? 0 : glass->in_row;
}

/* A page turn is a page that follows a pause, unlike the scrolling caused by typing. */
static bool is_page_turn(const struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			 const struct ssd16xx_request *request)
{
	return cleans_adaptively(facts->settings) && may_clean_with(request, facts->settings) &&
	       facts->change.area_permille >= PAGE_AREA_PERMILLE &&
	       refreshes_in_row(&policy->glass, facts->settings, request->ready_at) <=
	       REFRESHES_BEFORE_TURN;
}

static bool is_new_picture(const struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			   const struct ssd16xx_request *request)
{
	/* For a page turn, ignore recent small changes, such as to a clock or a caption. */
	s64 since = is_page_turn(policy, facts, request) ? policy->wear.paged_at :
							   policy->wear.changed_at;

	return facts->settings->cleaning == SSD16XX_CLEANING_AUTO &&
	       facts->change.pixels_permille >= NEW_PICTURE_PERMILLE &&
	       request->ready_at - since >= NEW_PICTURE_AFTER_MS;
}

/* Whether the frame is shown with a flash in order to clean. */
static bool frame_should_clean(const struct ssd16xx_policy *policy,
			       const struct ssd16xx_facts *facts,
			       const struct ssd16xx_request *request)
{
	const struct ssd16xx_settings *settings = facts->settings;
	const struct ssd16xx_wear *wear = &policy->wear;

	/*
	 * A device that powers off after each picture is never idle long enough to clean,
	 * so a cleaning that is due is done with the first frame, as it is with a page
	 * turn.
	 */
	if ((!policy->glass.ended_at || is_page_turn(policy, facts, request)) &&
	    request->ready_at >= cleaning_due_at(wear, facts))
		return true;
	if (settings->cleaning == SSD16XX_CLEANING_COUNT)
		return settings->clean_limit && wear->partials >= settings->clean_limit;

	return wear->pages >= LIMIT_PAGES ||
	       wear->partials >= (black_fades(facts) ? LIMIT_FADING_PARTIALS : LIMIT_PARTIALS);
}

/* The waveform for a cleaning at the time @at. */
static enum ssd16xx_mode cleaning_mode(const struct ssd16xx_wear *wear,
				       const struct ssd16xx_facts *facts, s64 at)
{
	return cleans_adaptively(facts->settings) && facts->config->panel.cleans_fast &&
	       at < wear->fast_until ? SSD16XX_FAST : SSD16XX_FULL;
}

static enum ssd16xx_mode frame_mode(const struct ssd16xx_policy *policy,
				    const struct ssd16xx_facts *facts,
				    const struct ssd16xx_request *request)
{
	const struct ssd16xx_settings *settings = facts->settings;
	enum ssd16xx_mode wish = request->mode ?: settings->refresh_mode;
	enum ssd16xx_glass_state state = policy->glass.state;

	if (facts->change.to_gray)
		return SSD16XX_GRAY;
	if (facts->change.from_gray || state == SSD16XX_GLASS_DOUBTED ||
	    state == SSD16XX_GLASS_FAILED || policy->wear.full_by)
		return SSD16XX_FULL;
	if (wish == SSD16XX_FAST)
		return SSD16XX_FAST;

	if (ssd16xx_mode_flashes(wish) || state == SSD16XX_GLASS_UNKNOWN || facts->ram_lost ||
	    !ssd16xx_has_mode(facts->config, SSD16XX_PARTIAL) || !settings->allow_partial)
		return SSD16XX_FULL;
	if (may_clean_with(request, settings)) {
		if (is_new_picture(policy, facts, request))
			return SSD16XX_FULL;
		if (frame_should_clean(policy, facts, request))
			return cleaning_mode(&policy->wear, facts, request->ready_at);
	}
	if (facts->config->inks != SSD16XX_INKS_MONO &&
	    (facts->change.color || policy->glass.lacks_partial ||
	     (wish == SSD16XX_AUTO && !settings->quick_bw)))
		return SSD16XX_FULL;

	return SSD16XX_PARTIAL;
}

/* When the rate limit allows the next flash. */
static s64 next_flash_at(const struct ssd16xx_wear *wear, const struct ssd16xx_settings *settings)
{
	return wear->pace_until - (settings->pace_burst - 1) * seconds(settings->pace_interval_s);
}

static s64 retry_at(const struct ssd16xx_glass *glass, const struct ssd16xx_settings *settings,
		    const struct ssd16xx_request *request)
{
	s64 delay = (s64)RETRY_FIRST_MS << min(glass->failures - 1, 20U);
	s64 longest = RETRY_LONGEST_MS;

	if (glass->failed_flashes)
		longest = max(longest, seconds(settings->pace_interval_s));
	else if (request->ready_at)
		/*
		 * A new frame is waiting. Retry soon: the fault may have been fixed, and no
		 * failed attempt has flashed the glass yet.
		 */
		longest = RETRY_FIRST_MS;

	return glass->ended_at + min(delay, longest);
}

/* A wrongly named panel fails every time, and must not be worn out by retries. */
bool ssd16xx_policy_gave_up(const struct ssd16xx_policy *policy)
{
	return policy->glass.failed_flashes >= MAX_FAILED_FLASHES;
}

bool ssd16xx_policy_is_restless(const struct ssd16xx_policy *policy, s64 now)
{
	const struct ssd16xx_glass *glass = &policy->glass;

	return now - glass->ended_at < REST_MS && glass->ended_at - glass->busy_since >= RESTLESS_MS;
}

/*
 * Whether the change may be one half of a caret's blink. If so, the frame is delayed until
 * the other half undoes the change, and no refresh is needed. Where colour glass would have
 * to flash, any caret-sized change is delayed, because confirming the blinking first would
 * cost several flashes.
 */
static bool awaits_blink(const struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			 const struct ssd16xx_plan *plan)
{
	const struct ssd16xx_change *change = &facts->change;

	if (!change->caret || plan->request.mode != SSD16XX_AUTO ||
	    policy->glass.state != SSD16XX_GLASS_KNOWN)
		return false;
	if (facts->config->inks != SSD16XX_INKS_MONO && plan->mode != SSD16XX_PARTIAL)
		return true;

	return change->hides_caret && change->caret == policy->blink.caret &&
	       policy->blink.repeats >= BLINK_REPEATS;
}

static bool frame_needs_refresh(const struct ssd16xx_policy *policy,
				const struct ssd16xx_facts *facts,
				const struct ssd16xx_request *request)
{
	return policy->glass.state != SSD16XX_GLASS_KNOWN || facts->change.any ||
	       request->forced || (ssd16xx_mode_flashes(request->mode) && policy->wear.partials) ||
	       (policy->wear.full_by && (request->ready_at || facts->finishing));
}

static s64 frame_at(const struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
		    const struct ssd16xx_plan *plan)
{
	const struct ssd16xx_request *request = &plan->request;
	s64 at = 0;

	if (!facts->has_frame || !frame_needs_refresh(policy, facts, request))
		return SSD16XX_NEVER;
	if (request->forced && request->urgent)
		return 0;
	if (ssd16xx_policy_gave_up(policy))
		return SSD16XX_NEVER;
	if (policy->glass.state == SSD16XX_GLASS_FAILED)
		at = retry_at(&policy->glass, facts->settings, request);
	if (request->urgent || facts->finishing)
		return at;

	at = max(at, min(request->ready_at, request->ready_by));
	if (awaits_blink(policy, facts, plan))
		at = max(at, policy->glass.ended_at) + BLINK_MS;
	/* Glass that has no partial waveform flashes when it is asked for a partial refresh. */
	if (plan->mode != SSD16XX_PARTIAL || policy->glass.lacks_partial)
		return max(at, next_flash_at(&policy->wear, facts->settings));

	return at;
}

/* When to clean if no frame comes. */
static s64 cleaning_at(const struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts)
{
	const struct ssd16xx_wear *wear = &policy->wear;
	s64 pause_at = policy->glass.ended_at + facts->settings->clean_delay_ms;

	/* After a power-off, cleaning waits for the first change: see frame_should_clean(). */
	if (!policy->glass.ended_at)
		return SSD16XX_NEVER;
	if (wear->reading && cleans_adaptively(facts->settings))
		pause_at = max(pause_at, wear->paged_at + READING_MS);

	return max3(pause_at, cleaning_due_at(wear, facts), next_flash_at(wear, facts->settings));
}

static s64 maintenance_at(const struct ssd16xx_wear *wear, const struct ssd16xx_settings *settings)
{
	if (!settings->maintenance_interval_s)
		return SSD16XX_NEVER;

	return wear->full_by ?: max(wear->flashed_at + seconds(settings->maintenance_interval_s),
				    next_flash_at(wear, settings));
}

static void prefer_if_sooner(struct ssd16xx_plan *plan, enum ssd16xx_task task, s64 at)
{
	if (at < plan->at) {
		plan->task = task;
		plan->at = at;
	}
}

struct ssd16xx_plan ssd16xx_policy_plan(const struct ssd16xx_policy *policy,
					const struct ssd16xx_facts *facts)
{
	const struct ssd16xx_settings *settings = facts->settings;
	struct ssd16xx_plan plan = { .task = SSD16XX_TASK_SHOW };

	if (!facts->held_back)
		plan.request = policy->request;
	plan.mode = frame_mode(policy, facts, &plan.request);
	plan.frame_at = frame_at(policy, facts, &plan);
	plan.at = plan.frame_at;

	if (plan.at == SSD16XX_NEVER && policy->glass.state == SSD16XX_GLASS_KNOWN &&
	    !facts->finishing) {
		prefer_if_sooner(&plan, SSD16XX_TASK_CLEAN, cleaning_at(policy, facts));
		prefer_if_sooner(&plan, SSD16XX_TASK_MAINTAIN,
				 maintenance_at(&policy->wear, settings));
		plan.mode = facts->change.to_gray ? SSD16XX_GRAY : SSD16XX_FULL;
		if (plan.task == SSD16XX_TASK_CLEAN && plan.mode == SSD16XX_FULL)
			plan.mode = cleaning_mode(&policy->wear, facts, plan.at);
	}
	if (policy->glass.power_down_at)
		prefer_if_sooner(&plan, SSD16XX_TASK_POWER_DOWN, policy->glass.power_down_at);

	return plan;
}

/* A frame has been drawn. If it replaces one that asked for a flash, it inherits that request. */
void ssd16xx_policy_asked(struct ssd16xx_policy *policy, struct ssd16xx_request request)
{
	const struct ssd16xx_request *older = &policy->request;

	if (ssd16xx_mode_flashes(older->mode) && !ssd16xx_mode_flashes(request.mode))
		request.mode = older->mode;
	request.forced |= older->forced;
	request.urgent |= older->urgent;
	if (older->ready_by)
		request.ready_by = min(request.ready_by, older->ready_by);

	policy->request = request;
	policy->blink.drawn_quickly = request.ready_at - policy->blink.drawn_at < BLINK_MS;
	policy->blink.drawn_at = request.ready_at;
}

/* The driver had given up, but a different picture has been drawn: allow one more attempt. */
void ssd16xx_policy_new_picture(struct ssd16xx_policy *policy)
{
	policy->glass.failed_flashes = MAX_FAILED_FLASHES - 1;
}

/* The frame's refresh begins, or it needs none. Either way its request is used up. */
void ssd16xx_policy_taken(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts)
{
	if (!facts->held_back)
		policy->request = (struct ssd16xx_request){};
}

/* Update the detection of a blinking caret, after the frame of @plan has been shown. */
static void count_blink(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			const struct ssd16xx_plan *plan)
{
	struct ssd16xx_blink *blink = &policy->blink;

	if (!facts->change.caret)
		return;

	if (facts->change.caret != blink->caret)
		blink->repeats = 0;
	else if (!blink->drawn_quickly)
		blink->repeats = min(blink->repeats, 0);
	else if (awaits_blink(policy, facts, plan))
		/*
		 * The delay did not help: the blinking has stopped, or the program waits
		 * for each refresh before it draws again.
		 */
		blink->repeats = BLINK_REPEATS - BLINK_REPEATS_AGAIN;
	else if (blink->repeats < BLINK_REPEATS)
		blink->repeats++;
	blink->caret = facts->change.caret;
}

/*
 * Urgent flashes count against the rate limit too, but delay later flashes by one interval
 * at most.
 */
static void count_flash(struct ssd16xx_wear *wear, const struct ssd16xx_settings *settings,
			s64 began)
{
	s64 interval = seconds(settings->pace_interval_s);

	wear->pace_until = min(max(wear->pace_until, began) + interval,
			       began + settings->pace_burst * interval);
}

/* Note what the rules for cleaning need to know about a refresh that went well. */
static void count_change(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			 const struct ssd16xx_plan *plan, const struct ssd16xx_result *result,
			 s64 now)
{
	unsigned int rated_ms = facts->config->panel.updates[result->mode].duration_ms;
	struct ssd16xx_wear *wear = &policy->wear;

	if (facts->change.any)
		wear->changed_at = now;
	if (facts->change.area_permille >= PAGE_AREA_PERMILLE) {
		wear->reading = is_page_turn(policy, facts, &plan->request);
		wear->paged_at = now;
	}

	/* Most boards cannot read the sensor, so a slow refresh is the only sign of cold. */
	if (result->length_ms > rated_ms * 3 / 2)
		wear->fast_until = 0;
	else if (result->mode == SSD16XX_FULL)
		wear->fast_until = now + FAST_CLEANING_MS;
}

static void refreshed(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
		      enum ssd16xx_mode mode, s64 began, s64 now)
{
	struct ssd16xx_glass *glass = &policy->glass;
	struct ssd16xx_wear *wear = &policy->wear;
	int hold_ms = facts->settings->power_hold_ms;

	glass->state = SSD16XX_GLASS_KNOWN;
	glass->failures = 0;
	glass->failed_flashes = 0;
	glass->in_row = refreshes_in_row(glass, facts->settings, began) + 1;
	wear->full_by = 0;

	if (mode != SSD16XX_PARTIAL) {
		if (wear->partials)
			wear->cleaned_at = now;
		wear->flashed_at = now;
		wear->partials = 0;
		wear->pages = 0;
		return;
	}

	/*
	 * Hold the drive voltage for all of power_hold_ms only in a burst of partial
	 * refreshes: when the gap before this refresh was no longer than the refresh
	 * itself.
	 */
	if (!wear->partials || began - glass->ended_at > now - began)
		hold_ms = min(hold_ms, SHORT_HOLD_MS);
	glass->power_down_at = now + hold_ms;

	if (!wear->partials++)
		wear->ghosts_since = now;
	wear->pages += facts->change.area_permille >= PAGE_AREA_PERMILLE;
}

/* The task of @plan has ended, in success or failure. */
void ssd16xx_policy_ended(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			  const struct ssd16xx_plan *plan, const struct ssd16xx_result *result,
			  s64 began, s64 now)
{
	struct ssd16xx_glass *glass = &policy->glass;

	glass->lacks_partial = result->lacks_partial;
	glass->power_down_at = 0;
	if (plan->task == SSD16XX_TASK_POWER_DOWN && !result->fault)
		return;

	if (!glass->ended_at || began - glass->ended_at >= REST_MS)
		glass->busy_since = began;
	/*
	 * Time spent in flashes does not count as restless: flashes are rate-limited, and a
	 * few slow ones in a row are normal.
	 */
	if (result->mode != SSD16XX_PARTIAL)
		glass->busy_since += now - began;
	if (!result->fault) {
		count_blink(policy, facts, plan);
		count_change(policy, facts, plan, result, now);
		refreshed(policy, facts, result->mode, began, now);
		if (result->mode != SSD16XX_PARTIAL || glass->lacks_partial)
			count_flash(&policy->wear, facts->settings, began);
	} else if (result->fault == SSD16XX_FAULT_DOUBT) {
		glass->state = SSD16XX_GLASS_DOUBTED;
		policy->request.urgent |= plan->request.urgent;
		if (result->mode != SSD16XX_PARTIAL)
			count_flash(&policy->wear, facts->settings, began);
	} else {
		glass->state = SSD16XX_GLASS_FAILED;
		glass->failures++;
		glass->failed_flashes += result->activated;
		/*
		 * Give up at once if the very first flash timed out: with a wrongly named
		 * controller, each attempt may run for many minutes.
		 */
		if (result->fault == SSD16XX_FAULT_BUSY_STUCK && result->activated &&
		    !policy->wear.flashed_at)
			glass->failed_flashes = MAX_FAILED_FLASHES;
	}
	glass->ended_at = now;
}

void ssd16xx_policy_settings_changed(struct ssd16xx_policy *policy,
				     const struct ssd16xx_settings *old,
				     const struct ssd16xx_settings *new)
{
	if (new->pace_burst != old->pace_burst || new->pace_interval_s != old->pace_interval_s)
		policy->wear.pace_until = 0;
	if (new->maintenance_interval_s != old->maintenance_interval_s)
		policy->wear.full_by = 0;
}

/* The glass holds a picture from before a power-off, and @wear is what was kept with it. */
void ssd16xx_policy_adopted(struct ssd16xx_policy *policy, const struct ssd16xx_settings *settings,
			    struct ssd16xx_wear wear, s64 now)
{
	/* A kept picture does not store these three times, so approximate them. */
	wear.paged_at = wear.changed_at;
	wear.ghosts_since = wear.flashed_at;
	wear.cleaned_at = wear.flashed_at;
	/* If the daily refresh is due, wait for the first frame, so that one flash does both. */
	if (maintenance_at(&wear, settings) <= now + FIRST_FRAME_MS)
		wear.full_by = now + FIRST_FRAME_MS;

	policy->glass.state = SSD16XX_GLASS_KNOWN;
	policy->wear = wear;
}
