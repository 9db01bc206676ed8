/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the fonts for a text. */
#ifndef EPDCTL_FONTS_H
#define EPDCTL_FONTS_H

#include <pango/pangocairo.h>

/*
 * Sets up Pango's default font map for @text, so call it only once in a process. @font is a name, a
 * path, or NULL for the default. The caller frees the result. Dies if there are no fonts.
 */
PangoFontDescription *fonts_choose(const char *font, const char *text);

#endif
