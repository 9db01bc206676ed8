// SPDX-License-Identifier: GPL-2.0-only
/* The glass as a PNG file. */
#include <png.h>

#include "replay.h"

/* The glass in RGB, for the caller to free. */
static u8 *glass_to_rgb(const struct run *run)
{
	u8 *picture = checked(malloc(3UL * run->panel->width * run->panel->height)), *rgb = picture;
	unsigned int x, y;

	for (y = 0; y < run->panel->height; y++) {
		const u8 *row = vp_glass_row(run->chip, y);

		for (x = 0; x < run->panel->width; x++) {
			bool colored = row[x] == VP_RED || row[x] == VP_YELLOW;

			*rgb++ = colored ? 255 : row[x];
			*rgb++ = colored ? (row[x] == VP_YELLOW) * 255 : row[x];
			*rgb++ = colored ? 0 : row[x];
		}
	}
	return picture;
}

/* A picture's name is relative to its trace. */
static char *path_beside(const char *trace, const char *name)
{
	const char *slash = strrchr(trace, '/');
	int directory = slash && *name != '/' ? slash + 1 - trace : 0;
	size_t size = directory + strlen(name) + 1;
	char *path = checked(malloc(size));

	snprintf(path, size, "%.*s%s", directory, trace, name);
	return path;
}

static u8 *load(struct trace *trace, const struct run *run, const struct played_expect *expect)
{
	char *path = path_beside(trace->path, expect->file);
	png_image image = { .version = PNG_IMAGE_VERSION };
	bool opened = png_image_begin_read_from_file(&image, path);
	u8 *picture = NULL;

	free(path);
	if (opened && (image.width != run->panel->width || image.height != run->panel->height)) {
		trace_fail(trace, expect->line, "%s is %ux%u, but the glass is %ux%u", expect->file,
			   image.width, image.height, run->panel->width, run->panel->height);
		png_image_free(&image);
		return NULL;
	}
	if (opened) {
		image.format = PNG_FORMAT_RGB;
		picture = checked(calloc(1, PNG_IMAGE_SIZE(image)));
		if (png_image_finish_read(&image, NULL, picture, 0, NULL))
			return picture;
	}
	trace_fail(trace, expect->line, "%s: %s", expect->file, image.message);
	free(picture);
	return NULL;
}

bool picture_compare(struct trace *trace, const struct run *run, struct played_expect *expect)
{
	size_t width = run->panel->width, i;
	u8 *wanted = load(trace, run, expect), *shown;

	if (!wanted)
		return false;
	shown = glass_to_rgb(run);
	for (i = 0; i < width * run->panel->height; i++) {
		if (memcmp(wanted + 3 * i, shown + 3 * i, 3) && !expect->wrong++) {
			expect->first_x = i % width;
			expect->first_y = i / width;
		}
	}
	free(wanted);
	free(shown);
	return true;
}

bool picture_save(const struct run *run, const char *path)
{
	png_image image = {
		.version = PNG_IMAGE_VERSION,
		.width = run->panel->width,
		.height = run->panel->height,
		.format = PNG_FORMAT_RGB,
	};
	u8 *picture = glass_to_rgb(run);
	bool saved = png_image_write_to_file(&image, path, 0, picture, 0, NULL);

	if (!saved)
		fprintf(stderr, "%s: %s\n", path, image.message);
	free(picture);
	return saved;
}
