/* SPDX-License-Identifier: GPL-2.0-only */
/* Which Raspberry Pi this is. */
#ifndef EPDCTL_PI_MODEL_H
#define EPDCTL_PI_MODEL_H

struct pi_soc {
	/* The SoC family's name in overlay_map.dtb */
	const char *name;
	int last_spi_bus;
};

struct pi_model {
	const char *name;
	/* The config.txt filters that match this model, the most specific last */
	const char *filters;
	const struct pi_soc *soc;
	/* The file name of its base devicetree on the boot partition */
	const char *tree;
};

/* NULL if this is no known Pi. */
const struct pi_model *pi_model(void);

/* The devicetree's model string, or NULL. */
char *board_model(void);

/* The config.txt filters that match this Pi, such as "pi4 cm4"; NULL if it is not a known Pi. */
const char *pi_filters(void);

#endif
