/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that the overlay can name. `make panels` copies them from the driver's rows. */
#ifndef EPDCTL_PANEL_LIST_H
#define EPDCTL_PANEL_LIST_H

enum board {
	BOARD_NONE,
	BOARD_WAVESHARE,
	/* Adafruit's bonnet is wired the same way. */
	BOARD_INKY,
};

struct panel {
	/* As in the overlay and in sysfs */
	const char *name;
	const char *controller;
	int width;
	int height;
	const char *colors;
	/* The wiring that naming the panel implies */
	enum board board;
	/* With its maker in front */
	const char *product;
	/* The compatible before its comma */
	const char *vendor;
	/* Separated by spaces, as are the other names */
	const char *modes;
	/* What else its maker calls it, such as the module in its library; may be empty */
	const char *other_names;
	/* The first name of the same screen, if this is not it; else NULL */
	const char *same_as;
	/*
	 * Degrees anticlockwise, 90 or 270, by which its maker's library turns a picture
	 * that is height x width. The overlay's rotation for that way up is 360 - turn.
	 */
	int turn;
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
