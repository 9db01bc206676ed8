/* SPDX-License-Identifier: GPL-2.0-only */
/* Work-arounds for bugs in the fbdev emulation of some kernels. */
#ifndef SSD16XX_QUIRKS_H
#define SSD16XX_QUIRKS_H

#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>

#include "compat.h"

/*
 * Before 7.3, a change that lies within one row and reaches the row's end is
 * reported as ending in column 0, and is lost. That can be a write() or the last
 * page of a mapping. The rows are reported correctly, so widen all damage to
 * whole rows. 6.1 has no fb_dirty hook, so there the damage worker is wrapped.
 */
#if SSD16XX_BEFORE(6, 2)
static work_func_t ssd16xx_original_damage_work __maybe_unused;

static inline void ssd16xx_fbdev_damage_work(struct work_struct *work)
{
	struct drm_fb_helper *helper = container_of(work, struct drm_fb_helper, damage_work);

	spin_lock_irq(&helper->damage_lock);
	helper->damage_clip.x1 = 0;
	helper->damage_clip.x2 = helper->fb->width;
	spin_unlock_irq(&helper->damage_lock);

	ssd16xx_original_damage_work(work);
}

static inline void ssd16xx_fbdev_widen_damage(struct drm_fb_helper *helper)
{
	ssd16xx_original_damage_work = helper->damage_work.func;
	/* The work may be queued already, so store the original function before the wrapper. */
	smp_store_release(&helper->damage_work.func, ssd16xx_fbdev_damage_work);
}
#elif SSD16XX_BEFORE(7, 3)
static const struct drm_fb_helper_funcs *ssd16xx_original_fbdev_funcs __maybe_unused;

static inline int ssd16xx_fbdev_dirty(struct drm_fb_helper *helper, struct drm_clip_rect *clip)
{
	clip->x1 = 0;
	clip->x2 = helper->fb->width;

	return ssd16xx_original_fbdev_funcs->fb_dirty(helper, clip);
}

static inline void ssd16xx_fbdev_widen_damage(struct drm_fb_helper *helper)
{
	static const struct drm_fb_helper_funcs funcs = { .fb_dirty = ssd16xx_fbdev_dirty };

	ssd16xx_original_fbdev_funcs = helper->funcs;
	/* The damage worker may be running, so store the original funcs before the wrapper. */
	smp_store_release(&helper->funcs, &funcs);
}
#else
static inline void ssd16xx_fbdev_widen_damage(struct drm_fb_helper *helper) {}
#endif

/*
 * From 6.11 to 6.14, mmap() of /dev/fbN overwrites page->mapping in the buffer's
 * shmem pages, and shmem then loops for ever when it frees them. Keep the pages
 * pinned until the device is released, and restore page->mapping first.
 */
#if __has_include("drm/drm_fbdev_shmem.h") && SSD16XX_BEFORE(6, 15)
static inline void ssd16xx_unpin_fbdev_pages(struct drm_device *drm, void *data)
{
	struct drm_gem_shmem_object *buffer = data;
	struct address_space *mapping = buffer->base.filp->f_mapping;
	struct folio *folio;
	unsigned long index;

	xa_lock_irq(&mapping->i_pages);
	xa_for_each(&mapping->i_pages, index, folio)
		if (!xa_is_value(folio))
			folio->mapping = mapping;
	xa_unlock_irq(&mapping->i_pages);

	drm_gem_shmem_unpin(buffer);
	drm_gem_object_put(&buffer->base);
}

static inline int ssd16xx_pin_fbdev_pages(struct drm_device *drm)
{
	struct drm_gem_object *object = drm->fb_helper->fb->obj[0];
	struct drm_gem_shmem_object *buffer = to_drm_gem_shmem_obj(object);
	int ret = drm_gem_shmem_pin(buffer);

	if (ret)
		return ret;
	drm_gem_object_get(object);

	return drmm_add_action_or_reset(drm, ssd16xx_unpin_fbdev_pages, buffer);
}
#else
static inline int ssd16xx_pin_fbdev_pages(struct drm_device *drm)
{
	return 0;
}
#endif

#endif
