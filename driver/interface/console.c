// SPDX-License-Identifier: GPL-2.0-only
/*
 * fbdev emulation, with the text console adapted to e-paper: it can be kept off
 * the panel, its colours become legible inks, and its cursor does not blink.
 *
 * Only fbcon calls the drawing operations of a framebuffer; programs write to
 * it or map it. Wrapping those operations therefore changes the console on this
 * panel and nothing else. They can be called from any context, so the settings
 * are read without their lock.
 */

#include <linux/console.h>

#include "compat.h"
#include "device.h"
#include "splash.h"

/* Indices into the console's palette of 16 colours. */
#define BLACK		0
#define BRIGHT_WHITE	15

static struct ssd16xx *info_to_ssd16xx(struct fb_info *info)
{
	return container_of(info->fbops, struct ssd16xx, console.ops);
}

static bool console_is_on(struct ssd16xx *epd)
{
	return READ_ONCE(epd->settings.console);
}

static enum ssd16xx_ink ink_of(struct fb_info *info, u32 index)
{
	const u32 *palette = info->pseudo_palette;

	/* With 16 bits a pixel (video=), the palette is not XRGB8888: all but black is white. */
	if (info->var.bits_per_pixel != 32 || index > BRIGHT_WHITE)
		return index == BLACK ? SSD16XX_INK_BLACK : SSD16XX_INK_WHITE;

	return ssd16xx_ink_of(palette[index], info_to_ssd16xx(info)->config.inks);
}

/* The palette index to draw @ink with. Pure black and white keep text free of dithering. */
static u32 palette_index(struct ssd16xx *epd, enum ssd16xx_ink ink, u32 color_index)
{
	bool invert = READ_ONCE(epd->settings.console_invert);

	if (ink == SSD16XX_INK_COLOR)
		return color_index;

	return (ink == SSD16XX_INK_WHITE) != invert ? BRIGHT_WHITE : BLACK;
}

static void draw_image(struct fb_info *info, const struct fb_image *image)
{
	struct ssd16xx *epd = info_to_ssd16xx(info);
	struct fb_image inked = *image;

	if (image->depth == 1) {
		enum ssd16xx_ink bg = ink_of(info, image->bg_color);
		enum ssd16xx_ink fg = ink_of(info, image->fg_color);

		/* Two colours that get the same ink, such as blue on black, would hide the text. */
		if (fg == bg && image->fg_color != image->bg_color)
			fg = bg == SSD16XX_INK_WHITE ? SSD16XX_INK_BLACK : SSD16XX_INK_WHITE;
		inked.bg_color = palette_index(epd, bg, image->bg_color);
		inked.fg_color = palette_index(epd, fg, image->fg_color);
	}

	epd->console.original->fb_imageblit(info, &inked);
}

static void hide_cursor(struct fb_info *info)
{
	struct fb_image *under = &info_to_ssd16xx(info)->console.under_cursor;

	if (under->data)
		draw_image(info, under);
	under->data = NULL;
}

/* Returns the operations to draw with, or NULL if the console is kept off. */
static const struct fb_ops *begin_drawing(struct fb_info *info)
{
	struct ssd16xx *epd = info_to_ssd16xx(info);

	if (!console_is_on(epd))
		return NULL;
	hide_cursor(info);

	return epd->console.original;
}

static void ssd16xx_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (begin_drawing(info))
		draw_image(info, image);
}

static void ssd16xx_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	const struct fb_ops *ops = begin_drawing(info);
	struct fb_fillrect inked = *rect;

	inked.color = palette_index(info_to_ssd16xx(info), ink_of(info, rect->color), rect->color);
	if (ops)
		ops->fb_fillrect(info, &inked);
}

static void ssd16xx_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	const struct fb_ops *ops = begin_drawing(info);

	if (ops)
		ops->fb_copyarea(info, area);
}

static void show_cursor(struct fb_info *info, const struct fb_cursor *cursor, size_t size)
{
	struct ssd16xx_console *console = &info_to_ssd16xx(info)->console;
	struct fb_image image = cursor->image;
	char bitmap[SSD16XX_CURSOR_BYTES];
	size_t i;

	/* Erase the old cursor only if it has moved, or the panel could catch it blinking. */
	if (image.dx != console->under_cursor.dx || image.dy != console->under_cursor.dy)
		hide_cursor(info);
	memcpy(console->glyph, image.data, size);
	console->under_cursor = image;
	console->under_cursor.data = console->glyph;

	for (i = 0; i < size; i++)
		bitmap[i] = image.data[i] ^ cursor->mask[i];
	image.data = bitmap;
	draw_image(info, &image);
}

/*
 * A cursor that does not blink, since each blink would be a refresh. fbcon
 * blinks from a work item, so a request to hide it that comes from a work item
 * is ignored. begin_drawing() hides it when something else is drawn.
 */
