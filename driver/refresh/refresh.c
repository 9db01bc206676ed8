// SPDX-License-Identifier: GPL-2.0-only
/*
 * Commits draw into the wanted frame and return. The worker asks the policy
 * what to do about it, does that, and asks again. Frames that are drawn in the
 * meantime simply overwrite each other.
 */

#include <linux/sysfs.h>
#include <linux/vmalloc.h>

#include <drm/drm_file.h>

#include "compat.h"
#include "controller/activate.h"
#include "controller/update.h"
#include "device.h"
#include "outcome.h"
#include "power.h"
#include "temperature.h"
#include "trace.h"

/* A program that sets the border sends its picture next, and one refresh can show both. */
#define BORDER_GRACE_MS	250

static s64 frame_due(struct ssd16xx *epd)
{
	return ssd16xx_policy_due(&epd->refresh.situation, &epd->settings);
}

static void announce_state(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	enum ssd16xx_state state = SSD16XX_SETTLED;

	lockdep_assert_held(&epd->lock);

	if (refresh->fault)
		state = SSD16XX_FAILED;
	else if (refresh->refreshing)
		state = SSD16XX_REFRESHING;
	else if (drm_rect_visible(&refresh->damage) || frame_due(epd) != SSD16XX_NEVER)
		state = SSD16XX_PENDING;

	if (state == refresh->state)
		return;

	refresh->state = state;
	if (epd->state_file)
		sysfs_notify_dirent(epd->state_file);
}

static void kick(struct ssd16xx *epd)
{
	announce_state(epd);
	if (!epd->refresh.stopped)
		queue_work(epd->refresh.queue, &epd->refresh.work);
}

/* Whether the damage brings anything new. It spoils the worker's frame there. */
static bool damage_is_new(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct drm_rect window = refresh->damage;

	if (epd->settings.invert)
		ssd16xx_frame_invert(&refresh->next, &window);
	ssd16xx_frame_diff(&refresh->next, &refresh->wanted, &window);

	return drm_rect_visible(&window);
}

static void take_frame(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_situation *situation = &refresh->situation;
	bool held_back = refresh->freeze == SSD16XX_FROZEN && refresh->has_shown;

	if (drm_rect_visible(&refresh->damage) && !held_back) {
		if (situation->wasted && damage_is_new(epd))
			ssd16xx_policy_allow_one_try(situation);
		ssd16xx_frame_copy(&refresh->next, &refresh->wanted, &refresh->damage);
		if (epd->settings.invert)
			ssd16xx_frame_invert(&refresh->next, &refresh->damage);
		ssd16xx_window_add(&refresh->changes, &refresh->damage);
		ssd16xx_frame_diff(&refresh->next, &refresh->shown, &refresh->changes);
		refresh->damage = (struct drm_rect){};
	}
	if (refresh->freeze == SSD16XX_FREEZING)
		refresh->freeze = SSD16XX_FROZEN;

	situation->finishing = refresh->stopped || refresh->freeze;
	situation->changed = drm_rect_visible(&refresh->changes);
	situation->color_changed = situation->color &&
				   !ssd16xx_plane_equal(&refresh->next, &refresh->shown, 1,
							&refresh->changes);
	situation->gray = refresh->next.inks == SSD16XX_INKS_GRAY;
}

/* A request is for one frame, and ends when that is shown or turns out to be no change. */
static void forget_request(struct ssd16xx_situation *situation)
{
	situation->request = SSD16XX_AUTO;
	situation->forced = false;
	situation->forced_from = 0;
	situation->gather_since = 0;
}

/* Returns the mode that it took. */
static enum ssd16xx_mode refresh_glass(struct ssd16xx *epd, enum ssd16xx_mode mode)
{
	struct ssd16xx_job job = {
		.mode = mode,
		.shown = &epd->refresh.shown,
		.next = &epd->refresh.next,
		.window = epd->refresh.changes,
		.temperature = ssd16xx_temperature_for_refresh(epd, mode),
	};

