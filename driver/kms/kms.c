// SPDX-License-Identifier: GPL-2.0-only
/*
 * KMS. A commit only converts the picture and wakes the refresh worker. Disabling
 * the CRTC does nothing to the panel: e-paper needs no power to keep its picture.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_probe_helper.h>

#include "compat.h"
#include "crtc.h"
#include "device.h"
#include "fbdev/fbdev.h"
#include "plane.h"

/* Allow framebuffers larger than the mode: Xorg's screen is always at least 320x200. */
#define MAX_FRAMEBUFFER_SIDE	4096

static const struct drm_encoder_funcs ssd16xx_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int ssd16xx_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &to_ssd16xx(connector->dev)->kms.mode);
}

static const struct drm_connector_helper_funcs ssd16xx_connector_helper_funcs = {
	.get_modes = ssd16xx_connector_get_modes,
};

static const struct drm_connector_funcs ssd16xx_connector_funcs = {
	SSD16XX_CONNECTOR_STATE_FUNC,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

/*
 * drm_atomic_helper_dirtyfb() drops the damage of a framebuffer that is not on the plane.
 * Record fbdev's damage first, so that it is shown when fbdev is back on the plane.
 */
static int ssd16xx_fb_dirty(struct drm_framebuffer *fb, struct drm_file *file, unsigned int flags,
			    unsigned int color, struct drm_clip_rect *clips, unsigned int count)
{
	struct ssd16xx *epd = to_ssd16xx(fb->dev);
	unsigned int i;
	int idx;

	if (drm_dev_enter(fb->dev, &idx)) {
		for (i = 0; i < count && ssd16xx_fbdev_owns(epd, fb); i++)
			ssd16xx_fbdev_add_damage(epd, &(struct drm_rect){
				clips[i].x1, clips[i].y1, clips[i].x2, clips[i].y2
			});
		drm_dev_exit(idx);
	}

	return drm_atomic_helper_dirtyfb(fb, file, flags, color, clips, count);
}

static const struct drm_framebuffer_funcs ssd16xx_fb_funcs = {
	.destroy = drm_gem_fb_destroy,
	.create_handle = drm_gem_fb_create_handle,
	.dirty = ssd16xx_fb_dirty,
};

static struct drm_framebuffer *ssd16xx_fb_create(struct drm_device *drm, struct drm_file *file,
						 SSD16XX_FORMAT_PARAM(info)
						 const struct drm_mode_fb_cmd2 *cmd)
{
	return drm_gem_fb_create_with_funcs(drm, file, SSD16XX_FORMAT_ARG(info) cmd,
					    &ssd16xx_fb_funcs);
}

static const struct drm_mode_config_funcs ssd16xx_mode_config_funcs = {
	.fb_create = ssd16xx_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

/*
 * This is drm_atomic_helper_commit_tail_rpm() without its wait for a vblank,
 * which reads the new CRTC state after hw_done. With no vblank to hold it up,
 * the next commit may have freed that state by then.
 */
static void ssd16xx_commit_tail(struct drm_atomic_commit *state)
{
	struct drm_device *drm = state->dev;

	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, DRM_PLANE_COMMIT_ACTIVE_ONLY);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static const struct drm_mode_config_helper_funcs ssd16xx_mode_config_helper_funcs = {
	.atomic_commit_tail = ssd16xx_commit_tail,
};

static struct drm_display_mode fixed_mode(const struct ssd16xx_config *config)
{
	const struct ssd16xx_panel *panel = &config->panel;
	bool turned = config->orientation.transpose;
	unsigned int width = turned ? panel->height : panel->width;
	unsigned int height = turned ? panel->width : panel->height;
	struct drm_display_mode mode = {
		DRM_SIMPLE_MODE(width, height, turned ? panel->height_mm : panel->width_mm,
				turned ? panel->width_mm : panel->height_mm),
	};

	/* Compositors pace themselves by the refresh rate, so report an ordinary one. */
	mode.clock = DIV_ROUND_CLOSEST(width * height * SSD16XX_FRAME_RATE, 1000);

	return mode;
}

static int create_connector(struct drm_device *drm, struct ssd16xx_kms *kms)
{
	int ret;

	ret = drm_encoder_init(drm, &kms->encoder, &ssd16xx_encoder_funcs, DRM_MODE_ENCODER_NONE,
			       NULL);
	if (ret)
		return ret;
	kms->encoder.possible_crtcs = drm_crtc_mask(&kms->crtc);

	ret = drm_connector_init(drm, &kms->connector, &ssd16xx_connector_funcs,
				 DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(&kms->connector, &ssd16xx_connector_helper_funcs);

	return drm_connector_attach_encoder(&kms->connector, &kms->encoder);
}

int ssd16xx_kms_init(struct ssd16xx *epd)
{
	struct ssd16xx_kms *kms = &epd->kms;
	struct drm_device *drm = &epd->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	kms->mode = fixed_mode(&epd->config);
	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = MAX_FRAMEBUFFER_SIDE;
	drm->mode_config.max_height = MAX_FRAMEBUFFER_SIDE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &ssd16xx_mode_config_funcs;
	drm->mode_config.helper_private = &ssd16xx_mode_config_helper_funcs;

	ret = ssd16xx_plane_init(epd) ?: ssd16xx_crtc_init(epd) ?: create_connector(drm, kms);
	if (ret)
		return ret;

	/* This allocates the initial states but cannot report a failure, so check them. */
	drm_mode_config_reset(drm);

	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}
