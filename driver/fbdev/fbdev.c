// SPDX-License-Identifier: GPL-2.0-only
/*
 * fbdev emulation. The buffer of /dev/fbN belongs to the text console while that
 * is on the panel (console.c), and otherwise mirrors the picture (mirror.c).
 */

#include <linux/console.h>

#include <drm/drm_drv.h>
#include <drm/drm_managed.h>

#include "console.h"
#include "device.h"
#include "fbdev.h"
#include "mirror.h"
#include "quirks.h"
#include "splash.h"

/**
 * struct ssd16xx_fbdev - one panel's fbdev emulation
 * @console: fbcon's state
 * @mirror: the buffer's state
 * @ready: the operations are wrapped, and what fbcon drew before that is erased; set once
 * @cells: room for the console's character cells, in the smallest font
 */
struct ssd16xx_fbdev {
	struct ssd16xx_console console;
	struct ssd16xx_mirror mirror;
	bool ready;
	struct ssd16xx_cell cells[];
};

/* NULL until the framebuffer is ready, and for good if fbdev emulation is turned off. */
static struct fb_info *ready_info(struct ssd16xx *epd)
{
	/* Pairs with set_ready(). */
	return smp_load_acquire(&epd->fbdev->ready) ? ssd16xx_fbdev_info(&epd->drm) : NULL;
}

static void set_ready(struct ssd16xx *epd)
{
	/* Whoever sees this must see the complete fb_info. */
	smp_store_release(&epd->fbdev->ready, true);
}

/* Call within drm_dev_enter(): unplugging frees the helper. */
bool ssd16xx_fbdev_owns(struct ssd16xx *epd, const struct drm_framebuffer *fb)
{
	return epd->drm.fb_helper && fb == epd->drm.fb_helper->fb;
}

bool ssd16xx_fbdev_has_console(struct ssd16xx *epd)
{
	struct fb_info *info = ready_info(epd);

	return info && ssd16xx_console_active(&epd->fbdev->console, info);
}

/* Record that @damage in the fbdev buffer has been drawn in, for the next commit to show. */
void ssd16xx_fbdev_add_damage(struct ssd16xx *epd, const struct drm_rect *damage)
{
	if (!ready_info(epd))
		return;

	mutex_lock(&epd->lock);
	ssd16xx_window_add(&epd->fbdev->mirror.damage, damage);
	mutex_unlock(&epd->lock);
}

/*
 * Fill in @drawing for a commit that has the fbdev buffer on the plane, or return false if
 * there is nothing to draw. With @convert_again, the whole screen is converted again if
 * fbdev has drawn any of the picture.
 */
bool ssd16xx_fbdev_take_drawing(struct ssd16xx *epd, struct ssd16xx_drawing *drawing,
				bool convert_again)
{
	struct fb_info *info = ready_info(epd);
	bool any;

	if (!info)
		return false;

	/*
	 * Before 6.11 the plane's framebuffer is only a copy of screen_buffer, and lags
	 * behind it.
	 */
	drawing->source.pixels = info->screen_buffer;
	drawing->gather = true;

	mutex_lock(&epd->lock);
	any = ssd16xx_mirror_take_damage(&epd->fbdev->mirror, drawing,
					 ssd16xx_fbdev_has_console(epd), convert_again);
	mutex_unlock(&epd->lock);

	return any;
}

/*
 * Something other than fbdev has changed the picture. @drawing describes the change, or is
 * NULL if the whole picture may have changed.
 */
void ssd16xx_fbdev_picture_changed(struct ssd16xx *epd, const struct ssd16xx_drawing *drawing)
{
	struct ssd16xx_mirror *mirror = &epd->fbdev->mirror;
	struct fb_info *info;

	mutex_lock(&epd->lock);
	info = ssd16xx_fbdev_has_console(epd) ? NULL : ready_info(epd);
	if (!info || !drawing)
		mirror->state = SSD16XX_MIRROR_STALE;
	if (info)
		ssd16xx_mirror_follow(mirror, info, drawing);
	mutex_unlock(&epd->lock);
}

static void catch_up(struct ssd16xx *epd, struct fb_info *info)
{
	int idx;

	if (!drm_dev_enter(&epd->drm, &idx))
		return;

	mutex_lock(&epd->lock);
	if (!ssd16xx_console_active(&epd->fbdev->console, info))
		ssd16xx_mirror_catch_up(&epd->fbdev->mirror, info);
	mutex_unlock(&epd->lock);
	drm_dev_exit(idx);
}

