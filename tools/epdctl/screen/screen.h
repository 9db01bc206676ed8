/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A screen is what the commands and `serve` draw on: a panel, a preview file, or a batch that
 * collects boxes for one of those. Its operations die on failure.
 */
#ifndef EPDCTL_SCREEN_H
#define EPDCTL_SCREEN_H

#include "device/controls.h"
#include "device/device.h"
#include "device/drawing.h"
#include "pictures/canvas.h"

#define REFRESH_NAMES "auto partial full fast gray"

/* Selects which picture snapshot() returns */
enum moment {
	/* What is on the glass */
	SCREEN_SHOWN,
	/* The picture that was drawn last, which the next box would be drawn over */
	SCREEN_NEWEST,
};

/* Special frames for wait(): the newest at the time of the call, and "until no frame waits" */
#define FRAME_NEWEST 0
#define FRAME_LAST (-1)

struct screen {
	const struct screen_ops *ops;
	/* Identifies the screen: "spi0.0" for a panel, or a hash of the path for a preview */
	const char *key;
	/* The panel that drawing ends up on; NULL for a preview */
	const struct device *device;
};

struct screen_ops {
	/* @refresh is one of REFRESH_NAMES, and decides whether there are greys. */
	struct canvas (*describe)(struct screen *screen, const char *refresh);
	/* Does not wait for the refresh. Returns a frame number to pass to wait(). */
	gint64 (*draw)(struct screen *screen, const struct drawing *drawing);
	/* @hurry is advice to print if the wait is long. This op is NULL if there is no waiting. */
	void (*wait)(struct screen *screen, gint64 frame, const char *hurry);
	/* Returns NULL if the screen has no picture yet. The caller may draw on the result. */
	GdkPixbuf *(*snapshot)(struct screen *screen, enum moment moment);
	/* Starts a "full" or "fast" refresh. This op is NULL if the screen has no refreshes. */
	void (*refresh)(struct screen *screen, const char *mode);
	/* Returns the value of a line of `epdctl status`, or NULL. The caller frees it. */
	char *(*get)(struct screen *screen, const char *name);
	/* This op is NULL if settings have no effect on the screen. */
	void (*set)(struct screen *screen, const struct control *control, const char *value);
};

static inline struct canvas screen_describe(struct screen *screen, const char *refresh)
{
	return screen->ops->describe(screen, refresh);
}

static inline gint64 screen_draw(struct screen *screen, const struct drawing *drawing)
{
	return screen->ops->draw(screen, drawing);
}

static inline void screen_wait(struct screen *screen, gint64 frame, const char *hurry)
{
	if (screen->ops->wait)
		screen->ops->wait(screen, frame, hurry);
}

static inline GdkPixbuf *screen_snapshot(struct screen *screen, enum moment moment)
{
	return screen->ops->snapshot(screen, moment);
}

static inline void screen_refresh(struct screen *screen, const char *mode)
{
	if (screen->ops->refresh)
		screen->ops->refresh(screen, mode);
}

static inline char *screen_get(struct screen *screen, const char *name)
{
	return screen->ops->get(screen, name);
}

static inline void screen_set(struct screen *screen, const struct control *control,
			      const char *value)
{
	if (screen->ops->set)
		screen->ops->set(screen, control, value);
}

/* Converts a refresh mode that the user typed to one of REFRESH_NAMES. Dies if it is unknown. */
const char *refresh_named(const char *typed);

/* Why @screen cannot make @refresh, or NULL. The caller frees it. */
char *screen_lacks_refresh(struct screen *screen, const char *refresh);
void screen_require_refresh(struct screen *screen, const char *refresh);

/* What @screen shows; dies, saying why, if it has no picture. */
GdkPixbuf *screen_require_picture(struct screen *screen);

/* Line number @index of `epdctl status`, or NULL after the last */
const struct control *status_line(unsigned int index);

/* The line of `epdctl status` that is called @name, or NULL */
const struct control *status_line_named(const char *name);

#endif
