// SPDX-License-Identifier: GPL-2.0-only
/*
 * E-paper has no vblank. If flips completed at once, a client that renders on
 * each flip event would spin; if they completed with the refresh, it would time
 * out. So an event that comes within one frame time of the previous one is held
 * back by a timer. The commit itself does not wait for the event.
 */

#include <drm/drm_crtc.h>
#include <drm/drm_managed.h>
#include <drm/drm_vblank.h>

#include "compat.h"
#include "flip.h"

#define FRAME_NS	(NSEC_PER_SEC / SSD16XX_FRAME_RATE)

static void send_held_event(struct ssd16xx_flip *flip)
{
	if (flip->event)
		drm_crtc_send_vblank_event(flip->crtc, flip->event);
	flip->event = NULL;
}

static enum hrtimer_restart ssd16xx_flip_timer(struct hrtimer *timer)
{
	struct ssd16xx_flip *flip = container_of(timer, struct ssd16xx_flip, timer);
	unsigned long flags;

	spin_lock_irqsave(&flip->crtc->dev->event_lock, flags);
	send_held_event(flip);
	spin_unlock_irqrestore(&flip->crtc->dev->event_lock, flags);

	return HRTIMER_NORESTART;
}

/* Hold back the event of @state if it is too early. Otherwise the atomic helpers send it. */
void ssd16xx_flip_pace(struct ssd16xx_flip *flip, struct drm_crtc_state *state)
{
	struct drm_pending_vblank_event *event = state->event;
	ktime_t now = ktime_get();

	/* The helpers give every commit an event, also when no client listens. */
	if (!event || (!event->base.file_priv && !event->base.fence))
		return;

	spin_lock_irq(&flip->crtc->dev->event_lock);
	send_held_event(flip);
	if (ktime_before(now, flip->next_at)) {
		flip->event = event;
		state->event = NULL;
		hrtimer_start(&flip->timer, flip->next_at, HRTIMER_MODE_ABS);
	}
	flip->next_at = ktime_add_ns(max(now, flip->next_at), FRAME_NS);
	spin_unlock_irq(&flip->crtc->dev->event_lock);
}

static void ssd16xx_flip_release(struct drm_device *drm, void *data)
{
	struct ssd16xx_flip *flip = data;

	hrtimer_cancel(&flip->timer);
	ssd16xx_flip_timer(&flip->timer);
}

int ssd16xx_flip_init(struct ssd16xx_flip *flip, struct drm_crtc *crtc)
{
	flip->crtc = crtc;
	hrtimer_setup(&flip->timer, ssd16xx_flip_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return drmm_add_action_or_reset(crtc->dev, ssd16xx_flip_release, flip);
}
