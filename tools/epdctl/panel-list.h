/* SPDX-License-Identifier: GPL-2.0-only */
/* The panels that the overlay can name. `make panels` copies them from the driver's table. */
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
	/* The board whose pins the overlay uses by default for this panel */
	enum board board;
	/* The name for people to read, such as: Waveshare 2.13" V4 */
	const char *product;
	/* The vendor prefix of its devicetree compatible */
	const char *vendor;
	/* Its refresh modes, separated by spaces */
	const char *modes;
	/* Space-separated aliases, such as the module name in the maker's library; may be empty */
	const char *other_names;
	/* For a screen that is sold under several names: its first name, or NULL if this is it */
	const char *same_as;
	/*
	 * The maker's library rotates a picture of size height x width anticlockwise by this many
	 * degrees, 90 or 270. The overlay gives the same orientation with a rotation of 360 - turn.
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
