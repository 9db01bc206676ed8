// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "picture-format.h"
#include "picture-jpeg.h"
#include "picture-load.h"
#include "picture-svg.h"
#include "pictures/memory.h"

#define MAX_FILE_MIB 64
#define MAX_SIDE 65535
/* An SVG is rasterised at its final size, up to this limit, which `--scale fill` could exceed. */
#define MAX_VECTOR_SIDE 4096

/* Whatever else gdk-pixbuf has a loader for */
static const struct picture_kind other_kind = { "picture", "", NULL, 12 };

struct decoding {
	const char *name;
	const struct picture_kind *kind;
	const struct canvas *canvas;
	const struct render_options *options;
	struct layout *layout;
	/* The first row that has been decoded, and the row after the last decoded one */
	int top;
	int bottom;
};

static G_GNUC_NORETURN void unreadable(const struct picture_file *file)
{
	die(EXIT_BAD_PICTURE, "%s: %s%s", file->name, g_strerror(errno),
	    strstr(file->name, "://") ? "; for a URL use 'curl -fsS URL | epdctl show -'" : "");
}

static void read_magic(struct picture_file *file)
{
	ssize_t count = 1;
	char byte;

	while (count && file->data->len < strlen(JPEG_MAGIC)) {
		count = TEMP_FAILURE_RETRY(read(file->fd, &byte, 1));
		if (count < 0)
			unreadable(file);
		g_string_append_len(file->data, &byte, count);
	}
	if (!file->data->len)
		die(EXIT_BAD_PICTURE, "%s is empty", file->name);
}

static G_GNUC_NORETURN void too_large(const struct picture_file *file, guint64 available)
{
	if (available / 2 < MAX_FILE_MIB << 20)
		die(EXIT_BAD_PICTURE, "%s: too large for the %d MiB of memory that are free",
		    file->name, (int)(available >> 20));
	die(EXIT_BAD_PICTURE, "%s: larger than the limit of %d MiB", file->name, MAX_FILE_MIB);
}

/* Reads to the end of the file, or of a GIF's first frame. */
static void read_rest(struct picture_file *file)
{
	GString *data = file->data;
	bool is_gif = g_str_equal(data->str, GIF_MAGIC);
	guint64 available = memory_free();
	/* The buffer grows by doubling. */
	size_t limit = MIN(MAX_FILE_MIB << 20, available / 2);
	char block[BLOCK_BYTES];
	ssize_t count;

	while ((count = TEMP_FAILURE_RETRY(read(file->fd, block, sizeof(block))))) {
		size_t room = data->allocated_len;

		if (count < 0)
			unreadable(file);
		if (data->len + count > limit)
			too_large(file, available);
		g_string_append_len(data, block, count);
		/*
		 * Search for the frame's end only when the buffer has doubled, to keep the time
		 * linear.
		 */
		if (is_gif && data->allocated_len > room &&
		    gif_first_frame_end((uint8_t *)data->str, data->len))
			return;
	}
}

/* Reads what is left in a pipe, such as later frames, so that its writer gets no SIGPIPE. */
static void drain_pipe(int fd)
{
	char block[BLOCK_BYTES];
	gint64 left = (gint64)MAX_STREAM_GIB << 30;
	ssize_t count;

	if (lseek(fd, 0, SEEK_CUR) >= 0)
		return;
	while (left > 0 && (count = read(fd, block, sizeof(block))) > 0)
		left -= count;
}

struct picture_file picture_open(const char *path)
{
	bool piped = g_str_equal(path, "-");
	struct picture_file file = { piped ? "standard input" : path, g_string_new(NULL) };

	if (piped && isatty(STDIN_FILENO))
		die(EXIT_USAGE, "standard input is a terminal; pipe a picture in or name a file");
	file.fd = piped ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
	if (file.fd < 0)
		unreadable(&file);
	read_magic(&file);
	file.is_jpeg = g_str_equal(file.data->str, JPEG_MAGIC);
	if (!file.is_jpeg)
		read_rest(&file);
	return file;
}

static void check_size(const struct decoding *decoding, uint32_t width, uint32_t height)
{
	struct source size = { .width = width, .height = height };

	if (MAX(width, height) > MAX_SIDE)
		die(EXIT_BAD_PICTURE, "%s: %ux%u is beyond the limit of %d pixels a side",
		    decoding->name, width, height, MAX_SIDE);
	memory_require(decoding->name, &size,
		       (guint64)width * height * decoding->kind->bytes_per_pixel, decoding->canvas);
}

/* Runs when the header has been read, before memory for the pixels is allocated. */
static void on_size(G_GNUC_UNUSED GdkPixbufLoader *loader, int width, int height,
		    const struct decoding *decoding)
{
	check_size(decoding, width, height);
}

static void choose_svg_size(int *width, int *height, void *data)
{
	struct source size = { .width = MAX(*width, 1), .height = MAX(*height, 1) };
	const struct decoding *decoding = data;
	struct layout *layout = decoding->layout;
	double zoom;

	*layout = layout_plan(&size, decoding->canvas, decoding->options);
	zoom = MIN(1, (double)MAX_VECTOR_SIDE / MAX(layout->width, layout->height));
	*width = MAX(1, layout->width * zoom);
	*height = MAX(1, layout->height * zoom);
	check_size(decoding, *width, *height);
}

