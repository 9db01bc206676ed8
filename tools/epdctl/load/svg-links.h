/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks the files that an SVG links to, before librsvg reads them. */
#ifndef EPDCTL_SVG_LINKS_H
#define EPDCTL_SVG_LINKS_H

#include "picture-file.h"

/*
 * Warns of each link that will not be drawn, and dies if a link would hang or crash librsvg.
 * Returns the URI to resolve the links against, or NULL if librsvg need not read any other file.
 * If the XML cannot be read to its end, *@checked becomes false and the result is NULL.
 */
char *svg_links_check(const struct picture_file *file, bool *checked);

#endif
