// SPDX-License-Identifier: GPL-2.0-only
/*
 * The primary plane holds one of three things: a client's whole picture, a box
 * to draw over the picture (under epaper_box), or the fbdev buffer.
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

#include "compat.h"
#include "crtc.h"
#include "device.h"
#include "fbdev/fbdev.h"
#include "plane.h"
#include "refresh/frames.h"

static bool is_clients_buffer(struct drm_framebuffer *fb)
{
	bool of_client;
	int idx;

	if (!drm_dev_enter(fb->dev, &idx))
		return true;
	of_client = !ssd16xx_fbdev_owns(to_ssd16xx(fb->dev), fb);
	drm_dev_exit(idx);

	return of_client;
}

static int ssd16xx_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *plane_state = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;
	bool can_position = false;

	if (plane_state->crtc) {
		struct ssd16xx_crtc_state *ours;

		crtc_state = drm_atomic_get_new_crtc_state(state, plane_state->crtc);
		ours = to_ssd16xx_crtc_state(crtc_state);
		/* On resume, the duplicated state puts the same framebuffer back. */
		if (!state->duplicated && plane_state->fb != old_state->fb)
			ours->shows_box = ours->box;
		can_position = ours->shows_box && is_clients_buffer(plane_state->fb);
	}

	return drm_atomic_helper_check_plane_state(plane_state, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, can_position, false);
}

static bool take_convert_again(struct ssd16xx *epd)
{
	return atomic_xchg(&epd->kms.convert_again, 0);
}

static bool draw_fbdev(struct ssd16xx *epd, struct ssd16xx_drawing *drawing,
		       const struct ssd16xx_crtc_state *crtc_state)
{
	/* epaper_refresh applies to fbdev's frames only in the commit that changes it. */
	if (!crtc_state->refresh_changed)
		drawing->request = (struct ssd16xx_request){};

	if (!ssd16xx_fbdev_take_drawing(epd, drawing,
					take_convert_again(epd) || crtc_state->refresh_changed))
		return false;

	ssd16xx_frames_draw(epd, drawing);

	return true;
}

/*
 * An opaque box that covers the screen is a whole picture like any other. A
 * smaller plane stays a box if a later commit clears the property.
 */
static bool is_box(const struct drm_plane_state *state, const struct ssd16xx_crtc_state *crtc_state)
{
	const struct drm_display_mode *mode = &to_ssd16xx(state->plane->dev)->kms.mode;

	return drm_rect_width(&state->dst) < mode->hdisplay ||
	       drm_rect_height(&state->dst) < mode->vdisplay ||
	       (crtc_state->shows_box && state->fb->format->has_alpha);
}

static bool draw_client(struct ssd16xx *epd, struct ssd16xx_drawing *drawing,
			struct drm_plane_state *old_state, struct drm_plane_state *state,
			bool in_step)
{
	const struct iosys_map *map = &to_drm_shadow_plane_state(state)->data[0];
	bool anew;

	if (map->is_iomem || drm_gem_fb_begin_cpu_access(state->fb, DMA_FROM_DEVICE)) {
		drm_err_once(&epd->drm, "cannot read a framebuffer of another device\n");
		return false;
	}

	drawing->source.pixels = map->vaddr;
	drawing->damage = state->dst;
	if (drawing->kind == SSD16XX_DRAW_PICTURE && !take_convert_again(epd) && in_step) {
		if (drm_atomic_helper_damage_merged(old_state, state, &drawing->damage))
			drm_rect_translate(&drawing->damage, -drawing->source.x,
					   -drawing->source.y);
		else
			drawing->damage = (struct drm_rect){};
		/* A fractional source position makes the damage a pixel too large. */
		drm_rect_intersect(&drawing->damage, &state->dst);
	}

	anew = ssd16xx_frames_draw(epd, drawing);
	ssd16xx_fbdev_picture_changed(epd, anew ? NULL : drawing);
	drm_gem_fb_end_cpu_access(state->fb, DMA_FROM_DEVICE);
	epd->kms.in_step = drawing->kind == SSD16XX_DRAW_PICTURE;

	return true;
}

static void draw_plane(struct ssd16xx *epd, struct drm_plane_state *old_state,
		       struct drm_plane_state *state, const struct ssd16xx_crtc_state *crtc_state,
		       bool in_step)
{
	struct ssd16xx_drawing drawing = {
		.kind = is_box(state, crtc_state) ? SSD16XX_DRAW_BOX : SSD16XX_DRAW_PICTURE,
		.source = {
			.pitch = state->fb->pitches[0],
			.format = state->fb->format->format,
			.x = (state->src.x1 >> 16) - state->dst.x1,
			.y = (state->src.y1 >> 16) - state->dst.y1,
			.orientation = epd->config.orientation,
		},
		.request = crtc_state->request,
	};
	bool drawn;

	if (ssd16xx_fbdev_owns(epd, state->fb))
		drawn = draw_fbdev(epd, &drawing, crtc_state);
	else
		drawn = draw_client(epd, &drawing, old_state, state, in_step);

	if (!drawn && crtc_state->request.forced)
		ssd16xx_frames_redraw(epd, crtc_state->refresh);
}

static void ssd16xx_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_commit *state)
{
	struct drm_plane_state *old_state = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new_state = drm_atomic_get_new_plane_state(state, plane);
	struct ssd16xx *epd = to_ssd16xx(plane->dev);
	bool in_step = epd->kms.in_step;
	struct drm_crtc_state *crtc_state;
	int idx;

	epd->kms.in_step = false;
	if (!new_state->visible || !drm_dev_enter(plane->dev, &idx))
		return;

	crtc_state = drm_atomic_get_new_crtc_state(state, new_state->crtc);
	draw_plane(epd, old_state, new_state, to_ssd16xx_crtc_state(crtc_state), in_step);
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

/* Convert the plane's picture, if any, again: a setting that affects conversion has changed. */
void ssd16xx_plane_convert_again(struct ssd16xx *epd)
{
	struct drm_plane *plane = &epd->kms.plane;
	struct drm_framebuffer *fb;

	atomic_set(&epd->kms.convert_again, 1);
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

int ssd16xx_plane_init(struct ssd16xx *epd)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB8888, DRM_FORMAT_ARGB8888, DRM_FORMAT_RGB565, DRM_FORMAT_R1
	};
	static const u64 modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };
	struct drm_plane *plane = &epd->kms.plane;
	int ret;

	ret = drm_universal_plane_init(&epd->drm, plane, 0, &ssd16xx_plane_funcs, formats,
				       ARRAY_SIZE(formats), modifiers, DRM_PLANE_TYPE_PRIMARY,
				       NULL);
	if (ret)
		return ret;
	drm_plane_helper_add(plane, &ssd16xx_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI));
}
