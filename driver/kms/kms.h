/* SPDX-License-Identifier: GPL-2.0-only */
/* The KMS objects: one plane, CRTC, encoder and connector. */
#ifndef SSD16XX_KMS_H
#define SSD16XX_KMS_H

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "flip.h"

struct ssd16xx;

/**
 * struct ssd16xx_kms - the display pipe
 * @plane: the primary plane
 * @crtc: its CRTC
 * @encoder: its encoder
 * @connector: its connector
 * @mode: the only mode
 * @refresh_property: epaper_refresh
 * @paced_property: epaper_paced
 * @box_property: epaper_box
 * @master_drops: counts the DRM masters that have gone
 * @flip: pacing of flip events
 * @convert_again: a setting that affects the conversion to inks has changed since the plane was
 *	last drawn
 * @in_step: the wanted frame matches the plane's last picture, so the next commit need convert
 *	only its damage; used only by commits
 */
struct ssd16xx_kms {
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct drm_property *refresh_property;
	struct drm_property *paced_property;
	struct drm_property *box_property;
	atomic_t master_drops;
	struct ssd16xx_flip flip;
	atomic_t convert_again;
	bool in_step;
};

int ssd16xx_kms_init(struct ssd16xx *epd);

#endif
