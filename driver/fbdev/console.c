// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text console, adapted to e-paper: it can be kept off the panel, its
 * colours become legible inks, and its cursor does not blink.
 *
 * Only fbcon calls the drawing operations of a framebuffer; programs write to
 * it or map it. Wrapping those operations therefore changes the console on this
 * panel and nothing else. They can be called from any context, so the settings
 * are read without their lock.
 */

#include <linux/console.h>
#include <linux/vt_kern.h>

#include "console.h"

/* Indices into the console's palette of 16 colours. */
#define BLACK		0
#define BRIGHT		8
#define BRIGHT_WHITE	15

#define MAX_BOLD_HEIGHT	128

static struct ssd16xx_console *console_of(struct fb_info *info)
{
	return container_of(info->fbops, struct ssd16xx_console, ops);
}

static bool is_on(const struct ssd16xx_console *console)
{
	return READ_ONCE(console->settings->console);
}

/* Backgrounds are never red or yellow, because moving a coloured area needs a full refresh. */
static u32 page_ink(struct fb_info *info)
{
	return READ_ONCE(console_of(info)->settings->console_invert) ? BRIGHT_WHITE : BLACK;
}

static bool has_color(struct fb_info *info, const struct fb_image *image)
{
	const u32 *palette = info->pseudo_palette;

	/* With 16 bits a pixel (video=), the palette is not XRGB8888. */
	return image->bg_color == BLACK && image->fg_color <= BRIGHT_WHITE &&
	       info->var.bits_per_pixel == 32 &&
	       ssd16xx_ink_of(palette[image->fg_color], console_of(info)->inks) ==
	       SSD16XX_INK_COLOR;
}

static u32 text_ink(struct fb_info *info, const struct fb_image *image)
{
	if (image->fg_color == image->bg_color)
		return page_ink(info);
	if (has_color(info, image))
		return image->fg_color;

	return page_ink(info) == BLACK ? BRIGHT_WHITE : BLACK;
}

/* fbcon shows bold as a bright colour. The exception is bright black on black: dim text. */
static bool is_bold(const struct fb_image *image)
{
	return (image->fg_color & BRIGHT) &&
	       (image->fg_color != BRIGHT || image->bg_color != BLACK);
}

/*
 * Return byte @x of a bitmap row of @pitch bytes, made bold: each stroke becomes one pixel
 * wider, unless that would close a gap.
 */
static u8 widened(const u8 *row, unsigned int x, unsigned int pitch)
{
	u8 left = row[x] >> 1 | (x ? row[x - 1] << 7 : 0);
	u8 right = row[x] << 1 | (x + 1 < pitch ? row[x + 1] >> 7 : 0);

	return row[x] | (left & ~right);
}

/* Draw in strips 8 pixels wide, so that the bold copy of the bitmap fits on the stack. */
static void draw_bold(struct fb_info *info, const struct fb_image *image)
{
	unsigned int pitch = DIV_ROUND_UP(image->width, 8), x, y;
	char bitmap[MAX_BOLD_HEIGHT];
	struct fb_image strip = *image;

	strip.data = bitmap;
	for (x = 0; x < pitch; x++) {
		for (y = 0; y < image->height; y++)
			bitmap[y] = widened((const u8 *)image->data + y * pitch, x, pitch);
		strip.dx = image->dx + 8 * x;
		strip.width = min(8U, image->width - 8 * x);
		console_of(info)->original->fb_imageblit(info, &strip);
	}
}

static void draw_image(struct fb_info *info, const struct fb_image *image)
{
	struct drm_rect pixels = DRM_RECT_INIT(image->dx, image->dy, image->width, image->height);
	struct ssd16xx_console *console = console_of(info);
	bool is_text = image->depth == 1;
	struct fb_image inked = *image;

	if (is_text) {
		inked.bg_color = page_ink(info);
		inked.fg_color = text_ink(info, image);
	}

	ssd16xx_backgrounds_fill(&console->backgrounds, info, &pixels,
				 is_text ? image->bg_color : BLACK,
				 !is_text || has_color(info, image));
	if (is_text && image->height <= MAX_BOLD_HEIGHT && is_bold(image))
		draw_bold(info, &inked);
	else
		console->original->fb_imageblit(info, &inked);
	ssd16xx_backgrounds_mark(&console->backgrounds, info, &pixels);
}

/* fbcon draws only the foreground console. Returns false if there is none. */
static bool follow_font(struct fb_info *info)
{
	const struct vc_data *vc = IS_ENABLED(CONFIG_VT) ? vc_cons[fg_console].d : NULL;

	if (vc)
		ssd16xx_backgrounds_set_font(&console_of(info)->backgrounds, info,
					     vc->vc_font.width, vc->vc_font.height);

	return vc;
}

