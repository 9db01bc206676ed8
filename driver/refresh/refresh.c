// SPDX-License-Identifier: GPL-2.0-only
/*
 * The refresh worker. In a loop, it asks the policy for the next task, carries the task
 * out, and reports the result to the policy.
 */

#include <linux/pm_runtime.h>
#include <linux/sysfs.h>

#include <drm/drm_file.h>
#include <drm/drm_print.h>

#include "compat.h"
#include "controller/activate.h"
#include "device.h"
#include "power.h"
#include "temperature.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

static void wake_pollers(struct kernfs_node *file)
{
	if (file)
		sysfs_notify_dirent(file);
}

static void set_state(struct ssd16xx *epd, enum ssd16xx_state state)
{
	if (epd->refresh.fault)
		state = SSD16XX_FAILED;
	if (state == epd->refresh.state)
		return;

	epd->refresh.state = state;
	wake_pollers(epd->state_file);
	wake_pollers(epd->shown_frame_file);
}

static void mark_next_shown(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	if (refresh->shown.number != refresh->next.number)
		wake_pollers(epd->shown_frame_file);
	ssd16xx_frame_copy(&refresh->shown, &refresh->next, &refresh->changes);
	refresh->changes = (struct drm_rect){};
}

/* Bring the next frame up to date with the wanted one. */
static void take_wanted_frame(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct drm_rect differing = refresh->damage;

	if (refresh->next.number == refresh->wanted.number)
		return;

	if (ssd16xx_policy_gave_up(&refresh->policy)) {
		if (epd->settings.invert)
			ssd16xx_frame_invert(&refresh->next, &differing);
		ssd16xx_frame_diff(&refresh->next, &refresh->wanted, &differing);
		if (drm_rect_visible(&differing))
			ssd16xx_policy_new_picture(&refresh->policy);
	}

	ssd16xx_frame_copy(&refresh->next, &refresh->wanted, &refresh->damage);
	if (epd->settings.invert)
		ssd16xx_frame_invert(&refresh->next, &refresh->damage);
	ssd16xx_window_add(&refresh->changes, &refresh->damage);
	ssd16xx_frame_diff(&refresh->next, &refresh->shown, &refresh->changes);
	refresh->damage = (struct drm_rect){};
}

/*
 * Copy the wanted frame to "next", plan the next task and update the state shown in sysfs.
 * Do not call this during a refresh.
 */
static struct ssd16xx_plan make_plan(struct ssd16xx *epd, struct ssd16xx_facts *facts)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	bool held_back = refresh->freeze == SSD16XX_FROZEN && refresh->shown.number;
	struct ssd16xx_plan plan;
	bool settled;

	lockdep_assert_held(&epd->lock);

	if (!held_back)
		take_wanted_frame(epd);
	*facts = (struct ssd16xx_facts){
		.config = &epd->config,
		.settings = &epd->settings,
		.has_frame = refresh->next.number,
		.change = ssd16xx_frame_change(&refresh->shown, &refresh->next, &refresh->changes),
		.ram_lost = epd->config.panel.chip->banked && pm_runtime_suspended(epd->drm.dev),
		.held_back = held_back,
		.finishing = refresh->stopped || refresh->freeze,
	};
	plan = ssd16xx_policy_plan(&refresh->policy, facts);

	if (plan.frame_at == SSD16XX_NEVER) {
		ssd16xx_policy_taken(&refresh->policy, facts);
		if (refresh->policy.glass.state == SSD16XX_GLASS_KNOWN)
			mark_next_shown(epd);
	}
	settled = plan.frame_at == SSD16XX_NEVER && refresh->shown.number == refresh->wanted.number;
	set_state(epd, settled ? SSD16XX_SETTLED : SSD16XX_PENDING);

	return plan;
}

