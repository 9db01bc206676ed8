// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "boot/overlay-params.h"
#include "boot/typed-params.h"
#include "cli.h"
#include "files.h"
#include "panel-name.h"
#include "pixels.h"
#include "preview.h"

/* The panel's own refresh modes, and those that the parameters add */
static char *modes_of(const struct panel *panel, const GPtrArray *parameters)
{
	GString *modes = g_string_new(panel->modes);

	for (guint i = 0; i < parameters->len; i++) {
		const char *parameter = parameters->pdata[i];
		char *mode = g_strndup(parameter, strcspn(parameter, "-="));

		if (has_word("partial fast gray", mode) && !has_word(modes->str, mode))
			g_string_append_printf(modes, " %s", mode);
		g_free(mode);
	}
	return g_string_free(modes, FALSE);
}

struct preview_panel preview_panel_get(const char *words)
{
	/* A maker's name for a panel may itself have spaces and commas in it. */
	const struct panel *listed = panel_lookup(words);

	g_auto(GStrv) list = g_strsplit_set(listed ? listed->name : words, ", ", -1);
	g_autoptr(GPtrArray) parameters = g_ptr_array_new_with_free_func(g_free);
	const char *why = screen_parameters_from_words(parameters, list);
	struct overlay overlay;
	struct panel panel;

	if (why)
		die(EXIT_USAGE, "%s", why);
	overlay = overlay_interpret_screen(parameters);
	panel = overlay_panel(&overlay);
	panel.modes = modes_of(&panel, parameters);
	return (struct preview_panel){ panel, overlay.rotation };
}

const char *preview_file_of_run(void)
{
	return preview_words_of_run() ? getenv("EPDCTL_RUN_PREVIEW") : NULL;
}

const char *preview_words_of_run(void)
{
	return getenv("EPDCTL_RUN_PREVIEW") ? getenv("EPDCTL_RUN_PANEL") : NULL;
}

GdkPixbuf *preview_read(const char *file, const struct screen *screen)
{
	/* Greys may be left from an earlier call, whichever refresh this one asks for. */
	enum inks inks = screen->inks == INKS_BW ? INKS_GRAY : screen->inks;

	g_autoptr(GdkPixbuf) picture = NULL;
	int width, height;

	if (g_str_equal(file, "-") || !g_file_test(file, G_FILE_TEST_IS_REGULAR) ||
	    !gdk_pixbuf_get_file_info(file, &width, &height) ||
	    width != screen->width || height != screen->height)
		return NULL;
	picture = gdk_pixbuf_new_from_file(file, NULL);
	if (!picture || gdk_pixbuf_get_has_alpha(picture) || !is_drawn_in_inks(picture, inks))
		return NULL;
	return g_steal_pointer(&picture);
}

static void write_png(const char *file, GdkPixbuf *picture)
{
	g_autoptr(GError) error = NULL;
	g_autofree char *png = NULL;
	size_t length;

	/* Use the quickest compression level: dithered pictures compress badly at any. */
	if (!gdk_pixbuf_save_to_buffer(picture, &png, &length, "png", &error, "compression", "1",
				       NULL))
		die(EXIT_FAILURE, "%s", error->message);
	write_output(file, png, length);
}

/* Each write replaces the file, so the lock is on its folder. Returns a descriptor, or -1. */
static int lock_folder_of(const char *file)
{
	g_autofree char *folder = g_path_get_dirname(file);
	int fd;

	/* Writing to a pipe can block for ever, so take no lock for one. */
	if (g_str_equal(file, "-") ||
	    (g_file_test(file, G_FILE_TEST_EXISTS) && !g_file_test(file, G_FILE_TEST_IS_REGULAR)))
		return -1;
	fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd >= 0)
		flock(fd, LOCK_EX);
	return fd;
}

void preview_draw_over(const char *file, const struct screen *screen, const GdkPixbuf *picture,
		       int x, int y, const GdkPixbuf *background)
{
	int left = MAX(x, 0), top = MAX(y, 0);
	int width = MIN(x + gdk_pixbuf_get_width(picture), screen->width) - left;
	int height = MIN(y + gdk_pixbuf_get_height(picture), screen->height) - top;
	int lock = lock_folder_of(file);

	g_autoptr(GdkPixbuf) whole = NULL;

	if (width < screen->width || height < screen->height)
		whole = preview_read(file, screen);
	if (!whole)
		whole = background ? gdk_pixbuf_copy(background) :
				     white_picture(screen->width, screen->height);
	gdk_pixbuf_copy_area(picture, left - x, top - y, width, height, whole, left, top);
	write_png(file, whole);
	if (lock >= 0)
		close(lock);
}
