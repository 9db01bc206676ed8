// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <unistd.h>

#include "cli.h"
#include "pictures/pixels.h"
#include "preview.h"

struct named_screen {
	struct screen screen;
	struct preview_panel panel;
};

struct preview_screen {
	struct screen screen;
	struct screen *model;
	const char *file;
	const char *copy;
};

static struct canvas describe_named(struct screen *screen, const char *refresh)
{
	return preview_canvas(&((struct named_screen *)screen)->panel, refresh);
}

static GdkPixbuf *snapshot_named(G_GNUC_UNUSED struct screen *screen,
				 G_GNUC_UNUSED enum moment moment)
{
	return NULL;
}

/* Provides only the status lines that a script needs to lay out its picture. */
static char *get_named(struct screen *screen, const char *name)
{
	const struct preview_panel *named = &((struct named_screen *)screen)->panel;
	struct canvas canvas = preview_canvas(named, "auto");

	if (g_str_equal(name, "device"))
		return g_strdup("preview");
	if (g_str_equal(name, "width"))
		return g_strdup_printf("%d", canvas.width);
	if (g_str_equal(name, "height"))
		return g_strdup_printf("%d", canvas.height);
	if (g_str_equal(name, "panel"))
		return g_strdup(named->panel.name);
	if (g_str_equal(name, "rotation"))
		return g_strdup_printf("%d", named->rotation);
	if (g_str_equal(name, "colors"))
		return g_strdup(named->panel.colors);
	if (g_str_equal(name, "refresh_modes"))
		return g_strconcat("auto ", named->panel.modes, NULL);
	return g_str_equal(name, "state") ? g_strdup("settled") : NULL;
}

struct screen *named_screen(struct preview_panel panel)
{
	static const struct screen_ops ops = {
		.describe = describe_named,
		.snapshot = snapshot_named,
		.get = get_named,
	};
	struct named_screen *named = g_new(struct named_screen, 1);

	*named = (struct named_screen){ { &ops, "named" }, panel };
	return &named->screen;
}

static struct canvas describe(struct screen *screen, const char *refresh)
{
	return screen_describe(((struct preview_screen *)screen)->model, refresh);
}

static GdkPixbuf *snapshot(struct screen *screen, G_GNUC_UNUSED enum moment moment)
{
	struct preview_screen *preview = (struct preview_screen *)screen;
	struct canvas canvas = describe(screen, "auto");
	/* A file that cannot be replaced is written in place, so wait for its writer. */
	int lock = access(preview->file, F_OK) ? -1 : preview_lock(preview->file);
	GdkPixbuf *picture = preview_read(preview->file, &canvas);

	if (lock >= 0)
		close(lock);
	return picture;
}

/*
 * Runs before the preview is written, so that a failure leaves the preview unchanged. A @file that
 * is not writable is a usage error.
 */
static void write_copy(const char *file, const struct canvas *canvas, GdkPixbuf *picture)
{
	int lock = preview_lock(file), error = errno;

	if (lock < 0 && (access(file, W_OK) || g_file_test(file, G_FILE_TEST_IS_DIR)))
		die(EXIT_USAGE, "cannot write %s: %s", file,
		    g_strerror(g_file_test(file, G_FILE_TEST_IS_DIR) ? EISDIR : error));
	/* The Python package of 0.3.0 wrote previews with Pillow, so only their colours tell. */
	preview_require_replaceable(file, canvas, true);
	preview_write(file, picture);
	if (lock >= 0)
		close(lock);
}

static gint64 draw(struct screen *screen, const struct drawing *drawing)
{
	struct preview_screen *preview = (struct preview_screen *)screen;
	struct canvas canvas = describe(screen, "auto");
	struct area all = { .right = canvas.width, .bottom = canvas.height };
	bool is_box = !area_covers(drawing_area(drawing, all), all) || has_holes(drawing->picture);
	/* Take the snapshot before the lock, since the model may be a preview in the same file. */
	g_autoptr(GdkPixbuf) under = is_box ? screen_snapshot(preview->model, SCREEN_NEWEST) : NULL;
	g_autoptr(GdkPixbuf) whole = NULL;
	int lock = preview_lock(preview->file);

	preview_require_replaceable(preview->file, &canvas, true);
	whole = is_box ? preview_read(preview->file, &canvas) : NULL;
	if (!whole)
		whole = g_steal_pointer(&under) ?: white_picture(canvas.width, canvas.height);
	paste_picture(whole, drawing->picture, drawing->x, drawing->y);
	if (preview->copy)
		write_copy(preview->copy, &canvas, whole);
	preview_write(preview->file, whole);
	if (lock >= 0)
		close(lock);
	return FRAME_NEWEST;
}

static char *get(struct screen *screen, const char *name)
{
	return screen_get(((struct preview_screen *)screen)->model, name);
}

struct screen *preview_screen(struct screen *model, const char *file)
{
	static const struct screen_ops ops = {
		.describe = describe,
		.draw = draw,
		.snapshot = snapshot,
		.get = get,
	};
	struct preview_screen *preview = g_new(struct preview_screen, 1);

	g_autofree char *path = g_canonicalize_filename(file, NULL);
	char *key = g_compute_checksum_for_string(G_CHECKSUM_SHA1, path, -1);

	*preview = (struct preview_screen){ { &ops, key }, model, file };
	return &preview->screen;
}

void preview_screen_copy_to(struct screen *preview, const char *file)
{
	((struct preview_screen *)preview)->copy = file;
}
