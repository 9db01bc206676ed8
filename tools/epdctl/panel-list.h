/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that the overlay can name. A test keeps this in step with the driver. */
#ifndef EPDCTL_PANEL_LIST_H
#define EPDCTL_PANEL_LIST_H

enum board {
	BOARD_NONE,
	BOARD_WAVESHARE,
	/* Adafruit's bonnet is wired the same way. */
	BOARD_INKY,
};

struct panel {
	const char *name;
	const char *controller;
	int width;
	int height;
	const char *colors;
	/* The wiring that naming the panel implies */
	enum board board;
	const char *product;
};

/* Both end with a NULL name. */
extern const struct panel panels[];
extern const struct controller {
	const char *name;
	int sources;
	int gates;
} controllers[];

const struct panel *panel_find(const char *name);
const struct controller *controller_find(const char *name);

#endif
