/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The driver is written for the newest kernel. This file supplies what older
 * ones, back to 6.1, lack or name differently. Include this after the kernel's
 * headers.
 */
#ifndef SSD16XX_COMPAT_H
#define SSD16XX_COMPAT_H

#include <linux/fb.h>
#include <linux/hrtimer.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/version.h>

#include <drm/drm_atomic.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_framebuffer_helper.h>

#define SSD16XX_BEFORE(major, minor) (LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if __has_include("linux/unaligned.h")
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#if SSD16XX_BEFORE(6, 3)
#define spi_get_csgpiod(spi, index) ((spi)->cs_gpiod)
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

/* From 6.17 on, the DRM core looks the format up and passes it to .fb_create. */
#if SSD16XX_BEFORE(6, 17)
#define SSD16XX_FORMAT_PARAM(info)
#define SSD16XX_FORMAT_ARG(info)
#else
#define SSD16XX_FORMAT_PARAM(info) const struct drm_format_info *info,
#define SSD16XX_FORMAT_ARG(info) info,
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

/*
 * Stable kernels may have back-ports of the next two functions, so ours are named
 * differently to avoid a clash.
 */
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

#endif
