/* SPDX-License-Identifier: GPL-2.0-only */
/* Which Raspberry Pi this is. */
#ifndef EPDCTL_PI_MODEL_H
#define EPDCTL_PI_MODEL_H

struct pi_soc {
	/* As overlay_map.dtb names the family */
	const char *name;
	int last_spi_bus;
};

struct pi_model {
	const char *name;
	/* The filters of config.txt that it obeys, the narrowest last */
	const char *filters;
	const struct pi_soc *soc;
	/* Its base tree on the boot partition */
	const char *tree;
};

/* NULL if this is no known Pi. */
const struct pi_model *pi_model(void);

/* As the devicetree names the board, or NULL. */
char *board_model(void);

/* The filters of config.txt that this Pi obeys, as "pi4 cm4"; NULL if it is no known Pi. */
const char *pi_filters(void);

#endif
