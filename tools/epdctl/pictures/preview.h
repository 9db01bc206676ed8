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

/* @words are the arguments of `setup`, such as "epd2in13-v4,landscape". Dies if invalid. */
struct preview_panel preview_panel_get(const char *words);

/* @panel may be NULL for one that is not listed. @rotation is as in the overlay. */
int panel_sideways_turns(const struct panel *panel, int rotation);

/* There are greys only if @refresh is "gray". */
struct canvas preview_canvas(const struct preview_panel *preview, const char *refresh);

/* The --preview and --panel values of an enclosing `epdctl run` or `batch`; otherwise NULL */
const char *preview_file_of_run(void);
const char *preview_words_of_run(void);

/* Whether @file holds a picture in the size and colours of the panel that @words names */
bool preview_has_picture(const char *file, const char *words);

/*
 * Dies unless a preview may be written to @file, which must be missing, empty, a pipe or an earlier
 * preview. With @draws_over, any picture in the size and inks of @canvas is accepted too.
 */
void preview_require_replaceable(const char *file, const struct canvas *canvas, bool draws_over);

/*
 * Waits for other writers of @file and locks it, creating it if need be. Close the returned
 * descriptor to unlock. Returns -1 if @file cannot be locked, for example if it is a pipe.
 */
int preview_lock(const char *file);

/* The picture in @file, or NULL unless it has the size of @canvas and only that screen's inks. */
GdkPixbuf *preview_read(const char *file, const struct canvas *canvas);

/* @file may be "-". */
void preview_write(const char *file, GdkPixbuf *picture);

#endif
