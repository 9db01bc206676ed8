// SPDX-License-Identifier: GPL-2.0-only
/*
 * KMS. A commit only converts the picture and wakes the refresh worker. Disabling
 * the CRTC does nothing to the panel: e-paper needs no power to keep its picture.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>

#include "compat.h"
#include "device.h"

/* Xorg makes no screen smaller than 320x200, whatever the mode. */
#define MAX_FRAMEBUFFER_SIDE	4096

/**
 * struct ssd16xx_crtc_state - CRTC state with the e-paper properties
 * @base: the rest
 * @mode: the property epaper_refresh
 * @paced: the property epaper_paced
 * @master_drops: &ssd16xx_kms.master_drops when this state was made
 * @mode_changed: this commit changes @mode
 * @request: what this commit asks of the glass; set by atomic_check
 */
struct ssd16xx_crtc_state {
	struct drm_crtc_state base;
	enum ssd16xx_mode mode;
	bool paced;
	int master_drops;
	bool mode_changed;
	struct ssd16xx_request request;
};

#define to_ssd16xx_crtc_state(state) container_of(state, struct ssd16xx_crtc_state, base)

/* The next client may know nothing of the properties, and must not inherit their values. */
void ssd16xx_kms_master_drop(struct drm_device *drm, struct drm_file *file)
{
	atomic_inc(&to_ssd16xx(drm)->kms.master_drops);
}

/* The state whose properties are in force: the defaults, once the master that set them is gone. */
static const struct ssd16xx_crtc_state *properties_of(const struct drm_crtc_state *base)
{
	static const struct ssd16xx_crtc_state defaults;
	const struct ssd16xx_crtc_state *state = to_ssd16xx_crtc_state(base);
	int master_drops = atomic_read(&to_ssd16xx(base->crtc->dev)->kms.master_drops);

	return state->master_drops == master_drops ? state : &defaults;
}

static int ssd16xx_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (plane_state->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, false, false);
}

/*
 * The DRM core commits the fbdev buffer whenever the last client exits. Show it only
 * if it was shown already, has just been drawn in, or holds the console.
 */
static bool fbdev_has_picture(struct ssd16xx *epd, const struct drm_plane_state *state)
{
	if (!ssd16xx_console_ready(epd))
		return false;

	return epd->kms.fbdev_shown || drm_plane_get_damage_clips_count(state) ||
	       ssd16xx_console_active(epd);
}

static bool draw_plane(struct ssd16xx *epd, struct drm_plane_state *old_state,
		       struct drm_plane_state *state, const struct ssd16xx_crtc_state *crtc_state)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	struct drm_framebuffer *fb = state->fb;
	bool fbdev = ssd16xx_is_fbdev_buffer(epd, fb);
	struct ssd16xx_drawing drawing = {
		.source = {
			.pixels = map->vaddr,
			.pitch = fb->pitches[0],
			/* Alpha is premultiplied and the background black, so ignore it. */
			.format = fb->format->has_alpha ? DRM_FORMAT_XRGB8888 : fb->format->format,
			.x = state->src.x1 >> 16,
			.y = state->src.y1 >> 16,
			.orientation = epd->config.orientation,
		},
		.gather = fbdev,
	};

	if (fbdev && !fbdev_has_picture(epd, state))
		return false;

	if (map->is_iomem || drm_gem_fb_begin_cpu_access(fb, DMA_FROM_DEVICE)) {
		drm_err_once(&epd->drm, "cannot read a framebuffer of another device\n");
		return false;
	}

	if (epd->kms.in_step && fbdev == epd->kms.fbdev_shown)
		drm_atomic_helper_damage_merged(old_state, state, &drawing.damage);
	else
		drm_rect_init(&drawing.damage, 0, 0, fb->width, fb->height);

	/* epaper_refresh applies to fbdev's frames only in the commit that changes it. */
	if (!fbdev || crtc_state->mode_changed)
		drawing.request = crtc_state->request;
	if (fbdev)
		drawing.keep_gray = ssd16xx_mirror_drawn_over(epd, state);

	ssd16xx_frames_draw(epd, &drawing);
	drm_gem_fb_end_cpu_access(fb, DMA_FROM_DEVICE);

	if (!fbdev)
		ssd16xx_mirror_invalidate(epd);
	epd->kms.fbdev_shown = fbdev;

	return true;
}

