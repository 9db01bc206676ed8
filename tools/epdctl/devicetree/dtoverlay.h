/* SPDX-License-Identifier: GPL-2.0-only */
/* Merging an overlay into a base tree, as the Raspberry Pi's firmware does. */
#ifndef EPDCTL_DTOVERLAY_H
#define EPDCTL_DTOVERLAY_H

#include "fdt.h"

/*
 * Resolves the labels in @overlay against @base, and renumbers its phandles. Call this before
 * applying parameters to @overlay. Returns false if @base lacks one of the labels, in which case
 * the firmware would skip the overlay.
 */
bool dtoverlay_resolve(struct fdt_node *base, struct fdt_node *overlay);

/* If any fragment has no target, @base is left unchanged. Afterwards @overlay can only be freed. */
void dtoverlay_merge(struct fdt_node *base, struct fdt_node *overlay);

/*
 * Looks up the overlay @name in overlay_map.dtb for the SoC @platform, such as "bcm2711". Returns
 * the name of the overlay to load, perhaps followed by ",parameters", or NULL if the firmware loads
 * none on that SoC. @map and @platform may be NULL.
 */
const char *dtoverlay_map(const struct fdt_node *map, const char *platform, const char *name);

#endif