static void hide_cursor(struct fb_info *info)
{
	struct fb_image *under = &console_of(info)->under_cursor;

	if (under->data)
		draw_image(info, under);
	under->data = NULL;
}

/* Returns the operations to draw with, or NULL if the console is kept off. */
static const struct fb_ops *begin_drawing(struct fb_info *info)
{
	struct ssd16xx_console *console = console_of(info);

	if (!is_on(console) || !follow_font(info))
		return NULL;
	hide_cursor(info);

	return console->original;
}

static void ssd16xx_fb_imageblit(struct fb_info *info, const struct fb_image *image)
{
	if (begin_drawing(info))
		draw_image(info, image);
}

static void ssd16xx_fb_fillrect(struct fb_info *info, const struct fb_fillrect *rect)
{
	struct drm_rect pixels = DRM_RECT_INIT(rect->dx, rect->dy, rect->width, rect->height);
	struct ssd16xx_backgrounds *backgrounds = &console_of(info)->backgrounds;
	const struct fb_ops *ops = begin_drawing(info);
	struct fb_fillrect inked = *rect;

	if (!ops)
		return;

	inked.color = page_ink(info);
	ssd16xx_backgrounds_fill(backgrounds, info, &pixels, rect->color, false);
	ops->fb_fillrect(info, &inked);
	ssd16xx_backgrounds_mark(backgrounds, info, &pixels);
}

static void ssd16xx_fb_copyarea(struct fb_info *info, const struct fb_copyarea *area)
{
	struct drm_rect from = DRM_RECT_INIT(area->sx, area->sy, area->width, area->height);
	struct drm_rect to = DRM_RECT_INIT(area->dx, area->dy, area->width, area->height);
	struct drm_rect both = { min(from.x1, to.x1), min(from.y1, to.y1),
				 max(from.x2, to.x2), max(from.y2, to.y2) };
	struct ssd16xx_backgrounds *backgrounds = &console_of(info)->backgrounds;
	const struct fb_ops *ops = begin_drawing(info);

	if (!ops)
		return;

	ssd16xx_backgrounds_copy(backgrounds, info, &to, &from);
	ops->fb_copyarea(info, area);
	ssd16xx_backgrounds_mark(backgrounds, info, &both);
}

static void show_cursor(struct fb_info *info, const struct fb_cursor *cursor, size_t size)
{
	struct ssd16xx_console *console = console_of(info);
	struct fb_image image = cursor->image;
	char bitmap[SSD16XX_CURSOR_BYTES];
	size_t i;

	/* Erase the old cursor only if it has moved, or a refresh could show it missing. */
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
	struct ssd16xx_console *console = console_of(info);

	if (!is_on(console) || size > SSD16XX_CURSOR_BYTES || !cursor->image.data ||
	    !cursor->mask || !follow_font(info))
		return 0;

	if (!cursor->enable && !current_work())
		hide_cursor(info);
	else if (cursor->enable && (cursor->set || !console->under_cursor.data))
		show_cursor(info, cursor, size);

	return 0;
}

/* Fill @console->ops with @original, and replace the operations that draw. */
void ssd16xx_console_wrap(struct ssd16xx_console *console, const struct fb_ops *original)
{
	console->original = original;
	console->backgrounds.fillrect = original->fb_fillrect;
	console->ops = *original;
	console->ops.fb_imageblit = ssd16xx_fb_imageblit;
	console->ops.fb_fillrect = ssd16xx_fb_fillrect;
	console->ops.fb_copyarea = ssd16xx_fb_copyarea;
	console->ops.fb_cursor = ssd16xx_fb_cursor;
}

/* Erase what fbcon drew before the operations were wrapped. Call with the console lock. */
void ssd16xx_console_erase(struct ssd16xx_console *console, struct fb_info *info)
{
	const struct fb_fillrect everything = {
		.width = info->var.xres_virtual,
		.height = info->var.yres_virtual,
		.color = BLACK,
		.rop = ROP_COPY,
	};

	if (info->fbcon_par)
		console->original->fb_fillrect(info, &everything);
}

/* Have fbcon redraw its screen. There is no call for that, but it does so on resume. */
void ssd16xx_console_redraw(struct ssd16xx_console *console, struct fb_info *info)
{
	console_lock();
	console->under_cursor.data = NULL;
	if (info->state == FBINFO_STATE_RUNNING && is_on(console))
		fb_set_suspend(info, 0);
	console_unlock();
}

/* Whether fbcon has a console on this panel, and is allowed to show it. */
bool ssd16xx_console_active(const struct ssd16xx_console *console, const struct fb_info *info)
{
	return READ_ONCE(info->fbcon_par) && is_on(console);
}
