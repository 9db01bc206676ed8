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
	/* The name in the overlay and in sysfs */
	const char *name;
	const char *controller;
	int width;
	int height;
	const char *colors;
	/* The pins that the overlay uses for it by default */
	enum board board;
	/* For people, such as: Waveshare 2.13" V4 */
	const char *product;
	/* The vendor prefix of its devicetree compatible */
	const char *vendor;
	/* Its refresh modes, separated by spaces */
	const char *modes;
	/* Separated by spaces, such as the module in its maker's library; may be empty */
	const char *other_names;
	/* If the screen is sold under several names and this is not the first: the first */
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
