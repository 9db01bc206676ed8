// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>

#include "crisp.h"
#include "dither.h"
#include "layout.h"
#include "outline.h"
#include "pixels.h"
#include "render.h"
#include "scale.h"

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0

/* What Waveshare's library and its sample pictures use for the two greys */
#define VENDOR_DARK GRAY(0x80)
#define VENDOR_LIGHT GRAY(0xc0)

static char *set_word(int *index, const char *name, const char *value, const char *words)
{
	g_auto(GStrv) list = g_strsplit(words, " ", -1);

	for (int i = 0; list[i]; i++) {
		if (!g_ascii_strcasecmp(list[i], value)) {
			*index = i;
			return NULL;
		}
	}
	return g_strdup_printf("%s cannot be '%s'; it can be: %s", name, value, words);
}

static char *set_threshold(int *threshold, const char *value)
{
	char *end;
	double level = g_ascii_strtod(value, &end);
	bool percent = end > value && g_str_equal(end, "%");

	if (percent)
		level = level * 255 / 100;
	if ((*end && !percent) || !(level >= 1 && level <= 255))
		return g_strdup_printf("threshold cannot be '%s'; it can be 1 to 255, or %s", value,
				       "1% to 100%");
	*threshold = level + 0.5;
	return NULL;
}

static char *set_gamma(double *gamma, const char *value)
{
	char *end;
	double number = g_ascii_strtod(value, &end);

	if (*end || !(number >= MIN_GAMMA && number <= MAX_GAMMA))
		return g_strdup_printf("gamma cannot be '%s'; it can be %g to %g", value, MIN_GAMMA,
				       MAX_GAMMA);
	*gamma = number;
	return NULL;
}

char *render_option_set(struct render_options *options, const char *name, const char *value)
{
	int scale = options->scale, rotate = options->rotate, dither = options->dither;
	int invert = options->invert;
	char *wrong;

	if (g_str_equal(name, "scale"))
		wrong = set_word(&scale, name, value, SCALE_NAMES);
	else if (g_str_equal(name, "rotate"))
		wrong = set_word(&rotate, name, value, ROTATE_NAMES);
	else if (g_str_equal(name, "dither"))
		wrong = set_word(&dither, name, value, DITHER_NAMES);
	else if (g_str_equal(name, "invert"))
		wrong = set_word(&invert, name, value, "0 1");
	else if (g_str_equal(name, "threshold"))
		wrong = set_threshold(&options->threshold, value);
	else if (g_str_equal(name, "gamma"))
		wrong = set_gamma(&options->gamma, value);
	else
		wrong = g_strdup_printf("%s is not an option for pictures", name);
	options->scale = scale;
	options->rotate = rotate;
	options->dither = dither;
	options->invert = invert;
	return wrong;
}

static void apply_gamma(GdkPixbuf *picture, double gamma)
{
	int bytes = gdk_pixbuf_get_width(picture) * PIXEL_BYTES;
	uint8_t curve[256];

	for (int i = 0; i < 256; i++)
		curve[i] = 255 * pow(i / 255.0, 1 / gamma) + 0.5;
	for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
		uint8_t *row = pixel_row(picture, y);

		for (int i = 0; i < bytes; i++)
			row[i] = curve[row[i]];
	}
}

static bool has_only(const GdkPixbuf *picture, uint32_t third, uint32_t fourth)
{
	int bytes = gdk_pixbuf_get_width(picture) * PIXEL_BYTES;

	for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
		const uint8_t *row = pixel_row(picture, y);

		for (int i = 0; i < bytes; i += PIXEL_BYTES) {
			uint32_t color = pixel_get(row + i);

			if (color != WHITE && color != BLACK && color != third && color != fourth)
				return false;
		}
	}
	return true;
}

static bool is_blank(const GdkPixbuf *picture)
{
	int bytes = gdk_pixbuf_get_width(picture) * PIXEL_BYTES;

	for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
		const uint8_t *row = pixel_row(picture, y);

		for (int i = 0; i < bytes; i++)
			if (row[i] != 255)
				return false;
	}
	return true;
}