static void ssd16xx_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	struct ssd16xx *epd = to_ssd16xx(plane->dev);
	struct drm_crtc_state *crtc_state;
	int idx;

	if (!new_state->visible || !drm_dev_enter(plane->dev, &idx)) {
		epd->kms.in_step = false;
		return;
	}

	crtc_state = drm_atomic_get_new_crtc_state(state, new_state->crtc);
	epd->kms.in_step = draw_plane(epd, old_state, new_state, to_ssd16xx_crtc_state(crtc_state));
	drm_dev_exit(idx);
}

static const struct drm_plane_helper_funcs ssd16xx_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = ssd16xx_plane_atomic_check,
	.atomic_update = ssd16xx_plane_atomic_update,
};

static const struct drm_plane_funcs ssd16xx_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

static enum drm_mode_status ssd16xx_crtc_mode_valid(struct drm_crtc *crtc,
						    const struct drm_display_mode *mode)
{
	const struct drm_display_mode *fixed = &to_ssd16xx(crtc->dev)->kms.mode;

	/* Timings are unused, but absurd ones overflow or divide by zero in clients. */
	if (mode->clock > 100 * fixed->clock)
		return MODE_CLOCK_HIGH;
	if (!drm_mode_vrefresh(mode))
		return MODE_CLOCK_LOW;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, fixed);
}

static int ssd16xx_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, crtc);
	struct ssd16xx_crtc_state *crtc_state = to_ssd16xx_crtc_state(base);
	bool urgent = ssd16xx_mode_flashes(crtc_state->mode) && !crtc_state->paced;

	crtc_state->request = (struct ssd16xx_request){
		.mode = crtc_state->mode,
		.forced = urgent && crtc_state->mode_changed,
		.urgent = urgent,
		.cleanable = crtc_state->paced,
	};

	/* A change to or from greys must convert the picture again, which the plane does. */
	if (crtc_state->mode_changed)
		return drm_atomic_add_affected_planes(state, crtc);

	return 0;
}

static void ssd16xx_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, crtc);
	struct ssd16xx_crtc_state *crtc_state = to_ssd16xx_crtc_state(base);
	struct ssd16xx *epd = to_ssd16xx(crtc->dev);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	/* The plane drew nothing, so apply a forced refresh to the picture on the glass. */
	if (crtc_state->request.forced && !epd->kms.in_step)
		ssd16xx_frames_redraw(epd, crtc_state->mode);
	ssd16xx_flip_pace(&epd->kms.flip, base);
	drm_dev_exit(idx);
}

static void ssd16xx_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	to_ssd16xx(crtc->dev)->kms.in_step = false;
}

static const struct drm_crtc_helper_funcs ssd16xx_crtc_helper_funcs = {
	.mode_valid = ssd16xx_crtc_mode_valid,
	.atomic_check = ssd16xx_crtc_atomic_check,
	.atomic_flush = ssd16xx_crtc_atomic_flush,
	.atomic_disable = ssd16xx_crtc_atomic_disable,
};

static void ssd16xx_crtc_destroy_state(struct drm_crtc *crtc, struct drm_crtc_state *state)
{
	__drm_atomic_helper_crtc_destroy_state(state);
	kfree(to_ssd16xx_crtc_state(state));
}

static struct drm_crtc_state *ssd16xx_crtc_create_state(struct drm_crtc *crtc)
{
	struct ssd16xx_crtc_state *state = kzalloc(sizeof(*state), GFP_KERNEL);

	if (!state)
		return ERR_PTR(-ENOMEM);

	__drm_atomic_helper_crtc_state_init(&state->base, crtc);

	return &state->base;
}

SSD16XX_DEFINE_CRTC_STATE_FUNC(ssd16xx_crtc_create_state)

static struct drm_crtc_state *ssd16xx_crtc_duplicate_state(struct drm_crtc *crtc)
{
	const struct ssd16xx_crtc_state *old;
	struct ssd16xx_crtc_state *state;

	if (!crtc->state)
		return NULL;

	state = kzalloc(sizeof(*state), GFP_KERNEL);
	if (!state)
		return NULL;

	__drm_atomic_helper_crtc_duplicate_state(crtc, &state->base);
	state->master_drops = atomic_read(&to_ssd16xx(crtc->dev)->kms.master_drops);
	old = properties_of(crtc->state);
	state->mode = old->mode;
	state->paced = old->paced;