	job.mode = ssd16xx_update_possible_mode(&epd->controller, &job);
	trace_ssd16xx_refresh_begin(epd->drm.primary->index, job.mode, &job.window);
	ssd16xx_update(&epd->controller, &job);
	trace_ssd16xx_refresh_end(epd->drm.primary->index, job.mode, epd->controller.fault);

	return job.mode;
}

/* Called with the lock held, which it drops while the panel works. */
static void carry_out(struct ssd16xx *epd, struct ssd16xx_plan plan)
{
	struct ssd16xx_outcome outcome = { .plan = plan, .began = ssd16xx_now_ms() };
	struct ssd16xx_controller *ctl = &epd->controller;
	struct ssd16xx_refresh *refresh = &epd->refresh;
	ktime_t activated_at;

	refresh->refreshing = plan.task != SSD16XX_TASK_POWER_DOWN;
	if (refresh->refreshing)
		forget_request(&refresh->situation);
	announce_state(epd);
	mutex_unlock(&epd->lock);

	ssd16xx_io_begin(epd);
	activated_at = ctl->activated_at;
	if (plan.task == SSD16XX_TASK_POWER_DOWN)
		ssd16xx_controller_power_down(ctl);
	else
		outcome.plan.mode = refresh_glass(epd, plan.mode);
	outcome.activated = ctl->activated_at != activated_at;
	outcome.length_ms = ctl->length_ms;
	outcome.lacks_partial = ssd16xx_lacks_partial(ctl);
	outcome.bus_error = ctl->bus_error;
	outcome.fault = ssd16xx_io_end(epd);

	mutex_lock(&epd->lock);
	refresh->refreshing = false;
	ssd16xx_outcome_note(epd, &outcome);
}

static struct ssd16xx_plan make_plan(struct ssd16xx *epd)
{
	take_frame(epd);
	if (frame_due(epd) == SSD16XX_NEVER)
		forget_request(&epd->refresh.situation);

	return ssd16xx_policy_plan(&epd->refresh.situation, &epd->settings);
}

static void ssd16xx_refresh_work(struct work_struct *work)
{
	struct ssd16xx *epd = container_of(work, struct ssd16xx, refresh.work);
	struct ssd16xx_refresh *refresh = &epd->refresh;

	mutex_lock(&epd->lock);
	hrtimer_cancel(&refresh->timer);

	while (!refresh->stopped) {
		struct ssd16xx_plan plan = make_plan(epd);

		if (plan.at > ssd16xx_now_ms()) {
			if (plan.at != SSD16XX_NEVER)
				hrtimer_start(&refresh->timer, ms_to_ktime(plan.at),
					      HRTIMER_MODE_ABS);
			announce_state(epd);
			break;
		}
		carry_out(epd, plan);
	}

	mutex_unlock(&epd->lock);
}

static enum hrtimer_restart ssd16xx_refresh_timer(struct hrtimer *timer)
{
	struct ssd16xx_refresh *refresh = container_of(timer, struct ssd16xx_refresh, timer);

	queue_work(refresh->queue, &refresh->work);

	return HRTIMER_NORESTART;
}

static void note_request(struct ssd16xx_situation *situation, enum ssd16xx_mode mode, bool forced)
{
	if (mode != SSD16XX_AUTO && (forced || !situation->forced))
		situation->request = mode;
	situation->forced |= forced;
}

/* Make a client's picture the wanted frame. */
void ssd16xx_refresh_draw(struct ssd16xx *epd, const struct ssd16xx_drawing *drawing)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_situation *situation = &refresh->situation;
	struct ssd16xx_frame *wanted = &refresh->wanted;
	enum ssd16xx_inks inks = epd->config.inks;
	struct drm_rect window;
	bool dither;

	mutex_lock(&epd->lock);

	dither = epd->settings.dither == SSD16XX_DITHER_ORDERED;
	if ((drawing->request ?: epd->settings.refresh_mode) == SSD16XX_GRAY)
		inks = SSD16XX_INKS_GRAY;

	if (situation->has_picture && inks == wanted->inks && dither == refresh->dithered)
		window = ssd16xx_damage_to_window(wanted, &drawing->source, &drawing->damage);
	else
		window = ssd16xx_frame_window(wanted);

	wanted->inks = inks;
	refresh->dithered = dither;
	ssd16xx_convert(wanted, &drawing->source, &window, dither);
	ssd16xx_window_add(&refresh->damage, &window);

	ssd16xx_policy_drawn(situation, drawing->gather, ssd16xx_now_ms());
	note_request(situation, drawing->request, drawing->forced);
	refresh->stats.frames++;
	trace_ssd16xx_frame(epd->drm.primary->index, drawing->request, &window);
	kick(epd);

	mutex_unlock(&epd->lock);
}

