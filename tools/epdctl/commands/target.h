/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the commands that draw send their picture: a screen, or a box on it. */
#ifndef EPDCTL_TARGET_H
#define EPDCTL_TARGET_H

#include "pictures/render.h"
#include "screen/place.h"

struct target {
	struct screen *screen;
	/* Complete except for the picture, which target_deliver() adds */
	struct drawing drawing;
	struct place place;
	/* --at was given without --box, so the picture keeps its size. */
	bool unscaled;
	/* --box was given. */
	bool boxed;
	/* What the picture is made for: the screen, or as much of it as --box says */
	struct canvas canvas;
};

extern const GOptionEntry target_options[], box_options[];

/* Checks the options and notes the time. Call it before any input is read. */
struct target target_begin(const char *default_refresh);

/* Whether --at or --box was given */
bool target_is_part(void);

/* For commands whose output has no size of its own: dies if --at was given without --box. */
void target_require_box(const struct target *target);

/* Finds the screen, and the box on it. */
void target_open(struct target *target);

/* Consumes @picture. Returns the exit code. */
int target_deliver(const struct target *target, GdkPixbuf *picture);

/* Parses the value of --color; dies if it is invalid. */
uint32_t take_color(const char *name);

/* Red and yellow both mean the screen's third colour, or black if it has none. */
uint32_t target_ink(const struct target *target, uint32_t color);

/* For `serve`: the command draws on @screen, and gives its frame to @drawn instead of waiting. */
void target_redirect(struct screen *screen, void (*drawn)(gint64 frame));

/* Sets the render option --@name, unless @value is NULL. Dies if the value is invalid. */
void take_render_option(struct render_options *options, const char *name, const char *value);

#endif