static int ssd16xx_fb_cursor(struct fb_info *info, struct fb_cursor *cursor)
{
	size_t size = DIV_ROUND_UP(cursor->image.width, 8) * cursor->image.height;
	struct ssd16xx *epd = info_to_ssd16xx(info);

	if (!console_is_on(epd) || size > SSD16XX_CURSOR_BYTES || !cursor->image.data ||
	    !cursor->mask)
		return 0;

	if (!cursor->enable && !current_work())
		hide_cursor(info);
	else if (cursor->enable && (cursor->set || !epd->console.under_cursor.data))
		show_cursor(info, cursor, size);

	return 0;
}

static int ssd16xx_fb_open(struct fb_info *info, int user)
{
	struct ssd16xx *epd = info_to_ssd16xx(info);
	const struct fb_ops *original = epd->console.original;

	if (user) {
		int ret = ssd16xx_splash_check();

		if (ret)
			return ret;
		ssd16xx_mirror_update(epd);
	}

	return original->fb_open ? original->fb_open(info, user) : 0;
}

bool ssd16xx_is_fbdev_buffer(struct ssd16xx *epd, const struct drm_framebuffer *fb)
{
	return epd->drm.fb_helper && fb == epd->drm.fb_helper->fb;
}

bool ssd16xx_console_ready(struct ssd16xx *epd)
{
	return READ_ONCE(epd->console.ready);
}

/* Whether fbcon has a console on this panel, and is allowed to show it. */
bool ssd16xx_console_active(struct ssd16xx *epd)
{
	struct fb_info *info = ssd16xx_fbdev_info(&epd->drm);

	return info && READ_ONCE(info->fbcon_par) && console_is_on(epd);
}

/* Wait until all that was drawn through fbdev is committed, which work items do. */
void ssd16xx_console_flush(struct ssd16xx *epd)
{
	struct fb_info *info = ssd16xx_fbdev_info(&epd->drm);

	if (!info)
		return;

	if (info->fbdefio)
		flush_delayed_work(&info->deferred_work);
	flush_work(&epd->drm.fb_helper->damage_work);
}

/* Have fbcon redraw its screen. There is no call for that, but it does so on resume. */
void ssd16xx_console_redraw(struct ssd16xx *epd)
{
	struct fb_info *info = ssd16xx_fbdev_info(&epd->drm);

	if (!info)
		return;

	console_lock();
	epd->console.under_cursor.data = NULL;
	if (info->state == FBINFO_STATE_RUNNING && console_is_on(epd))
		fb_set_suspend(info, 0);
	console_unlock();

	/* A console that has been turned off gives the buffer up. */
	ssd16xx_mirror_update(epd);
}

static void wrap_fb_ops(struct ssd16xx_console *console, struct fb_info *info)
{
	console->original = info->fbops;
	console->ops = *info->fbops;
	console->ops.fb_open = ssd16xx_fb_open;
	console->ops.fb_imageblit = ssd16xx_fb_imageblit;
	console->ops.fb_fillrect = ssd16xx_fb_fillrect;
	console->ops.fb_copyarea = ssd16xx_fb_copyarea;
	console->ops.fb_cursor = ssd16xx_fb_cursor;

	/* If the framebuffer is registered already, open() must see complete operations. */
	smp_store_release(&info->fbops, &console->ops);
}

/* The framebuffer is not registered yet, so fbcon never sees the unwrapped operations. */
int ssd16xx_console_fbdev_probe(struct drm_fb_helper *helper,
				struct drm_fb_helper_surface_size *sizes)
{
	struct ssd16xx *epd = to_ssd16xx(helper->dev);
	int ret = drm_fbdev_shmem_driver_fbdev_probe(helper, sizes);

	if (ret)
		return ret;

	wrap_fb_ops(&epd->console, ssd16xx_fbdev_info(&epd->drm));
	WRITE_ONCE(epd->console.ready, true);

	return 0;
}

/*
 * On a kernel without &drm_driver.fbdev_probe, fbcon may have drawn before the
 * operations can be wrapped. Erase that before it can reach the panel.
 */
static void wrap_registered_fb_ops(struct ssd16xx *epd, struct fb_info *info)
{
	const struct fb_fillrect everything = {
		.width = info->var.xres_virtual,
		.height = info->var.yres_virtual,
		.color = BLACK,
		.rop = ROP_COPY,
	};

	console_lock();
	wrap_fb_ops(&epd->console, info);
	if (info->fbcon_par)
		epd->console.original->fb_fillrect(info, &everything);
	console_unlock();

	ssd16xx_console_flush(epd);
	WRITE_ONCE(epd->console.ready, true);
	ssd16xx_console_redraw(epd);
}

int ssd16xx_console_init(struct ssd16xx *epd)
{
	struct fb_info *info;

	drm_client_setup(&epd->drm, NULL);

	/* fbdev emulation may be turned off, and KMS works without it. */
	info = ssd16xx_fbdev_info(&epd->drm);
	if (!info)
		return 0;

	ssd16xx_fbdev_widen_damage(epd->drm.fb_helper);
	if (!ssd16xx_console_ready(epd))
		wrap_registered_fb_ops(epd, info);

	/* Unless fbcon is on this framebuffer, nobody sets a mode, and writes would go nowhere. */
	console_lock();
	info->fbops->fb_set_par(info);
	console_unlock();

	return ssd16xx_pin_fbdev_pages(&epd->drm);
}
