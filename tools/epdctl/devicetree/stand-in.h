/* SPDX-License-Identifier: GPL-2.0-only */
/* What stands in for a base tree or an overlay whose file cannot be read. */
#ifndef EPDCTL_STAND_IN_H
#define EPDCTL_STAND_IN_H

#include "fdt.h"

/* What every Raspberry Pi has on its header, and the buses up to spi@last_bus */
struct fdt_node *stand_in_tree(int last_bus);

/* The node for a label or path that a stand-in tree lacks; NULL if @root is a real tree. */
struct fdt_node *stand_in_node(struct fdt_node *root, const char *name);

/* Changes @root, which may be real, as the overlay's name and parameters suggest. */
void stand_in_overlay(struct fdt_node *root, const char *name, const GPtrArray *parameters);

/* Does what the overlay spiN-Mcs does by default. */
void stand_in_bus(struct fdt_node *root, int bus, int chip_selects);

/* Lets @device take the header's GPIO @gpio. */
void stand_in_take_gpio(struct fdt_node *root, struct fdt_node *device, int gpio);

#endif