/* Replaces each colour from[n] with to[n]. */
static void recolor(GdkPixbuf *picture, const uint32_t *from, const uint32_t *to, int count)
{
	int bytes = gdk_pixbuf_get_width(picture) * PIXEL_BYTES;

	for (int y = 0; y < gdk_pixbuf_get_height(picture); y++) {
		uint8_t *row = pixel_row(picture, y);

		for (int i = 0; i < bytes; i += PIXEL_BYTES) {
			uint32_t color = pixel_get(row + i);

			for (int n = 0; n < count; n++)
				if (color == from[n])
					pixel_set(row + i, to[n]);
		}
	}
}

bool is_drawn_in_inks(const GdkPixbuf *picture, enum inks inks)
{
	if (inks == INKS_GRAY)
		return has_only(picture, DARK_GRAY, LIGHT_GRAY);
	return has_only(picture, color_ink(inks), inks == INKS_BW ? BLACK : RED);
}

/* Whether @picture uses only the screen's inks, and is not all white */
static bool is_finished(const GdkPixbuf *picture, enum inks inks)
{
	return is_drawn_in_inks(picture, inks) && !is_blank(picture);
}

static void reduce_to_inks(GdkPixbuf *picture, enum inks inks, enum dither how, int threshold)
{
	static const uint32_t vendor_grays[] = { VENDOR_DARK, VENDOR_LIGHT };
	static const uint32_t grays[] = { DARK_GRAY, LIGHT_GRAY };
	static const uint32_t red = RED, yellow = YELLOW;
	bool done = is_drawn_in_inks(picture, inks);

	if (!done && inks == INKS_GRAY && !threshold &&
	    (how == DITHER_AUTO || how == DITHER_NONE) &&
	    has_only(picture, VENDOR_DARK, VENDOR_LIGHT)) {
		recolor(picture, vendor_grays, grays, G_N_ELEMENTS(grays));
		return;
	}
	if (!done && how == DITHER_AUTO) {
		done = !threshold && crisp(picture, inks);
		how = threshold ? DITHER_NONE : DITHER_DIFFUSION;
	}
	/* Pictures for three-colour screens are drawn in red, whichever the third colour is. */
	if (inks == INKS_BWY)
		recolor(picture, &red, &yellow, 1);
	if (!done)
		dither(picture, inks, how, threshold);
}

static GdkPixbuf *replace(GdkPixbuf *old, GdkPixbuf *new)
{
	g_object_unref(old);
	return new;
}

/* Scaling comes first, so that only a screen-sized picture is ever copied. */
GdkPixbuf *render_part(const struct source *source, const struct layout *layout, enum inks inks,
		       const struct render_options *options)
{
	static const uint32_t shades[] = { BLACK, DARK_GRAY, LIGHT_GRAY, WHITE };
	static const uint32_t opposites[] = { WHITE, LIGHT_GRAY, DARK_GRAY, BLACK };
	GdkPixbuf *part = scale_source(source, layout);

	if (source->channels > PIXEL_BYTES && !(layout->tailored && is_finished(part, inks)))
		outline_pale_shapes(part, source, layout, inks);
	if (layout->mirror)
		part = replace(part, gdk_pixbuf_flip(part, TRUE));
	if (layout->turns)
		part = replace(part, gdk_pixbuf_rotate_simple(part, (4 - layout->turns) * 90));
	if (options->gamma != 1)
		apply_gamma(part, options->gamma);
	reduce_to_inks(part, inks, options->dither, options->threshold);
	if (options->invert)
		recolor(part, shades, opposites, G_N_ELEMENTS(shades));
	return part;
}

GdkPixbuf *render_margins(GdkPixbuf *part, const struct layout *layout,
			  const struct canvas *canvas, bool invert)
{
	int width = gdk_pixbuf_get_width(part), height = gdk_pixbuf_get_height(part);
	GdkPixbuf *whole;

	if (width == canvas->width && height == canvas->height)
		return part;
	whole = white_picture(canvas->width, canvas->height);
	if (invert)
		gdk_pixbuf_fill(whole, BLACK);
	gdk_pixbuf_copy_area(part, 0, 0, width, height, whole, layout->x, layout->y);
	return replace(part, whole);
}

GdkPixbuf *render(const struct source *source, const struct canvas *canvas,
		  const struct render_options *options)
{
	struct layout layout = layout_plan(source, canvas, options);

	return render_margins(render_part(source, &layout, canvas->inks, options), &layout, canvas,
			      options->invert);
}
