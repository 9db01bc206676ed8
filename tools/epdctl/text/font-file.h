/* SPDX-License-Identifier: GPL-2.0-only */
/* A font that is given as a file. Pango would silently use another in place of a broken one. */
#ifndef EPDCTL_FONT_FILE_H
#define EPDCTL_FONT_FILE_H

#include <fontconfig/fontconfig.h>
#include <stdbool.h>

/* Whether the value of --font is a path rather than a name */
bool font_is_file(const char *font);

/* Adds the file to the system's fonts, and returns its first face. Dies if it cannot draw @text. */
FcPattern *font_file_add(const char *path, const char *text);

#endif
