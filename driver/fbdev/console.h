/* SPDX-License-Identifier: GPL-2.0-only */
/* What the text console, fbcon, does on the panel. */
#ifndef SSD16XX_CONSOLE_H
#define SSD16XX_CONSOLE_H

#include <linux/fb.h>

#include "backgrounds.h"
#include "description/settings.h"
#include "pixels/inks.h"

/* A glyph of 32x32 pixels. With a larger font the cursor is not drawn. */
#define SSD16XX_CURSOR_BYTES	128

/**
 * struct ssd16xx_console - fbcon's state, protected by the console lock
 * @settings: the panel's settings
 * @inks: the inks of its glass
 * @ops: the fbdev emulation's operations, with those that draw replaced
 * @original: the operations as they were
 * @backgrounds: the colour of each character cell
 * @under_cursor: the character cell that the cursor covers; its data is NULL
 *	while the cursor is hidden
 * @glyph: the bitmap of @under_cursor
 */
struct ssd16xx_console {
	const struct ssd16xx_settings *settings;
	enum ssd16xx_inks inks;
	struct fb_ops ops;
	const struct fb_ops *original;
	struct ssd16xx_backgrounds backgrounds;
	struct fb_image under_cursor;
	char glyph[SSD16XX_CURSOR_BYTES];
};

void ssd16xx_console_wrap(struct ssd16xx_console *console, const struct fb_ops *original);
void ssd16xx_console_erase(struct ssd16xx_console *console, struct fb_info *info);
void ssd16xx_console_redraw(struct ssd16xx_console *console, struct fb_info *info);
bool ssd16xx_console_active(const struct ssd16xx_console *console, const struct fb_info *info);

#endif
