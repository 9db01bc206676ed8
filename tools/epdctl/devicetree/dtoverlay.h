/* SPDX-License-Identifier: GPL-2.0-only */
/* Merging an overlay into a base tree, as the Raspberry Pi's firmware does. */
#ifndef EPDCTL_DTOVERLAY_H
#define EPDCTL_DTOVERLAY_H

#include "fdt.h"

/*
 * Makes the phandles in @overlay fit @base, which must precede its parameters. Returns false if
 * @base lacks one of the labels, so that the firmware would pass over the overlay.
 */
bool dtoverlay_resolve(struct fdt_node *base, struct fdt_node *overlay);

/* Changes nothing in @base if a fragment has no target. @overlay is of no use afterwards. */
void dtoverlay_merge(struct fdt_node *base, struct fdt_node *overlay);

/*
 * What overlay_map.dtb makes of the overlay @name on the SoC @platform, such as "bcm2711": a name,
 * perhaps with ",parameters", or NULL if it is not loaded there. @map and @platform may be NULL.
 */
const char *dtoverlay_map(const struct fdt_node *map, const char *platform, const char *name);

#endif
