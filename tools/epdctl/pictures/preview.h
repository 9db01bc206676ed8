/* SPDX-License-Identifier: GPL-2.0-only */
/* A PNG file that stands in for a screen. */
#ifndef EPDCTL_PREVIEW_H
#define EPDCTL_PREVIEW_H

#include "panel-list.h"
#include "render.h"

/* A panel that need not be attached */
struct preview_panel {
	struct panel panel;
	/* As in the overlay */
	int rotation;
};

/* @words is what `setup` takes, such as "epd2in13-v4,landscape". Dies if it is wrong. */
struct preview_panel preview_panel_get(const char *words);

/* Inside `epdctl run --preview`, its file and its --panel; otherwise NULL */
const char *preview_file_of_run(void);
const char *preview_words_of_run(void);

/* The picture in @file, or NULL unless it is one that @screen could be showing. */
GdkPixbuf *preview_read(const char *file, const struct screen *screen);

/*
 * Writes @file, which may be "-", with the top left corner of @picture at @x, @y. The rest is what
 * preview_read() gives, or else @background, or white if that is NULL. Calls may overlap.
 */
void preview_draw_over(const char *file, const struct screen *screen, const GdkPixbuf *picture,
		       int x, int y, const GdkPixbuf *background);

static inline void preview_draw(const char *file, const struct screen *screen,
				const GdkPixbuf *picture, int x, int y)
{
	preview_draw_over(file, screen, picture, x, y, NULL);
}

#endif
