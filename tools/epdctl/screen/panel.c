// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/commit.h"
#include "device/hint.h"
#include "device/settle.h"
#include "device/snapshot.h"
#include "files.h"
#include "panel.h"
#include "pictures/preview.h"

#define BATCH_ADVICE \
	"to show several boxes in one refresh, use 'epdctl batch', or 'with panel.batch():' in Python"

struct panel_screen {
	struct screen screen;
	struct device device;
	/* The last drawing was a box that came soon after another. */
	bool follows_box;
};

/* The current path in /dev of the panel's child device in the sysfs @class, or NULL */
static char *present_node(const struct device *device, const char *class, const char *pattern,
			  const char *dev_directory)
{
	g_autofree char *directory = g_build_filename(device->controls, "..", class, NULL);

	g_auto(GStrv) children = list_files(directory, pattern);

	return children[0] ? system_path("%s/%s", dev_directory, basename(children[0])) : NULL;
}

/* A panel that has been lent since the last call may have come back with another card number. */
static const struct device *device_of(struct screen *screen)
{
	struct device *device = &((struct panel_screen *)screen)->device;
	g_autofree char *cards = g_build_filename(device->controls, "../drm", NULL);
	char *card;

	if (file_exists(cards, basename(device->card)))
		return device;
	card = present_node(device, "drm", "card*", "/dev/dri");
	if (!card) {
		g_free(device_read(device, "panel"));	/* Dies, saying where the panel is. */
		die(EXIT_NO_PANEL, "%s: the panel has gone", device->name);
	}
	device->card = card;
	device->node = card;
	return device;
}

static bool read_size(const struct device *device, struct canvas *canvas)
{
	g_autofree char *mode = device_read_mode(device);

	return mode && sscanf(mode, "%dx%d", &canvas->width, &canvas->height) == 2;
}

static struct canvas describe(struct screen *screen, const char *refresh)
{
	const struct device *device = device_of(screen);
	g_autofree char *name = device_read(device, "panel");
	g_autofree char *colors = device_read(device, "colors");
	g_autofree char *rotation = device_try_read(device, "rotation");
	struct canvas canvas = {
		.inks = choose("the panel's colors", colors, INK_NAMES),
		.sideways_turns = panel_sideways_turns(panel_find(name), atoi(rotation ?: "0")),
	};

	if (!read_size(device, &canvas))
		die(EXIT_NO_PANEL, "cannot read the size of %s", device->name);
	if (g_str_equal(refresh, "gray") ||
	    (g_str_equal(refresh, "auto") && device_reads(device, "refresh_mode", "gray")))
		canvas.inks = INKS_GRAY;
	return canvas;
}

static gint64 draw(struct screen *screen, const struct drawing *drawing)
{
	struct panel_screen *panel = (struct panel_screen *)screen;

	return commit_drawing(device_of(screen), drawing, &panel->follows_box);
}

static void wait_for(struct screen *screen, gint64 frame, const char *hurry)
{
	struct panel_screen *panel = (struct panel_screen *)screen;
	g_autofree char *advice = g_strjoin("; ", hurry, panel->follows_box ? BATCH_ADVICE : NULL,
					    NULL);

	if (frame == FRAME_NEWEST)
		frame = newest_frame(screen->device);
	settle_frame(screen->device, frame == FRAME_LAST ? 0 : frame, advice);
}

static GdkPixbuf *snapshot(struct screen *screen, enum moment moment)
{
	return snapshot_take(device_of(screen),
			     moment == SCREEN_SHOWN ? SNAPSHOT_SHOWN : SNAPSHOT_NEWEST);
}

static void refresh(struct screen *screen, const char *mode)
{
	const struct device *device = device_of(screen);
	int error = commit_refresh(device, mode);

	if (error == ENODATA)
		die(EXIT_FAILURE, "%s: %s", device->name, snapshot_why_empty(device));
	if (error)
		quit(device_explain_write(device, "refresh", mode, error));
}

static char *get_hint(const struct device *device)
{
	g_autofree char *error = device_read(device, "error");
	const struct failure *advice = device_reads(device, "state", "failed") ?
				       failure_find(error) : hint_find(device);

	if (!advice)
		return NULL;
	return g_strdelimit(g_strjoin(". ", advice->cause, advice->cure, NULL), "\n", ' ');
}

static char *get(struct screen *screen, const char *name)
{
	const struct device *device = device_of(screen);
	struct canvas canvas;

	if (g_str_equal(name, "device"))
		return g_strdup(device->name);
	if (g_str_equal(name, "card"))
		return g_strdup(device->card);
	if (g_str_equal(name, "framebuffer"))
		return present_node(device, "graphics", "fb*", "/dev");
	if (g_str_equal(name, "hint"))
		return get_hint(device);
	if (!g_str_equal(name, "width") && !g_str_equal(name, "height"))
		return device_try_read(device, status_line_named(name)->path);
	if (!read_size(device, &canvas))
		return NULL;
	return g_strdup_printf("%d", g_str_equal(name, "width") ? canvas.width : canvas.height);
}

static void set(struct screen *screen, const struct control *control, const char *value)
{
	device_write(screen->device, control->path, value);
}

static const struct screen_ops panel_ops = {
	.describe = describe,
	.draw = draw,
	.wait = wait_for,
	.snapshot = snapshot,
	.refresh = refresh,
	.get = get,
	.set = set,
};

struct screen *panel_screen(const struct device *device)
{
	struct panel_screen *panel = g_new0(struct panel_screen, 1);

	panel->device = *device;
	panel->screen = (struct screen){ &panel_ops, device->name, &panel->device };
	return &panel->screen;
}
