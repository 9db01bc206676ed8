// SPDX-License-Identifier: GPL-2.0-only
/* The CRTC and its properties, which docs/ABI describes. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_probe_helper.h>

#include "compat.h"
#include "crtc.h"
#include "device.h"
#include "refresh/frames.h"

/* The next client may know nothing of the properties, and must not inherit their values. */
void ssd16xx_crtc_master_drop(struct drm_device *drm, struct drm_file *file)
{
	atomic_inc(&to_ssd16xx(drm)->kms.master_drops);
}

/*
 * Return the state to read the properties from: @base, or the defaults if the DRM master
 * that set them has gone.
 */
static const struct ssd16xx_crtc_state *properties_of(const struct drm_crtc_state *base)
{
	static const struct ssd16xx_crtc_state defaults;
	const struct ssd16xx_crtc_state *state = to_ssd16xx_crtc_state(base);
	int master_drops = atomic_read(&to_ssd16xx(base->crtc->dev)->kms.master_drops);

	return state->master_drops == master_drops ? state : &defaults;
}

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
	bool urgent = ssd16xx_mode_flashes(crtc_state->refresh) && !crtc_state->paced;

	crtc_state->request = (struct ssd16xx_request){
		.mode = crtc_state->refresh,
		.forced = urgent && crtc_state->refresh_changed,
		.urgent = urgent,
		.cleanable = crtc_state->paced,
	};

	/* Add the plane, so that a change to or from greys converts its picture again. */
	if (crtc_state->refresh_changed)
		return drm_atomic_add_affected_planes(state, crtc);

	return 0;
}

static void ssd16xx_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	struct drm_crtc_state *base = drm_atomic_get_new_crtc_state(state, crtc);
	struct ssd16xx_crtc_state *crtc_state = to_ssd16xx_crtc_state(base);
	struct ssd16xx *epd = to_ssd16xx(crtc->dev);
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, crtc->primary);
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;

	/* With no plane to draw, a forced refresh applies to the picture on the glass. */
	if (crtc_state->request.forced && !(plane_state && plane_state->visible))
		ssd16xx_frames_redraw(epd, crtc_state->refresh);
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
	state->refresh = old->refresh;
	state->paced = old->paced;
	state->box = old->box;
	state->shows_box = to_ssd16xx_crtc_state(crtc->state)->shows_box;

	return &state->base;
}

static int ssd16xx_crtc_set_property(struct drm_crtc *crtc, struct drm_crtc_state *base,
				     struct drm_property *property, u64 value)
{
	struct ssd16xx_crtc_state *state = to_ssd16xx_crtc_state(base);
	struct ssd16xx_kms *kms = &to_ssd16xx(crtc->dev)->kms;

	if (property == kms->refresh_property) {
		state->refresh = value;
		state->refresh_changed = value != properties_of(crtc->state)->refresh;
	} else if (property == kms->paced_property) {
		state->paced = value;
	} else if (property == kms->box_property) {
		state->box = value;
		state->shows_box = value;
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
		*value = properties_of(base)->refresh;
	else if (property == kms->paced_property)
		*value = properties_of(base)->paced;
	else if (property == kms->box_property)
		*value = properties_of(base)->box;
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
	kms->box_property = drm_property_create_bool(&epd->drm, 0, "epaper_box");
	if (!kms->refresh_property || !kms->paced_property || !kms->box_property)
		return -ENOMEM;
	drm_object_attach_property(&kms->crtc.base, kms->refresh_property, SSD16XX_AUTO);
	drm_object_attach_property(&kms->crtc.base, kms->paced_property, false);
	drm_object_attach_property(&kms->crtc.base, kms->box_property, false);

	return 0;
}

int ssd16xx_crtc_init(struct ssd16xx *epd)
{
	struct ssd16xx_kms *kms = &epd->kms;
	int ret;

	ret = drm_crtc_init_with_planes(&epd->drm, &kms->crtc, &kms->plane, NULL,
					&ssd16xx_crtc_funcs, NULL);
	if (ret)
		return ret;
	drm_crtc_helper_add(&kms->crtc, &ssd16xx_crtc_helper_funcs);

	return create_properties(epd) ?: ssd16xx_flip_init(&kms->flip, &kms->crtc);
}
