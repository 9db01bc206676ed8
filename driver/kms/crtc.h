/* SPDX-License-Identifier: GPL-2.0-only */
/* The CRTC, whose properties say how a commit is shown. */
#ifndef SSD16XX_CRTC_H
#define SSD16XX_CRTC_H

#include <drm/drm_crtc.h>

#include "refresh/policy.h"

struct drm_file;
struct ssd16xx;

/**
 * struct ssd16xx_crtc_state - CRTC state with the e-paper properties
 * @base: the DRM core's CRTC state
 * @refresh: the property epaper_refresh
 * @paced: the property epaper_paced
 * @box: the property epaper_box
 * @shows_box: like @box, but it outlasts the DRM master until the plane's framebuffer changes
 * @master_drops: &ssd16xx_kms.master_drops when this state was made
 * @refresh_changed: this commit changes @refresh
 * @request: the refresh that this commit requests; set by atomic_check
 */
struct ssd16xx_crtc_state {
	struct drm_crtc_state base;
	enum ssd16xx_mode refresh;
	bool paced;
	bool box;
	bool shows_box;
	int master_drops;
	bool refresh_changed;
	struct ssd16xx_request request;
};

#define to_ssd16xx_crtc_state(state) container_of(state, struct ssd16xx_crtc_state, base)

int ssd16xx_crtc_init(struct ssd16xx *epd);
void ssd16xx_crtc_master_drop(struct drm_device *drm, struct drm_file *file);

#endif
