/* SPDX-License-Identifier: GPL-2.0-only */
/* Limiting page-flip events to the display mode's frame rate. */
#ifndef SSD16XX_FLIP_H
#define SSD16XX_FLIP_H

#include <linux/hrtimer.h>

#define SSD16XX_FRAME_RATE	60

struct drm_crtc;
struct drm_crtc_state;
struct drm_pending_vblank_event;

/**
 * struct ssd16xx_flip - flip event pacing, protected by &drm_device.event_lock
 * @crtc: the CRTC that the events belong to
 * @event: the event that is held back, or NULL
 * @next_at: the earliest time at which the next event may be sent
 * @timer: sends @event
 */
struct ssd16xx_flip {
	struct drm_crtc *crtc;
	struct drm_pending_vblank_event *event;
	ktime_t next_at;
	struct hrtimer timer;
};

int ssd16xx_flip_init(struct ssd16xx_flip *flip, struct drm_crtc *crtc);
void ssd16xx_flip_pace(struct ssd16xx_flip *flip, struct drm_crtc_state *state);

#endif