static void log_fault(struct ssd16xx *epd, const struct ssd16xx_result *result)
{
	static const char *const hints[SSD16XX_FAULT_COUNT] = {
		[SSD16XX_FAULT_BUSY_STUCK] =
			"BUSY is stuck high: check the ribbon cable and the supply",
		[SSD16XX_FAULT_NO_PANEL] =
			"no panel answers (BUSY never rose): check that the cable is in, the right way round, and the board's wiring",
		[SSD16XX_FAULT_WRONG_CONTROLLER] =
			"BUSY is stuck high after reset: check the supply, the ribbon cable and the BUSY and RST wiring; else wrong controller family (an UltraChip look-alike)",
		[SSD16XX_FAULT_INTERRUPTED] =
			"a refresh ended too early: check the supply and the temperature",
	};
	const char *next = ssd16xx_policy_gave_up(&epd->refresh.policy) ? "" : "; retrying";

	if (result->fault == SSD16XX_FAULT_BUS)
		drm_err(&epd->drm, "an SPI transfer failed (%pe)%s\n", ERR_PTR(result->bus_error),
			next);
	/* If no refresh in this mode ever succeeded, a wrong panel name is the likeliest cause. */
	else if (result->activated && !epd->refresh.stats.refreshes[result->mode])
		drm_err(&epd->drm, "check the panel's name and version (%s); else %s%s\n",
			epd->config.panel.name, hints[result->fault], next);
	else
		drm_err(&epd->drm, "%s%s\n", hints[result->fault], next);
}

static void record(struct ssd16xx *epd, enum ssd16xx_task task, const struct ssd16xx_result *result)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	if (result->fault == SSD16XX_FAULT_DOUBT) {
		refresh->stats.repeats++;
		return;
	}

	if (result->fault) {
		if (!refresh->fault)
			log_fault(epd, result);
		refresh->stats.errors++;
	} else if (task != SSD16XX_TASK_POWER_DOWN) {
		if (refresh->fault)
			drm_info(&epd->drm, "the panel works again\n");
		mark_next_shown(epd);
		refresh->stats.refreshes[result->mode]++;
		refresh->stats.length_ms[result->mode] = result->length_ms;
		refresh->stats.cleanings += task == SSD16XX_TASK_CLEAN;
		refresh->stats.maintenance += task == SSD16XX_TASK_MAINTAIN;
	}
	refresh->fault = result->fault;
}

static struct ssd16xx_result refresh_glass(struct ssd16xx *epd, enum ssd16xx_mode mode)
{
	struct ssd16xx_job job = {
		.mode = mode,
		.shown = &epd->refresh.shown,
		.next = &epd->refresh.next,
		.window = epd->refresh.changes,
		.temperature = ssd16xx_temperature_for_refresh(epd, mode),
	};
	struct ssd16xx_result result;

	job.mode = ssd16xx_update_possible_mode(&epd->controller, &job);
	trace_ssd16xx_refresh_begin(epd->drm.primary->index, job.mode, &job.window);
	result = ssd16xx_update(&epd->controller, &job);
	trace_ssd16xx_refresh_end(epd->drm.primary->index, job.mode, result.fault);

	return result;
}

/* Called with the lock held, which it drops while the panel works. */
static void carry_out(struct ssd16xx *epd, const struct ssd16xx_plan *plan,
		      const struct ssd16xx_facts *facts)
{
	bool power_down = plan->task == SSD16XX_TASK_POWER_DOWN;
	struct ssd16xx_refresh *refresh = &epd->refresh;
	s64 began = ssd16xx_now_ms();
	struct ssd16xx_result result;

	if (!power_down) {
		refresh->refreshing = true;
		ssd16xx_policy_taken(&refresh->policy, facts);
		set_state(epd, SSD16XX_REFRESHING);
	}
	mutex_unlock(&epd->lock);

	ssd16xx_io_begin(epd);
	result = power_down ? ssd16xx_update_power_down(&epd->controller) :
			      refresh_glass(epd, plan->mode);
	ssd16xx_io_end(epd);

	mutex_lock(&epd->lock);
	refresh->refreshing = false;
	if (result.lacks_partial && !refresh->policy.glass.lacks_partial)
		drm_notice(&epd->drm,
			   "this panel seems to have no partial refresh; set allow_partial to 0\n");
	ssd16xx_policy_ended(&refresh->policy, facts, plan, &result, began, ssd16xx_now_ms());
	record(epd, plan->task, &result);
}

