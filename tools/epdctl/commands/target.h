/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the commands that draw send their picture: to a panel, or to a preview of one. */
#ifndef EPDCTL_TARGET_H
#define EPDCTL_TARGET_H

#include "device/device.h"
#include "pictures/render.h"

struct target {
	gint64 asked_at;
	const char *refresh;
	bool paced;		/* the user named no refresh: see commit_picture() */
	/* NULL for the preview of a panel that is only named */
	const struct device *device;
	const char *panel;
	struct screen screen;
	/* --at was given without --box, so the picture keeps its size. */
	bool unscaled;
	/* --box was given. */
	bool boxed;
	/* Where the picture's top left corner goes */
	int x;
	int y;
	/* What the picture is made for: the screen, or as much of it as --box says */
	struct screen canvas;
};

extern const GOptionEntry target_options[], box_options[];

/* Checks the options and notes the time. Call it before any input is read. */
struct target target_begin(const char *default_refresh);

/* Whether --at or --box was given */
bool target_is_part(void);

/* For what has no size of its own: dies if --at was given without --box. */
void target_require_box(const struct target *target);

/* Finds the panel, and the box on it. */
void target_open(struct target *target);

/* Consumes @picture. Returns the exit code. */
int target_deliver(const struct target *target, GdkPixbuf *picture);

/* For the option --@name, if @value is not NULL; dies if it is wrong. */
void take_render_option(struct render_options *options, const char *name, const char *value);

#endif
