/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver is written for the newest kernel. This file supplies what older
 * ones, back to 6.1, lack or name differently, and works around their bugs.
 * Include this after the kernel's headers.
 */
#ifndef SSD16XX_COMPAT_H
#define SSD16XX_COMPAT_H

#include <linux/dma-mapping.h>
#include <linux/fb.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_mipi_dbi.h>

#define SSD16XX_BEFORE(major, minor) (LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if __has_include("linux/unaligned.h")
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#if SSD16XX_BEFORE(7, 2)
#define drm_atomic_commit drm_atomic_state
#endif

/* From 7.3 on, .atomic_create_state replaces .reset. Kbuild looks for the hooks. */
#ifdef SSD16XX_CONNECTOR_CREATES_STATE
#define SSD16XX_CONNECTOR_STATE_FUNC .atomic_create_state = drm_atomic_helper_connector_create_state
#else
#define SSD16XX_CONNECTOR_STATE_FUNC .reset = drm_atomic_helper_connector_reset
#endif

#ifdef SSD16XX_CRTC_CREATES_STATE
#define SSD16XX_DEFINE_CRTC_STATE_FUNC(create)
#define SSD16XX_CRTC_STATE_FUNC(create) .atomic_create_state = create
#else
#define __drm_atomic_helper_crtc_state_init __drm_atomic_helper_crtc_state_reset
#define SSD16XX_DEFINE_CRTC_STATE_FUNC(create)						\
static void create##_as_reset(struct drm_crtc *crtc)					\
{											\
	struct drm_crtc_state *state = create(crtc);					\
											\
	if (crtc->state)								\
		crtc->funcs->atomic_destroy_state(crtc, crtc->state);			\
	crtc->state = IS_ERR(state) ? NULL : state;					\
}
#define SSD16XX_CRTC_STATE_FUNC(create) .reset = create##_as_reset
#endif

#if SSD16XX_BEFORE(6, 16)
#define SSD16XX_BIN_CONST
#else
#define SSD16XX_BIN_CONST const
#endif

#if SSD16XX_BEFORE(6, 14)
#define SSD16XX_DRIVER_DATE .date = "20261220",
#else
#define SSD16XX_DRIVER_DATE
#endif

/* Stable kernels may have back-ports of the next two functions, so ours have other names. */
#if SSD16XX_BEFORE(6, 13)
static inline void ssd16xx_hrtimer_setup(struct hrtimer *timer,
					 enum hrtimer_restart (*function)(struct hrtimer *),
					 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup ssd16xx_hrtimer_setup
#endif

#if SSD16XX_BEFORE(6, 2)
static inline const void *ssd16xx_spi_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data(&spi->dev) ?: id ? (const void *)id->driver_data : NULL;
}

#define spi_get_device_match_data ssd16xx_spi_match_data
#endif

/* fbdev emulation. Some 6.12 kernels have drm_client_setup.h, but no shmem support for it. */
#if __has_include("drm/drm_fbdev_shmem.h")
#include <drm/drm_fbdev_shmem.h>
#elif __has_include("drm/drm_fbdev_generic.h")
#include <drm/drm_fbdev_generic.h>
#endif

#ifdef DRM_FBDEV_SHMEM_DRIVER_OPS
#if __has_include("drm/clients/drm_client_setup.h")
#include <drm/clients/drm_client_setup.h>
#else
#include <drm/drm_client_setup.h>
#endif
#elif __has_include("drm/drm_fbdev_shmem.h")
#define drm_client_setup(drm, format) drm_fbdev_shmem_setup(drm, 32)
#else
#define drm_client_setup(drm, format) drm_fbdev_generic_setup(drm, 32)
#endif

/* The header of struct drm_fb_helper moves in 7.4. */
#if __has_include("drm/clients/drm_fbdev_helper.h")
#include <drm/clients/drm_fbdev_helper.h>
#else
#include <drm/drm_fb_helper.h>
#endif

/*
 * &drm_driver.fbdev_probe came in 6.13. Later 6.12 kernels have it too, but do
 * not export the shmem helper's function for it. Kbuild looks for the hook.
 */
#if defined(SSD16XX_HAS_FBDEV_PROBE) && IS_ENABLED(CONFIG_DRM_FBDEV_EMULATION)
#define SSD16XX_FBDEV_PROBE_FUNC(probe) .fbdev_probe = probe,
#ifndef DRM_FBDEV_SHMEM_DRIVER_OPS
#define drm_fbdev_shmem_driver_fbdev_probe(helper, sizes) ((helper)->funcs->fb_probe(helper, sizes))
#endif
#else
#define SSD16XX_FBDEV_PROBE_FUNC(probe)
#define drm_fbdev_shmem_driver_fbdev_probe(helper, sizes) (-EOPNOTSUPP)
#endif

