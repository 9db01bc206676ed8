// SPDX-License-Identifier: GPL-2.0-only
#include "dither.h"
#include "layout.h"
#include "pixels.h"
#include "render.h"

#define MIN_GAMMA 0.1
#define MAX_GAMMA 10.0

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
		return g_strdup_printf("threshold cannot be '%s'; it can be 1 to 255, or 1%% to 100%%",
				       value);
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

GdkPixbuf *render(const struct source *source, const struct screen *screen,
		  const struct render_options *options)
{
	g_autoptr(GdkPixbuf) copy = gdk_pixbuf_new(GDK_COLORSPACE_RGB, TRUE, 8, source->width,
						   source->height);
	bool sideways = source->width == screen->height && source->height == screen->width &&
			screen->width != screen->height;
	int turns = options->rotate != ROTATE_UNSET ? (int)options->rotate :
		    sideways ? screen->sideways_turns : 0;
	GdkPixbuf *picture;

	for (int y = 0; y < source->height; y++) {
		const uint8_t *from = source->pixels + y * source->stride;
		uint8_t *to = pixel_row(copy, y);

		for (int x = 0; x < source->width; x++, from += source->channels, to += 4) {
			pixel_set(to, source->channels == 1 ? (uint32_t)GRAY(*from) : pixel_get(from));
			to[3] = source->channels == 4 ? from[3] : 255;
		}
	}
	picture = layout(copy, screen->width, screen->height, options->scale, turns);
	dither(picture, screen->inks, options->dither != DITHER_NONE);
	return picture;
}
