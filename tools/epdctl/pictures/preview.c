// SPDX-License-Identifier: GPL-2.0-only
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "boot/overlay-params.h"
#include "boot/typed-params.h"
#include "cli.h"
#include "files.h"
#include "panel-name.h"
#include "pixels.h"
#include "preview.h"

/* Unlisted panels turn pictures as Waveshare's library does. */
#define USUAL_TURN 90
/* A preview file is recognised by this value of the PNG keyword "Software". */
#define SOFTWARE "epdctl preview"
/* The offset of the second chunk's type: after the signature, IHDR and that chunk's length */
#define SECOND_CHUNK 37
#define HEAD_BYTES 128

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

/*
 * The clockwise quarter turns that give a sideways picture the same orientation on the glass as the
 * maker's library gives it. The driver adds @rotation clockwise, so that is subtracted. At a
 * rotation of 90 or 270, a sideways picture has the shape of the unrotated glass, and should end up
 * on the glass with no net turn.
 */
int panel_sideways_turns(const struct panel *panel, int rotation)
{
	int on_glass = rotation % 180 ? 0 : 360 - (panel ? panel->turn : USUAL_TURN);

	return (360 + on_glass - rotation) / 90 % 4;
}

struct canvas preview_canvas(const struct preview_panel *preview, const char *refresh)
{
	const struct panel *panel = &preview->panel;
	bool sideways = preview->rotation % 180;

	return (struct canvas){
		.width = sideways ? panel->height : panel->width,
		.height = sideways ? panel->width : panel->height,
		.inks = g_str_equal(refresh, "gray") ? (int)INKS_GRAY :
			choose("the panel's colors", panel->colors, INK_NAMES),
		.sideways_turns = panel_sideways_turns(panel, preview->rotation),
	};
}

const char *preview_file_of_run(void)
{
	return preview_words_of_run() ? getenv("EPDCTL_RUN_PREVIEW") : NULL;
}

const char *preview_words_of_run(void)
{
	return getenv("EPDCTL_RUN_PREVIEW") ? getenv("EPDCTL_RUN_PANEL") : NULL;
}

GdkPixbuf *preview_read(const char *file, const struct canvas *canvas)
{
	/* Greys may be left from an earlier call, whichever refresh this one asks for. */
	enum inks inks = canvas->inks == INKS_BW ? INKS_GRAY : canvas->inks;

	g_autoptr(GdkPixbuf) picture = NULL;
	int width, height;

	if (g_str_equal(file, "-") || !g_file_test(file, G_FILE_TEST_IS_REGULAR) ||
	    !gdk_pixbuf_get_file_info(file, &width, &height) ||
	    width != canvas->width || height != canvas->height)
		return NULL;
	picture = gdk_pixbuf_new_from_file(file, NULL);
	if (!picture || gdk_pixbuf_get_has_alpha(picture) || !is_drawn_in_inks(picture, inks))
		return NULL;
	return g_steal_pointer(&picture);
}

bool preview_has_picture(const char *file, const char *words)
{
	struct preview_panel preview = preview_panel_get(words);
	struct canvas canvas = preview_canvas(&preview, "auto");

	g_autoptr(GdkPixbuf) picture = preview_read(file, &canvas);

	return picture;
}

/*
 * Previews from version 0.3.0 and earlier have no "Software" keyword. They are recognised by
 * gdk-pixbuf's sBIT chunk followed directly by pixel data at zlib's fastest level, which other
 * programs do not choose.
 */
static bool has_head_of_preview(const char *file)
{
	static const char mark[] = "tEXtSoftware\0" SOFTWARE;
	int fd = open(file, O_RDONLY | O_CLOEXEC);
	uint8_t head[HEAD_BYTES] = {};
	const uint8_t *chunk = head + SECOND_CHUNK;
	bool readable = fd >= 0 && read(fd, head, sizeof(head)) > 0;

	if (fd >= 0)
		close(fd);
	if (!readable || memcmp(head, "\x89PNG", 4))
		return false;
	return memmem(head, sizeof(head), mark, sizeof(mark) - 1) ||
	       (!memcmp(chunk, "sBIT", 4) && !memcmp(chunk + 15, "IDAT", 4) && !(chunk[20] >> 6));
}

/* An image editor may keep the header of a preview that it changes, so check the colours too. */
static bool is_preview(const char *file)
{
	g_autoptr(GdkPixbuf) picture = NULL;

	if (has_head_of_preview(file))
		picture = gdk_pixbuf_new_from_file(file, NULL);
	return picture && !gdk_pixbuf_get_has_alpha(picture) &&
	       (is_drawn_in_inks(picture, INKS_GRAY) || is_drawn_in_inks(picture, INKS_BWY));
}

void preview_require_replaceable(const char *file, const struct canvas *canvas, bool draws_over)
{
	g_autoptr(GdkPixbuf) picture = NULL;
	struct stat old;

	if (g_str_equal(file, "-") || stat(file, &old))
		return;
	if (S_ISREG(old.st_mode) ? !old.st_size || is_preview(file) : !S_ISBLK(old.st_mode))
		return;
	picture = draws_over ? preview_read(file, canvas) : NULL;
	if (!picture)
		die(EXIT_USAGE, "%s is not an earlier preview, so it will not be replaced.\n%s", file,
		    "A preview is written to the file that is named for it: give a new name.");
}

/* Uses an fcntl() lock, which does not block if the script runs under flock(1) on this file. */
int preview_lock(const char *file)
{
	struct flock lock = { .l_type = F_WRLCK };
	struct stat locked, named;

	if (g_str_equal(file, "-") || (!stat(file, &named) && !S_ISREG(named.st_mode)))
		return -1;
	for (;;) {
		int fd = open(file, O_WRONLY | O_CREAT | O_CLOEXEC, 0666);

		if (fd < 0 || fcntl(fd, F_OFD_SETLKW, &lock) || fstat(fd, &locked))
			return fd;
		/* The writer before this one may have renamed a new file over the locked one. */
		if (!stat(file, &named) && named.st_ino == locked.st_ino)
			return fd;
		close(fd);
	}
}

void preview_write(const char *file, GdkPixbuf *picture)
{
	g_autoptr(GError) error = NULL;
	g_autofree char *png = NULL;
	size_t length;

	/* Use the quickest compression level: dithered pictures compress badly at any. */
	if (!gdk_pixbuf_save_to_buffer(picture, &png, &length, "png", &error, "compression", "1",
				       "tEXt::Software", SOFTWARE, NULL))
		die(EXIT_FAILURE, "%s", error->message);
	write_output(file, png, length);
}