/* Make the wanted frame one that leaves the glass white. */
void ssd16xx_refresh_draw_white(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_frame *wanted = &refresh->wanted;
	size_t size = wanted->pitch * wanted->height;

	mutex_lock(&epd->lock);
	wanted->inks = epd->config.inks;
	memset(wanted->planes[0], epd->settings.invert ? 0x00 : 0xff, size);
	if (wanted->inks != SSD16XX_INKS_MONO)
		memset(wanted->planes[1], 0, size);
	refresh->damage = ssd16xx_frame_window(wanted);
	refresh->situation.has_picture = true;
	note_request(&refresh->situation, SSD16XX_FULL, true);
	kick(epd);
	mutex_unlock(&epd->lock);
}

/* Take it that the glass shows the worker's frame. Call with the lock, before any is drawn. */
void ssd16xx_refresh_adopt(struct ssd16xx *epd, unsigned int partials, s64 cleaned_at)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_situation *situation = &refresh->situation;
	struct drm_rect whole = ssd16xx_frame_window(&refresh->next);

	ssd16xx_frame_copy(&refresh->shown, &refresh->next, &whole);
	ssd16xx_frame_copy(&refresh->wanted, &refresh->next, &whole);
	if (epd->settings.invert)
		ssd16xx_frame_invert(&refresh->wanted, &whole);

	refresh->has_shown = true;
	situation->glass_gray = refresh->shown.inks == SSD16XX_INKS_GRAY;
	situation->partials = partials;
	situation->cleaned_at = cleaned_at;
	ssd16xx_policy_adopted(situation, &epd->settings, ssd16xx_now_ms());
	kick(epd);
}

/* Show the wanted frame again, without delay. */
int ssd16xx_refresh_now(struct ssd16xx *epd, enum ssd16xx_mode mode)
{
	int ret = -ENODATA;

	mutex_lock(&epd->lock);
	if (epd->refresh.situation.has_picture) {
		note_request(&epd->refresh.situation, mode, true);
		kick(epd);
		ret = 0;
	}
	mutex_unlock(&epd->lock);

	return ret;
}

/* Call in the same hold of the lock in which the settings were changed from @old. */
void ssd16xx_refresh_settings_changed(struct ssd16xx *epd, const struct ssd16xx_settings *old)
{
	const struct ssd16xx_settings *new = &epd->settings;
	struct ssd16xx_refresh *refresh = &epd->refresh;

	if (!refresh->situation.has_picture)
		return;

	if (new->invert != old->invert)
		refresh->damage = ssd16xx_frame_window(&refresh->wanted);
	if (new->border != old->border) {
		note_request(&refresh->situation, SSD16XX_FULL, true);
		refresh->situation.forced_from = ssd16xx_now_ms() + BORDER_GRACE_MS;
	}
	if (new->pace_burst != old->pace_burst || new->pace_interval_s != old->pace_interval_s)
		refresh->situation.pace_until = 0;
	if (new->maintenance_interval_s != old->maintenance_interval_s)
		refresh->situation.daily_owed_by = 0;
	kick(epd);
}

/* How long the waiting frame still has to wait; 0 if none does. */
s64 ssd16xx_refresh_due_ms(struct ssd16xx *epd)
{
	struct ssd16xx_situation situation;
	s64 due;

	mutex_lock(&epd->lock);
	situation = epd->refresh.situation;
	situation.changed |= drm_rect_visible(&epd->refresh.damage);
	due = epd->refresh.refreshing ? 0 : ssd16xx_policy_due(&situation, &epd->settings);
	mutex_unlock(&epd->lock);

	return due == SSD16XX_NEVER ? 0 : max_t(s64, 0, due - ssd16xx_now_ms());
}

