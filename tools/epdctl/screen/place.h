/* SPDX-License-Identifier: GPL-2.0-only */
/* A place on a screen, as --at and --box give it: in pixels, or in percent of the screen. */
#ifndef EPDCTL_PLACE_H
#define EPDCTL_PLACE_H

#include "screen.h"

/* A coordinate or a length */
struct measure {
	double value;
	bool in_percent;
};

struct place {
	/* The values of --at and --box as the user typed them, or NULL */
	const char *at;
	const char *box;
	struct measure corner[2];
	struct measure size[2];
};

/* @at and @box may each be NULL. Dies if either is malformed. */
struct place place_parse(const char *at, const char *box);

/*
 * Moves @drawing to the position from --at, and shrinks @canvas from the screen's size to that of
 * --box, if given. Dies if the position or the box is not on the screen.
 */
void place_apply(const struct place *place, struct canvas *canvas, struct drawing *drawing);

#endif