static void ssd16xx_refresh_work(struct work_struct *work)
{
	struct ssd16xx *epd = container_of(work, struct ssd16xx, refresh.work);
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_facts facts;

	mutex_lock(&epd->lock);
	hrtimer_cancel(&refresh->timer);

	while (!refresh->stopped) {
		struct ssd16xx_plan plan = make_plan(epd, &facts);

		if (refresh->freeze)
			refresh->freeze = SSD16XX_FROZEN;
		if (plan.at > ssd16xx_now_ms()) {
			if (plan.at != SSD16XX_NEVER)
				hrtimer_start(&refresh->timer, ms_to_ktime(plan.at),
					      HRTIMER_MODE_ABS);
			break;
		}
		carry_out(epd, &plan, &facts);
	}

	mutex_unlock(&epd->lock);
}

static enum hrtimer_restart ssd16xx_refresh_timer(struct hrtimer *timer)
{
	struct ssd16xx_refresh *refresh = container_of(timer, struct ssd16xx_refresh, timer);

	queue_work(refresh->queue, &refresh->work);

	return HRTIMER_NORESTART;
}

/* Make the worker plan again, because an input has changed. Call with &ssd16xx.lock held. */
void ssd16xx_refresh_kick(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	if (!refresh->refreshing && refresh->shown.number != refresh->wanted.number)
		set_state(epd, SSD16XX_PENDING);
	if (!refresh->stopped)
		queue_work(refresh->queue, &refresh->work);
}

/* How long the waiting frame still has to wait; 0 if none does. */
s64 ssd16xx_refresh_due_ms(struct ssd16xx *epd)
{
	struct ssd16xx_facts facts;
	s64 due;

	mutex_lock(&epd->lock);
	due = epd->refresh.refreshing ? 0 : make_plan(epd, &facts).frame_at;
	mutex_unlock(&epd->lock);

	return due == SSD16XX_NEVER ? 0 : max_t(s64, 0, due - ssd16xx_now_ms());
}

/* Show the frame that waits, then hold later ones back, so that the glass stays as it is. */
void ssd16xx_refresh_freeze(struct ssd16xx *epd, bool freeze)
{
	mutex_lock(&epd->lock);
	if (freeze != !!epd->refresh.freeze)
		epd->refresh.freeze = freeze ? SSD16XX_FREEZING : SSD16XX_THAWED;
	ssd16xx_refresh_kick(epd);
	mutex_unlock(&epd->lock);

	if (freeze)
		flush_work(&epd->refresh.work);
}

/* Show the frame that waits, if its refresh can end by @deadline, then leave the panel asleep. */
void ssd16xx_refresh_stop(struct ssd16xx *epd, s64 deadline)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_facts facts;
	struct ssd16xx_plan plan;

	mutex_lock(&epd->lock);
	refresh->stopped = true;
	hrtimer_cancel(&refresh->timer);
	mutex_unlock(&epd->lock);
	cancel_work_sync(&refresh->work);

	mutex_lock(&epd->io_lock);
	deadline -= ssd16xx_longest_refresh_ms(&epd->controller);
	mutex_unlock(&epd->io_lock);

	mutex_lock(&epd->lock);
	do {
		plan = make_plan(epd, &facts);
		/* After a BUSY fault, a retry would hold the shutdown up with another timeout. */
		if (plan.at == SSD16XX_NEVER || ssd16xx_now_ms() > deadline ||
		    refresh->fault == SSD16XX_FAULT_BUSY_STUCK ||
		    refresh->fault == SSD16XX_FAULT_NO_PANEL)
			break;
		carry_out(epd, &plan, &facts);
	} while (refresh->policy.glass.state == SSD16XX_GLASS_DOUBTED);
	mutex_unlock(&epd->lock);

	ssd16xx_power_sleep(epd);
}

void ssd16xx_refresh_start(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	epd->refresh.stopped = false;
	ssd16xx_refresh_kick(epd);
	mutex_unlock(&epd->lock);
}

static void ssd16xx_refresh_release(void *data)
{
	struct ssd16xx *epd = data;

	ssd16xx_refresh_stop(epd, SSD16XX_NEVER);
	destroy_workqueue(epd->refresh.queue);
}

int ssd16xx_refresh_init(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	INIT_WORK(&refresh->work, ssd16xx_refresh_work);
	hrtimer_setup(&refresh->timer, ssd16xx_refresh_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	refresh->queue = alloc_ordered_workqueue("ssd16xx-%s", 0, dev_name(epd->drm.dev));
	if (!refresh->queue)
		return -ENOMEM;

	return devm_add_action_or_reset(epd->drm.dev, ssd16xx_refresh_release, epd);
}
