/* SPDX-License-Identifier: GPL-2.0-only */
/* Which header pins and chip selects are claimed by the devices in a Raspberry Pi's devicetree. */
#ifndef EPDCTL_CLAIMS_H
#define EPDCTL_CLAIMS_H

#include "fdt.h"

#define LAST_SPI_BUS 6
#define GPIO_LIMIT 64

enum claim_kind {
	/* @device uses the GPIO @number. */
	CLAIM_GPIO,
	/* @device is on the chip select @number of its parent. */
	CLAIM_CHIP_SELECT,
	/* The SPI bus @device has only @number chip selects. */
	CLAIM_BUS_SIZE,
	/* The SPI bus @device is disabled. */
	CLAIM_BUS_OFF,
};

struct claim {
	enum claim_kind kind;
	const struct fdt_node *device;
	guint32 number;
	/* An ancestor of @device is disabled, so the claim takes effect only if that is enabled. */
	bool dormant;
};

/* An array of struct claim */
GArray *claims_read(struct fdt_node *root);

/* The controller of SPI bus number @bus, or NULL if the board has none. */
struct fdt_node *claims_find_bus(struct fdt_node *root, int bus);

#endif
