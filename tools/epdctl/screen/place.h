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
	/* As they were typed, or NULL */
	const char *at;
	const char *box;
	struct measure corner[2];
	struct measure size[2];
};

/* Either may be NULL. Dies if one is wrong. */
struct place place_parse(const char *at, const char *box);

/*
 * Moves @drawing to the corner, and shrinks the screen's @canvas to the box if there is one. Dies if
 * either is not on the screen.
 */
void place_apply(const struct place *place, struct canvas *canvas, struct drawing *drawing);

#endif
