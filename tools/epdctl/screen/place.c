// SPDX-License-Identifier: GPL-2.0-only
#include "cli.h"
#include "place.h"

static bool parse_measure(char *text, struct measure *measure)
{
	char *end;

	if (!g_ascii_isdigit(*g_strstrip(text)))
		return false;
	measure->value = g_ascii_strtod(text, &end);
	measure->in_percent = g_str_equal(end, "%");
	return measure->in_percent ? measure->value <= 100 :
	       g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT, NULL, NULL);
}

static bool parse_pair(const char *text, const char *separators, struct measure *pair)
{
	g_auto(GStrv) parts = g_strsplit_set(text, separators, -1);

	return g_strv_length(parts) == 2 && parse_measure(parts[0], &pair[0]) &&
	       parse_measure(parts[1], &pair[1]);
}

struct place place_parse(const char *at, const char *box)
{
	struct place place = { at, box };

	if (at && !parse_pair(at, ",", place.corner))
		die(EXIT_USAGE, "--at cannot be '%s'; give pixels from the left and the top: %s",
		    at, "10,20 or 0,50%");
	if (box && !parse_pair(box, "xX", place.size))
		die(EXIT_USAGE, "--box cannot be '%s'; give its width and height: %s", box,
		    "120x40 or 50%x100%");
	return place;
}

/*
 * The pixel at @start plus @length. Only the sum is rounded, so that adjacent boxes given in
 * percent have no gap between them.
 */
static gint64 edge(struct measure start, struct measure length, int side)
{
	double hundredths = start.value * (start.in_percent ? side : 100) +
			    length.value * (length.in_percent ? side : 100);

	return (hundredths + 1e-6) / 100;
}

void place_apply(const struct place *place, struct canvas *canvas, struct drawing *drawing)
{
	gint64 left = edge(place->corner[0], (struct measure){}, canvas->width);
	gint64 top = edge(place->corner[1], (struct measure){}, canvas->height);
	gint64 right = edge(place->corner[0], place->size[0], canvas->width);
	gint64 bottom = edge(place->corner[1], place->size[1], canvas->height);

	if (left >= canvas->width || top >= canvas->height)
		die(EXIT_USAGE, "--at %s is outside the screen, which is %dx%d", place->at,
		    canvas->width, canvas->height);
	drawing->x = left;
	drawing->y = top;
	if (!place->box)
		return;
	if (right > canvas->width || bottom > canvas->height)
		die(EXIT_USAGE, "--box %s at %s does not fit on the screen, which is %dx%d",
		    place->box, place->at ?: "0,0", canvas->width, canvas->height);
	if (right == left || bottom == top)
		die(EXIT_USAGE, "--box %s is empty", place->box);
	canvas->width = right - left;
	canvas->height = bottom - top;
}