	return &state->base;
}

static int ssd16xx_crtc_set_property(struct drm_crtc *crtc, struct drm_crtc_state *base,
				     struct drm_property *property, u64 value)
{
	struct ssd16xx_crtc_state *state = to_ssd16xx_crtc_state(base);
	struct ssd16xx_kms *kms = &to_ssd16xx(crtc->dev)->kms;

	if (property == kms->refresh_property) {
		state->mode = value;
		state->mode_changed = value != properties_of(crtc->state)->mode;
	} else if (property == kms->paced_property) {
		state->paced = value;
	} else {
		return -EINVAL;
	}

	return 0;
}

static int ssd16xx_crtc_get_property(struct drm_crtc *crtc, const struct drm_crtc_state *base,
				     struct drm_property *property, u64 *value)
{
	struct ssd16xx_kms *kms = &to_ssd16xx(crtc->dev)->kms;

	if (property == kms->refresh_property)
		*value = properties_of(base)->mode;
	else if (property == kms->paced_property)
		*value = properties_of(base)->paced;
	else
		return -EINVAL;

	return 0;
}

static const struct drm_crtc_funcs ssd16xx_crtc_funcs = {
	SSD16XX_CRTC_STATE_FUNC(ssd16xx_crtc_create_state),
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = ssd16xx_crtc_duplicate_state,
	.atomic_destroy_state = ssd16xx_crtc_destroy_state,
	.atomic_set_property = ssd16xx_crtc_set_property,
	.atomic_get_property = ssd16xx_crtc_get_property,
};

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

static const struct drm_mode_config_funcs ssd16xx_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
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

/* Convert the plane's picture again, if it has one. */
void ssd16xx_kms_redraw(struct ssd16xx *epd)
{
	struct drm_plane *plane = &epd->kms.plane;
	struct drm_framebuffer *fb;

	drm_modeset_lock(&plane->mutex, NULL);
	fb = plane->state->fb;
	if (fb)
		drm_framebuffer_get(fb);
	drm_modeset_unlock(&plane->mutex);

	if (fb) {
		drm_atomic_helper_dirtyfb(fb, NULL, 0, 0, NULL, 0);
		drm_framebuffer_put(fb);
	}
}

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

static int create_properties(struct ssd16xx *epd)
{
	struct drm_prop_enum_list list[SSD16XX_MODE_COUNT];
	struct ssd16xx_kms *kms = &epd->kms;
	enum ssd16xx_mode mode;
	int count = 0;

	for (mode = 0; mode < SSD16XX_MODE_COUNT; mode++)
		if (ssd16xx_has_mode(&epd->config, mode))
			list[count++] = (struct drm_prop_enum_list){
				mode, ssd16xx_mode_names[mode]
			};

	kms->refresh_property = drm_property_create_enum(&epd->drm, 0, "epaper_refresh", list,
							 count);
	kms->paced_property = drm_property_create_bool(&epd->drm, 0, "epaper_paced");
	if (!kms->refresh_property || !kms->paced_property)
		return -ENOMEM;
	drm_object_attach_property(&kms->crtc.base, kms->refresh_property, SSD16XX_AUTO);
	drm_object_attach_property(&kms->crtc.base, kms->paced_property, false);

	return 0;
}

static int create_pipe(struct drm_device *drm, struct ssd16xx_kms *kms)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R1
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	int ret;

	ret = drm_universal_plane_init(drm, &kms->plane, 0, &ssd16xx_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(&kms->plane, &ssd16xx_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(&kms->plane);
	ret = drm_plane_create_blend_mode_property(&kms->plane, BIT(DRM_MODE_BLEND_PREMULTI));
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &kms->crtc, &kms->plane, NULL, &ssd16xx_crtc_funcs,
					NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &ssd16xx_crtc_helper_funcs);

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

	ret = create_pipe(drm, kms) ?: create_properties(epd) ?:
	      ssd16xx_flip_init(&kms->flip, &kms->crtc);
	if (ret)
		return ret;

	/* This allocates the initial states but cannot report a failure, so check them. */
	drm_mode_config_reset(drm);

	return kms->plane.state && kms->crtc.state && kms->connector.state ? 0 : -ENOMEM;
}
