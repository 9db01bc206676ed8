/* SPDX-License-Identifier: GPL-2.0-only */
/* Approximations of a base tree or an overlay whose file cannot be read. */
#ifndef EPDCTL_STAND_IN_H
#define EPDCTL_STAND_IN_H

#include "fdt.h"

/* A tree with the devices on every Raspberry Pi's header, and the SPI buses 0 to @last_bus */
struct fdt_node *stand_in_tree(int last_bus);

/* Creates a node for a label or path that a stand-in tree lacks. NULL if @root is a real tree. */
struct fdt_node *stand_in_node(struct fdt_node *root, const char *name);

/*
 * Guesses from an overlay's name and parameters what it does, and applies that to @root, which may
 * be a real tree or a stand-in.
 */
void stand_in_overlay(struct fdt_node *root, const char *name, const GPtrArray *parameters);

/* Does what the overlay spiN-Mcs does by default. */
void stand_in_bus(struct fdt_node *root, int bus, int chip_selects);

/* Makes @device claim the header's GPIO @gpio. */
void stand_in_take_gpio(struct fdt_node *root, struct fdt_node *device, int gpio);

#endif