/* Flush the work items that commit what has been drawn through fbdev. */
void ssd16xx_fbdev_flush(struct ssd16xx *epd)
{
	struct fb_info *info = ssd16xx_fbdev_info(&epd->drm);

	if (!info)
		return;

	if (info->fbdefio)
		flush_delayed_work(&info->deferred_work);
	flush_work(&epd->drm.fb_helper->damage_work);
}

/* A setting of the console has changed. */
void ssd16xx_fbdev_redraw_console(struct ssd16xx *epd)
{
	struct fb_info *info = ready_info(epd);

	if (!info)
		return;

	ssd16xx_console_redraw(&epd->fbdev->console, info);
	/* If the console has been turned off, the buffer mirrors the picture again. */
	catch_up(epd, info);
}

static int ssd16xx_fb_open(struct fb_info *info, int user)
{
	struct ssd16xx *epd = to_ssd16xx(((struct drm_fb_helper *)info->par)->dev);
	const struct fb_ops *original = epd->fbdev->console.original;

	if (user) {
		int ret = ssd16xx_splash_check();

		if (ret)
			return ret;
		catch_up(epd, info);
	}

	return original->fb_open ? original->fb_open(info, user) : 0;
}

static void wrap_fb_ops(struct ssd16xx_console *console, struct fb_info *info)
{
	ssd16xx_console_wrap(console, info->fbops);
	console->ops.fb_open = ssd16xx_fb_open;

	/* If the framebuffer is registered already, open() must see complete operations. */
	smp_store_release(&info->fbops, &console->ops);
}

/* The framebuffer is not registered yet, so fbcon never sees the unwrapped operations. */
int ssd16xx_fbdev_probe(struct drm_fb_helper *helper, struct drm_fb_helper_surface_size *sizes)
{
	struct ssd16xx *epd = to_ssd16xx(helper->dev);
	int ret = drm_fbdev_shmem_driver_fbdev_probe(helper, sizes);

	if (ret)
		return ret;

	wrap_fb_ops(&epd->fbdev->console, ssd16xx_fbdev_info(&epd->drm));
	set_ready(epd);

	return 0;
}

/*
 * On a kernel without &drm_driver.fbdev_probe, fbcon may have drawn before the
 * operations can be wrapped. Erase that before it can reach the panel.
 */
static void wrap_registered_fb_ops(struct ssd16xx *epd, struct fb_info *info)
{
	console_lock();
	wrap_fb_ops(&epd->fbdev->console, info);
	ssd16xx_console_erase(&epd->fbdev->console, info);
	console_unlock();

	ssd16xx_fbdev_flush(epd);
	set_ready(epd);
	ssd16xx_fbdev_redraw_console(epd);
}

/* Call once the DRM device is registered. */
int ssd16xx_fbdev_register(struct ssd16xx *epd)
{
	struct fb_info *info;

	drm_client_setup(&epd->drm, NULL);

	/* fbdev emulation may be turned off, and KMS works without it. */
	info = ssd16xx_fbdev_info(&epd->drm);
	if (!info)
		return 0;

	ssd16xx_fbdev_widen_damage(epd->drm.fb_helper);
	if (!ready_info(epd))
		wrap_registered_fb_ops(epd, info);

	/* Unless fbcon is on this framebuffer, nobody sets a mode, and writes would go nowhere. */
	console_lock();
	info->fbops->fb_set_par(info);
	console_unlock();

	return ssd16xx_pin_fbdev_pages(&epd->drm);
}

static unsigned int most_cells(const struct ssd16xx *epd)
{
	return (epd->kms.mode.hdisplay / SSD16XX_MIN_CELL_WIDTH) *
	       (epd->kms.mode.vdisplay / SSD16XX_MIN_CELL_HEIGHT);
}

/* The size of the private state, without the buffer. */
size_t ssd16xx_fbdev_size(const struct ssd16xx *epd)
{
	return struct_size(epd->fbdev, cells, most_cells(epd));
}

/* Call after ssd16xx_kms_init(), and before a client can commit. */
int ssd16xx_fbdev_init(struct ssd16xx *epd)
{
	struct ssd16xx_fbdev *fbdev = drmm_kzalloc(&epd->drm, ssd16xx_fbdev_size(epd), GFP_KERNEL);

	if (!fbdev)
		return -ENOMEM;

	fbdev->console.settings = &epd->settings;
	fbdev->console.inks = epd->config.inks;
	fbdev->console.backgrounds.cells = fbdev->cells;
	fbdev->console.backgrounds.capacity = most_cells(epd);
	fbdev->mirror.picture = &epd->refresh.wanted;
	fbdev->mirror.orientation = epd->config.orientation;
	drm_rect_init(&fbdev->mirror.screen, 0, 0, epd->kms.mode.hdisplay, epd->kms.mode.vdisplay);
	epd->fbdev = fbdev;

	return 0;
}
