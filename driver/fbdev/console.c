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

#include "console.h"

/* Indices into the console's palette of 16 colours. */
#define BLACK		0
#define BRIGHT_WHITE	15

static struct ssd16xx_console *console_of(struct fb_info *info)
{
	return container_of(info->fbops, struct ssd16xx_console, ops);
}

static bool is_on(const struct ssd16xx_console *console)
{
	return READ_ONCE(console->settings->console);
}

static enum ssd16xx_ink ink_of(struct fb_info *info, u32 index)
{
	const u32 *palette = info->pseudo_palette;

	/* With 16 bits a pixel (video=), the palette is not XRGB8888: all but black is white. */
	if (info->var.bits_per_pixel != 32 || index > BRIGHT_WHITE)
		return index == BLACK ? SSD16XX_INK_BLACK : SSD16XX_INK_WHITE;

	return ssd16xx_ink_of(palette[index], console_of(info)->inks);
}

/* The palette index to draw @ink with. Pure black and white keep text free of dithering. */
static u32 palette_index(struct ssd16xx_console *console, enum ssd16xx_ink ink, u32 color_index)
{
	bool invert = READ_ONCE(console->settings->console_invert);

	if (ink == SSD16XX_INK_COLOR)
		return color_index;

	return (ink == SSD16XX_INK_WHITE) != invert ? BRIGHT_WHITE : BLACK;
}

static void draw_image(struct fb_info *info, const struct fb_image *image)
{
	struct ssd16xx_console *console = console_of(info);
	struct fb_image inked = *image;

	if (image->depth == 1) {
		enum ssd16xx_ink bg = ink_of(info, image->bg_color);
		enum ssd16xx_ink fg = ink_of(info, image->fg_color);

		/* Two colours that get the same ink, such as blue on black, would hide the text. */
		if (fg == bg && image->fg_color != image->bg_color)
			fg = bg == SSD16XX_INK_WHITE ? SSD16XX_INK_BLACK : SSD16XX_INK_WHITE;
		inked.bg_color = palette_index(console, bg, image->bg_color);
		inked.fg_color = palette_index(console, fg, image->fg_color);
	}

	console->original->fb_imageblit(info, &inked);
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

	if (!is_on(console))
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
	const struct fb_ops *ops = begin_drawing(info);
	struct fb_fillrect inked = *rect;

	inked.color = palette_index(console_of(info), ink_of(info, rect->color), rect->color);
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
	struct ssd16xx_console *console = console_of(info);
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
	struct ssd16xx_console *console = console_of(info);

	if (!is_on(console) || size > SSD16XX_CURSOR_BYTES || !cursor->image.data ||
	    !cursor->mask)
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