/* Show the frame that waits, if any, and leave the panel asleep until started again. */
void ssd16xx_refresh_stop(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_plan plan;

	mutex_lock(&epd->lock);
	refresh->stopped = true;
	hrtimer_cancel(&refresh->timer);
	mutex_unlock(&epd->lock);
	cancel_work_sync(&refresh->work);

	mutex_lock(&epd->lock);
	do {
		plan = make_plan(epd);
		/* Nobody wants a shutdown held up by a second timeout. */
		if (plan.at == SSD16XX_NEVER || refresh->fault == SSD16XX_FAULT_BUSY_STUCK ||
		    refresh->fault == SSD16XX_FAULT_NO_PANEL)
			break;
		carry_out(epd, plan);
	} while (refresh->situation.repeating);
	refresh->situation.powered = false;
	mutex_unlock(&epd->lock);

	ssd16xx_power_sleep(epd);
}

/* Show the frame that waits, then hold later ones back, so that the glass stays as it is. */
void ssd16xx_refresh_freeze(struct ssd16xx *epd, bool freeze)
{
	mutex_lock(&epd->lock);
	if (freeze != !!epd->refresh.freeze)
		epd->refresh.freeze = freeze ? SSD16XX_FREEZING : SSD16XX_THAWED;
	kick(epd);
	mutex_unlock(&epd->lock);

	if (freeze)
		flush_work(&epd->refresh.work);
}

void ssd16xx_refresh_start(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	epd->refresh.stopped = false;
	kick(epd);
	mutex_unlock(&epd->lock);
}

static void ssd16xx_refresh_release(void *data)
{
	struct ssd16xx *epd = data;

	ssd16xx_refresh_stop(epd);
	destroy_workqueue(epd->refresh.queue);
	vfree(epd->refresh.wanted.planes[0]);
}

/* One allocation holds all planes, since kmalloc() would round each up to a power of two. */
static int allocate_frames(struct ssd16xx_refresh *refresh, const struct ssd16xx_config *config)
{
	struct ssd16xx_frame *frames[] = { &refresh->wanted, &refresh->next, &refresh->shown };
	bool two_planes = config->inks != SSD16XX_INKS_MONO ||
			  ssd16xx_has_mode(config, SSD16XX_GRAY);
	unsigned int pitch = DIV_ROUND_UP(config->panel.width, 8);
	size_t plane_size = pitch * config->panel.height;
	size_t frame_size = two_planes ? 2 * plane_size : plane_size;
	unsigned int i;
	u8 *memory;

	refresh->memory = PAGE_ALIGN(ARRAY_SIZE(frames) * frame_size);
	memory = vzalloc(refresh->memory);
	if (!memory)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(frames); i++, memory += frame_size)
		*frames[i] = (struct ssd16xx_frame){
			.planes = { memory, two_planes ? memory + plane_size : NULL },
			.width = config->panel.width,
			.height = config->panel.height,
			.pitch = pitch,
			.inks = config->inks,
		};

	return 0;
}

int ssd16xx_refresh_init(struct ssd16xx *epd)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct device *dev = epd->drm.dev;
	int ret;

	refresh->situation.has_partial = ssd16xx_has_mode(&epd->config, SSD16XX_PARTIAL);
	refresh->situation.color = epd->config.inks != SSD16XX_INKS_MONO;
	INIT_WORK(&refresh->work, ssd16xx_refresh_work);
	hrtimer_setup(&refresh->timer, ssd16xx_refresh_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);

	ret = allocate_frames(refresh, &epd->config);
	if (ret)
		return ret;

	refresh->queue = alloc_ordered_workqueue("ssd16xx-%s", 0, dev_name(dev));
	if (!refresh->queue) {
		vfree(refresh->wanted.planes[0]);
		return -ENOMEM;
	}

	return devm_add_action_or_reset(dev, ssd16xx_refresh_release, epd);
}
