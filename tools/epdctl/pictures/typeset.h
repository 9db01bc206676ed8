/* SPDX-License-Identifier: GPL-2.0-only */
/* Setting plain text with Pango. */
#ifndef EPDCTL_TYPESET_H
#define EPDCTL_TYPESET_H

#include "render.h"

#define ALIGN_NAMES "left center right"
enum align { ALIGN_LEFT, ALIGN_CENTER, ALIGN_RIGHT };

#define MIN_TEXT_SIZE 8
#define MAX_TEXT_SIZE 2000

struct style {
	/* A family and perhaps more, such as "DejaVu Serif Bold"; NULL for the default */
	const char *font;
	/* In pixels; 0 for as large as fits */
	int size;
	enum align align;
	uint32_t color;
	uint32_t background;
	/* Whether to antialias */
	bool smooth;
};

/* @text is UTF-8. Notes what could not be shown, and dies if Pango or fonts are missing. */
GdkPixbuf *typeset(const char *text, const struct style *style, int width, int height);

#endif
