// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"
#include "picture-format.h"
#include "picture-load.h"

#define MAX_FILE_MIB 64
/* Admits the 8192x6144 of a "50 megapixel" phone. */
#define MAX_MEGAPIXELS 51
#define MAX_SIDE 16384
#define MAX_JPEG_REDUCTION 8

#define CUT_SHORT "the file is cut short"
#define SUPPORTED "PNG, JPEG, BMP, GIF or PNM"

struct decoding {
	const char *name;
	bool is_jpeg;
	int min_side;
	/* The rows decoded so far lie between these. */
	int top;
	int bottom;
};

static const char *display_name(const char *path)
{
	return g_str_equal(path, "-") ? "standard input" : path;
}

GString *picture_read(const char *path)
{
	bool piped = g_str_equal(path, "-");
	size_t limit = MAX_FILE_MIB << 20;
	GString *file;

	if (piped && isatty(STDIN_FILENO))
		die(EXIT_USAGE, "standard input is a terminal; pipe a picture in or name a file");
	file = piped ? read_stream(STDIN_FILENO, limit) : read_file(path, limit);
	if (!file && errno == EFBIG)
		die(EXIT_BAD_PICTURE, "%s: larger than the limit of %d MiB", display_name(path),
		    MAX_FILE_MIB);
	if (!file)
		die(EXIT_BAD_PICTURE, "%s: %s", display_name(path), g_strerror(errno));
	return file;
}

/* Runs when the header has been read, before memory for the pixels is allocated. */
static void on_size(GdkPixbufLoader *loader, int width, int height, const struct decoding *decoding)
{
	int reduction = 1;

	if (MAX(width, height) > MAX_SIDE || (gint64)width * height > MAX_MEGAPIXELS * 1000000)
		die(EXIT_BAD_PICTURE,
		    "%s: %dx%d is beyond the limit of %d megapixels and %d pixels a side",
		    decoding->name, width, height, MAX_MEGAPIXELS, MAX_SIDE);

	/* libjpeg can skip the detail, which spares a Pi Zero most of the time and memory. */
	while (decoding->is_jpeg && reduction < MAX_JPEG_REDUCTION &&
	       MIN(width, height) / (2 * reduction) >= decoding->min_side)
		reduction *= 2;
	if (reduction > 1)
		gdk_pixbuf_loader_set_size(loader, (width + reduction - 1) / reduction,
					   (height + reduction - 1) / reduction);
}

static void on_rows(G_GNUC_UNUSED GdkPixbufLoader *loader, G_GNUC_UNUSED int x, int y,
		    G_GNUC_UNUSED int width, int height, struct decoding *decoding)
{
	decoding->top = MIN(decoding->top, y);
	decoding->bottom = MAX(decoding->bottom, y + height);
}

static void check_format(const struct picture_format *format, const GString *file, const char *name)
{
	if (!file->len)
		die(EXIT_BAD_PICTURE, "%s is empty", name);
	if (!format->name)
		die(EXIT_BAD_PICTURE, "%s is not a " SUPPORTED " picture", name);
	if (!format->loader)
		die(EXIT_BAD_PICTURE, "%s is %s; convert it to " SUPPORTED, name, format->name);
	if (format->truncated)
		die(EXIT_BAD_PICTURE, "%s: broken %s: " CUT_SHORT, name, format->name);
}

GdkPixbuf *picture_decode(const GString *file, const char *path, int min_side)
{
	g_autoptr(GdkPixbufLoader) loader = NULL;
	g_autoptr(GError) error = NULL;
	/* The last number of a plain PNM is only taken once something follows it. */
	static const uint8_t line_end[] = "\n";
	const uint8_t *data = (const uint8_t *)file->str;
	struct picture_format format = picture_format_inspect(data, file->len);
	struct decoding decoding = {
		.name = display_name(path),
		.is_jpeg = !g_strcmp0(format.loader, "jpeg"),
		.min_side = min_side,
		.top = G_MAXINT,
	};
	GdkPixbuf *picture = NULL;

	check_format(&format, file, decoding.name);
	loader = gdk_pixbuf_loader_new_with_type(format.loader, &error);
	if (!loader)
		die(EXIT_BAD_PICTURE, "%s: %s", decoding.name, error->message);

	g_signal_connect(loader, "size-prepared", G_CALLBACK(on_size), &decoding);
	g_signal_connect(loader, "area-updated", G_CALLBACK(on_rows), &decoding);
	if (gdk_pixbuf_loader_write(loader, data, file->len, &error) &&
	    (!format.is_text || gdk_pixbuf_loader_write(loader, line_end, 1, &error)) &&
	    gdk_pixbuf_loader_close(loader, &error))
		picture = gdk_pixbuf_loader_get_pixbuf(loader);
	if (!picture)
		die(EXIT_BAD_PICTURE, "%s: broken %s: %s", decoding.name, format.name,
		    error ? error->message : "it holds no picture");
	if (format.row_by_row &&
	    (decoding.top > 0 || decoding.bottom < gdk_pixbuf_get_height(picture)))
		die(EXIT_BAD_PICTURE, "%s: broken %s: " CUT_SHORT, decoding.name, format.name);

	if (format.orientation) {
		g_autofree char *value = g_strdup_printf("%d", format.orientation);

		gdk_pixbuf_set_option(picture, "orientation", value);
	}
	return g_object_ref(picture);
}
