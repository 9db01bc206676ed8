// SPDX-License-Identifier: GPL-2.0-only
/*
 * Icons made for dark pages get a black rim on the inside of their pale edges. A broad shape then
 * has an outline, and a thin stroke is all black.
 */
#include "areas.h"
#include "dither.h"
#include "outline.h"
#include "scale.h"

/* If under one pixel in this many is transparent, the picture is a page and not an icon. */
#define CLEAR_RATIO 16
/* The rims are drawn if at least one edge pixel in this many would be lost without them. */
#define LOST_RATIO 5
/* A picture with a shorter side than this gets rims of one pixel, and others of two. */
#define SMALL_SIDE 40
/*
 * A pale edge is only a halo, and needs no rim, if there are dark pixels near it: within the
 * picture's shorter side divided by this.
 */
#define HALO_DIVISOR 12
#define MAX_HALO 12
#define INK_LUMA 0xa0

struct shapes {
	/* The picture on white, and its opacity as greys */
	GdkPixbuf *part;
	GdkPixbuf *opacity;
	int width;
	int height;
	/* The greatest opacity */
	int peak;
	enum inks inks;
};

struct alpha_reader {
	const struct source *source;
	uint8_t *row;
};

static const uint8_t *read_alpha(void *data, int y)
{
	const struct alpha_reader *reader = data;
	const uint8_t *pixel = reader->source->pixels + y * reader->source->stride;

	for (int x = 0; x < reader->source->width; x++, pixel += PIXEL_BYTES + 1)
		reader->row[x] = pixel[PIXEL_BYTES];
	return reader->row;
}

/* The greatest opacity in @source, or 0 if hardly any of it is transparent */
static int peak_opacity(const struct source *source)
{
	gint64 clear = 0;
	int peak = 0;

	for (int y = 0; y < source->height; y++) {
		const uint8_t *alpha = source->pixels + y * source->stride + PIXEL_BYTES;

		for (int x = 0; x < source->width; x++, alpha += PIXEL_BYTES + 1) {
			clear += !*alpha;
			peak = MAX(peak, *alpha);
		}
	}
	return clear * CLEAR_RATIO >= (gint64)source->width * source->height ? peak : 0;
}

static GdkPixbuf *scale_opacity(const struct source *source, const struct layout *layout)
{
	g_autofree uint8_t *row = g_malloc(source->width);
	struct alpha_reader reader = { source, row };
	struct source alpha = {
		.width = source->width,
		.height = source->height,
		.channels = 1,
		.read_row = read_alpha,
		.reader = &reader,
	};

	return scale_source(&alpha, layout);
}

static uint8_t *pixel_at(const GdkPixbuf *picture, int x, int y)
{
	return pixel_row(picture, y) + x * PIXEL_BYTES;
}

/* The smallest green value within @reach pixels. Green is used as an approximation of luma. */
static int least_near(const struct shapes *shapes, const GdkPixbuf *picture, int x, int y,
		      int reach)
{
	int least = 255;

	for (int v = MAX(y - reach, 0); v <= MIN(y + reach, shapes->height - 1); v++) {
		const uint8_t *green = pixel_row(picture, v) + 1;

		for (int u = MAX(x - reach, 0); u <= MIN(x + reach, shapes->width - 1); u++)
			if ((u - x) * (u - x) + (v - y) * (v - y) <= reach * reach + 1)
				least = MIN(least, green[u * PIXEL_BYTES]);
	}
	return least;
}

/* Whether the shape's own colour at @x, @y, before it was blended with white, is drawn white */
static bool is_pale(const struct shapes *shapes, int x, int y)
{
	float white = mix_for(pixel_get(pixel_at(shapes->part, x, y)), shapes->inks).white;
	int opacity = *pixel_at(shapes->opacity, x, y);

	return (255 - white) * shapes->peak <= (255 - WHITE_LUMA) * opacity;
}

static bool would_lose_edges(const struct shapes *shapes)
{
	int halo = CLAMP(MIN(shapes->width, shapes->height) / HALO_DIVISOR, 2, MAX_HALO);
	int edges = 0, lost = 0;

	for (int y = 0; y < shapes->height; y++) {
		const uint8_t *opacity = pixel_row(shapes->opacity, y);

		for (int x = 0; x < shapes->width; x++, opacity += PIXEL_BYTES) {
			if (*opacity * 4 <= shapes->peak ||
			    (*opacity - least_near(shapes, shapes->opacity, x, y, 1)) * 4 <=
			    shapes->peak)
				continue;
			edges++;
			lost += is_pale(shapes, x, y) &&
				least_near(shapes, shapes->part, x, y, halo) >= INK_LUMA;
		}
	}
	return lost && lost * LOST_RATIO >= edges;
}

/*
 * The more steeply the opacity falls, the darker the rim. So the rim is antialiased, and a soft
 * glow gets no rim.
 */
static void draw_rims(const struct shapes *shapes)
{
	int reach = MIN(shapes->width, shapes->height) < SMALL_SIDE ? 1 : 2;

	for (int y = 0; y < shapes->height; y++) {
		const uint8_t *opacity = pixel_row(shapes->opacity, y);

		for (int x = 0; x < shapes->width; x++, opacity += PIXEL_BYTES) {
			int fall;

			if (!*opacity || !is_pale(shapes, x, y))
				continue;
			fall = *opacity - least_near(shapes, shapes->opacity, x, y, reach);
			if (fall * 4 > shapes->peak)
				pixel_set(pixel_at(shapes->part, x, y),
					  GRAY(255 - 255 * fall / shapes->peak));
		}
	}
}

void outline_pale_shapes(GdkPixbuf *part, const struct source *source, const struct layout *layout,
			 enum inks inks)
{
	struct shapes shapes = {
		.part = part,
		.width = gdk_pixbuf_get_width(part),
		.height = gdk_pixbuf_get_height(part),
		.peak = source->pixels && source->channels > PIXEL_BYTES ? peak_opacity(source) : 0,
		.inks = inks,
	};

	if (!shapes.peak)
		return;
	shapes.opacity = scale_opacity(source, layout);
	if (would_lose_edges(&shapes))
		draw_rims(&shapes);
	g_object_unref(shapes.opacity);
}
