/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks the files that an SVG links to, before librsvg reads them. */
#ifndef EPDCTL_SVG_LINKS_H
#define EPDCTL_SVG_LINKS_H

#include "picture-file.h"

/*
 * Warns of each link that will not be drawn, and dies of one that would hang or crash librsvg.
 * Returns the URI to resolve the links against, or NULL if there is no file to read.
 */
char *svg_links_check(const struct picture_file *file);

#endif