static void on_rows(G_GNUC_UNUSED GdkPixbufLoader *loader, G_GNUC_UNUSED int x, int y,
		    G_GNUC_UNUSED int width, int height, struct decoding *decoding)
{
	decoding->top = MIN(decoding->top, y);
	decoding->bottom = MAX(decoding->bottom, y + height);
}

static GdkPixbufLoader *loader_for(const struct picture_kind *kind, const char *name)
{
	g_autoptr(GError) error = NULL;
	g_auto(GStrv) types = NULL;

	if (kind == &other_kind)
		return gdk_pixbuf_loader_new();
	if (!kind->loaders)
		die(EXIT_BAD_PICTURE, "%s is %s, not a picture; %s", name, kind->name,
		    kind->advice);
	types = g_strsplit(kind->loaders, " ", -1);
	for (char **type = types; *type; type++) {
		GdkPixbufLoader *loader;

		g_clear_error(&error);
		loader = gdk_pixbuf_loader_new_with_type(*type, &error);
		if (loader)
			return loader;
	}
	if (kind->advice && error->code == GDK_PIXBUF_ERROR_UNKNOWN_TYPE)
		die(EXIT_BAD_PICTURE, "%s is %s, which needs a decoder: sudo apt install %s", name,
		    kind->name, kind->advice);
	die(EXIT_BAD_PICTURE, "%s: %s", name, error->message);
}

static G_GNUC_NORETURN void die_broken(const struct decoding *decoding, const char *why)
{
	die(EXIT_BAD_PICTURE, "%s: broken %s: %s", decoding->name, decoding->kind->name, why);
}

static GdkPixbuf *run_librsvg(const struct picture_file *file, struct decoding *decoding)
{
	/* Require gdk-pixbuf's SVG loader too: librsvg uses it for an SVG in an <image>. */
	g_autoptr(GdkPixbufLoader) loader = loader_for(decoding->kind, decoding->name);
	g_autoptr(GError) error = NULL;
	GdkPixbuf *picture;

	gdk_pixbuf_loader_close(loader, NULL);
	picture = svg_draw(file, choose_svg_size, decoding, &error);
	if (!picture)
		die_broken(decoding, error ? error->message : "it cannot be drawn");
	return picture;
}

static GdkPixbuf *run_loader(const struct picture_file *file, const struct picture_format *format,
			     struct decoding *decoding)
{
	g_autoptr(GdkPixbufLoader) loader = NULL;
	g_autoptr(GError) error = NULL;
	/* gdk-pixbuf reads the last number of a text PNM only when something follows it. */
	static const uint8_t line_end[] = "\n";
	const GString *data = file->data;
	GdkPixbuf *picture = NULL;

	if (format->truncated)
		die_broken(decoding, CUT_SHORT);
	if (format->width)
		check_size(decoding, format->width, format->height);
	if (decoding->kind->library_mib)
		memory_prepare_library(decoding->name, decoding->kind->library_mib,
				       EXIT_BAD_PICTURE);
	if (decoding->kind->is_vector)
		return run_librsvg(file, decoding);
	loader = loader_for(decoding->kind, decoding->name);
	g_signal_connect(loader, "size-prepared", G_CALLBACK(on_size), decoding);
	g_signal_connect(loader, "area-updated", G_CALLBACK(on_rows), decoding);
	if (gdk_pixbuf_loader_write(loader, (const uint8_t *)data->str, data->len, &error) &&
	    (!format->is_text || gdk_pixbuf_loader_write(loader, line_end, 1, &error)) &&
	    gdk_pixbuf_loader_close(loader, &error))
		picture = gdk_pixbuf_loader_get_pixbuf(loader);
	if (!picture && !format->kind)
		die(EXIT_BAD_PICTURE, "%s is not a picture, or not one that this system can decode",
		    decoding->name);
	if (!picture)
		die_broken(decoding, error ? error->message : "it holds no picture");
	if (format->row_by_row &&
	    (decoding->top > 0 || decoding->bottom < gdk_pixbuf_get_height(picture)))
		die_broken(decoding, CUT_SHORT);
	return g_object_ref(picture);
}

static GdkPixbuf *render_with_loader(struct picture_file *file, const struct canvas *canvas,
				     const struct render_options *options, struct layout *layout)
{
	GString *data = file->data;
	struct picture_format format = picture_format_inspect((uint8_t *)data->str, &data->len);
	struct decoding decoding = {
		file->name, format.kind ?: &other_kind, canvas, options, layout, .top = G_MAXINT,
	};
	g_autoptr(GdkPixbuf) picture = run_loader(file, &format, &decoding);
	const char *orientation = gdk_pixbuf_get_option(picture, "orientation") ?: "0";
	struct source source = source_of(picture);

	source.orientation = format.orientation ?: atoi(orientation);
	if (!decoding.kind->is_vector)
		*layout = layout_plan(&source, canvas, options);
	return render_part(&source, layout, canvas->inks, options);
}

GdkPixbuf *picture_render(struct picture_file *file, const struct canvas *canvas,
			  const struct render_options *options, struct layout *layout)
{
	GdkPixbuf *part = file->is_jpeg ? picture_render_jpeg(file, canvas, options, layout) :
					  render_with_loader(file, canvas, options, layout);

	g_string_free(file->data, TRUE);
	drain_pipe(file->fd);
	if (file->fd != STDIN_FILENO)
		close(file->fd);
	return part;
}
