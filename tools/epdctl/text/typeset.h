/* SPDX-License-Identifier: GPL-2.0-only */
/* Laying out and drawing plain text with Pango. */
#ifndef EPDCTL_TYPESET_H
#define EPDCTL_TYPESET_H

#include "pictures/render.h"

#define ALIGN_NAMES "left center right"
#define VALIGN_NAMES "top center bottom"
enum align { ALIGN_START, ALIGN_CENTER, ALIGN_END };

#define MIN_TEXT_SIZE 8
#define MAX_TEXT_SIZE 2000

struct style {
	/* A family and perhaps more, such as "DejaVu Serif Bold"; a path; or NULL for the default */
	const char *font;
	/* In pixels; 0 for as large as fits */
	int size;
	enum align align;
	enum align valign;
	uint32_t color;
	uint32_t background;
	/* Whether to antialias */
	bool smooth;
};

/*
 * @text is UTF-8. Prints a note about anything that could not be shown, and dies if Pango or fonts
 * are missing. Call it only once in a process.
 */
GdkPixbuf *typeset(const char *text, const struct style *style, int width, int height);

#endif
