/* SPDX-License-Identifier: GPL-2.0-only */
/* Where the commands that draw send their picture: to a panel, or to a preview of one. */
#ifndef EPDCTL_TARGET_H
#define EPDCTL_TARGET_H

#include "device/device.h"
#include "pictures/render.h"

struct target {
	gint64 asked_at;
	const char *refresh;
	/* NULL for the preview of a panel that --panel names */
	const struct device *device;
	const char *panel;
	struct screen screen;
};

extern const GOptionEntry target_options[];

/* Checks the options and notes the time. Call it before any input is read. */
struct target target_begin(const char *default_refresh);

/* Finds the panel. */
void target_open(struct target *target);

/* Consumes @picture, whose top left corner goes to @x, @y. Returns the exit code. */
int target_deliver(const struct target *target, GdkPixbuf *picture, int x, int y);

/* For the option --@name, if @value is not NULL; dies if it is wrong. */
void take_render_option(struct render_options *options, const char *name, const char *value);

#endif