/* NULL if fbdev emulation is turned off, or could not be set up. */
static inline struct fb_info *ssd16xx_fbdev_info(struct drm_device *drm)
{
#if SSD16XX_BEFORE(6, 2)
	return drm->fb_helper ? drm->fb_helper->fbdev : NULL;
#else
	return drm->fb_helper ? drm->fb_helper->info : NULL;
#endif
}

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
	/* The work may be queued already, and must see the original saved. */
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
	/* The damage worker may be running, and must see the original saved. */
	smp_store_release(&helper->funcs, &funcs);
}
#else
static inline void ssd16xx_fbdev_widen_damage(struct drm_fb_helper *helper) {}
#endif

/*
 * Before 6.11, /dev/fbN is a shadow buffer, and the helper copies only damage
 * from there to the framebuffer. This copies all of it, without a commit.
 */
static inline void ssd16xx_fbdev_copy_shadow(struct drm_fb_helper *helper)
{
#if !__has_include("drm/drm_fbdev_shmem.h")
	struct iosys_map map[DRM_FORMAT_MAX_PLANES];
	struct drm_framebuffer *fb = helper->fb;

	if (drm_gem_fb_vmap(fb, map, NULL))
		return;

	iosys_map_memcpy_to(map, 0, ssd16xx_fbdev_info(helper->dev)->screen_buffer,
			    fb->pitches[0] * fb->height);
	drm_gem_fb_vunmap(fb, map);
#endif
}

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

/*
 * Command 0x2c sets VCOM on an SSD16xx, with one byte. To drm_mipi_dbi it means
 * "write pixels", whose data goes in 16-bit words. Ask for bytes instead.
 */
static inline void ssd16xx_dbi_use_bytes(struct mipi_dbi *dbi)
{
#if SSD16XX_BEFORE(6, 11)
	dbi->swap_bytes = true;
#else
	dbi->write_memory_bpw = 8;
#endif
}

/*
 * Before 6.11 the 3-wire code of drm_mipi_dbi swaps the bytes of command 0x2c
 * regardless, and so sends the byte after the VCOM value first. Make that a
 * copy. Where both bytes are sent, the controller ignores the second.
 */
static inline void ssd16xx_dbi_fix_lone_byte(u8 *buffer, size_t length)
{
	if (SSD16XX_BEFORE(6, 11) && length == 1)
		buffer[1] = buffer[0];
}

/* No driver in Debian's kernels selects drm_mipi_dbi. This stands in for its 4-wire half. */
#if !IS_ENABLED(CONFIG_DRM_MIPI_DBI)
static inline int ssd16xx_spi_init(struct spi_device *spi, struct mipi_dbi *dbi,
				   struct gpio_desc *dc)
{
	if (!dc)
		return dev_err_probe(&spi->dev, -EOPNOTSUPP,
				     "no dc-gpios, and 3-wire SPI needs a kernel with drm_mipi_dbi\n");

	dbi->spi = spi;
	dbi->dc = dc;

	/* Importing a PRIME buffer maps it for this device, which needs a DMA mask. */
	if (spi->dev.coherent_dma_mask)
		return 0;

	return dma_coerce_mask_and_coherent(&spi->dev, DMA_BIT_MASK(32));
}

static inline int ssd16xx_spi_send(struct mipi_dbi *dbi, int dc, const u8 *data, size_t length)
{
	struct spi_device *spi = dbi->spi;
	int ret = 0;

	gpiod_set_value_cansleep(dbi->dc, dc);
	while (!ret && length) {
		struct spi_transfer transfer = {
			.tx_buf = data,
			.len = min(length, spi_max_transfer_size(spi)),
		};

		ret = spi_sync_transfer(spi, &transfer, 1);
		data += transfer.len;
		length -= transfer.len;
	}

	return ret;
}

static inline int ssd16xx_spi_command(struct mipi_dbi *dbi, u8 command, u8 *data, size_t length)
{
	u8 *dma_safe = kmemdup(&command, 1, GFP_KERNEL);
	int ret;

	if (!dma_safe)
		return -ENOMEM;

	ret = ssd16xx_spi_send(dbi, 0, dma_safe, 1);
	kfree(dma_safe);
	if (ret || !length)
		return ret;

	return ssd16xx_spi_send(dbi, 1, data, length);
}

#define mipi_dbi_spi_init ssd16xx_spi_init
#define mipi_dbi_command_buf ssd16xx_spi_command
#endif

#endif
