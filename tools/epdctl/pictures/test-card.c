// SPDX-License-Identifier: GPL-2.0-only
#include "layout.h"
#include "pixels.h"
#include "test-card.h"

/* A wrong RAM offset shifts the picture by a multiple of 8 pixels, so the ticks are 8 apart. */
#define TICK_PITCH 8
#define MARGIN 8
/* The width includes the gap to the next letter. */
#define FONT_WIDTH 6
#define FONT_HEIGHT 7

struct swatch {
	const char *name;
	uint32_t color;
	uint32_t label;
};

/*
 * The card has a font of its own, so that it works on a system with no fonts. Each glyph has 7 rows
 * of 5 dots, from the top, with a space after each row.
 */
static const char *const glyphs[128] = {
	['A'] = ".###. #...# #...# ##### #...# #...# #...# ",
	['B'] = "####. #...# #...# ####. #...# #...# ####. ",
	['C'] = ".###. #...# #.... #.... #.... #...# .###. ",
	['D'] = "####. #...# #...# #...# #...# #...# ####. ",
	['E'] = "##### #.... #.... ####. #.... #.... ##### ",
	['F'] = "##### #.... #.... ####. #.... #.... #.... ",
	['G'] = ".###. #...# #.... #.### #...# #...# .###. ",
	['H'] = "#...# #...# #...# ##### #...# #...# #...# ",
	['I'] = ".###. ..#.. ..#.. ..#.. ..#.. ..#.. .###. ",
	['J'] = "....# ....# ....# ....# ....# #...# .###. ",
	['K'] = "#...# #..#. #.#.. ##... #.#.. #..#. #...# ",
	['L'] = "#.... #.... #.... #.... #.... #.... ##### ",
	['M'] = "#...# ##.## #.#.# #.#.# #...# #...# #...# ",
	['N'] = "#...# ##..# ##..# #.#.# #..## #..## #...# ",
	['O'] = ".###. #...# #...# #...# #...# #...# .###. ",
	['P'] = "####. #...# #...# ####. #.... #.... #.... ",
	['Q'] = ".###. #...# #...# #...# #.#.# #..#. .##.# ",
	['R'] = "####. #...# #...# ####. #.#.. #..#. #...# ",
	['S'] = ".#### #.... #.... .###. ....# ....# ####. ",
	['T'] = "##### ..#.. ..#.. ..#.. ..#.. ..#.. ..#.. ",
	['U'] = "#...# #...# #...# #...# #...# #...# .###. ",
	['V'] = "#...# #...# #...# #...# .#.#. .#.#. ..#.. ",
	['W'] = "#...# #...# #...# #.#.# #.#.# ##.## #...# ",
	['X'] = "#...# #...# .#.#. ..#.. .#.#. #...# #...# ",
	['Y'] = "#...# #...# .#.#. ..#.. ..#.. ..#.. ..#.. ",
	['Z'] = "##### ....# ...#. ..#.. .#... #.... ##### ",
	['0'] = ".###. #...# #..## #.#.# ##..# #...# .###. ",
	['1'] = "..#.. .##.. ..#.. ..#.. ..#.. ..#.. .###. ",
	['2'] = ".###. #...# ....# ...#. ..#.. .#... ##### ",
	['3'] = "####. ....# ....# .###. ....# ....# ####. ",
	['4'] = "...#. ..##. .#.#. #..#. ##### ...#. ...#. ",
	['5'] = "##### #.... ####. ....# ....# #...# .###. ",
	['6'] = ".###. #.... #.... ####. #...# #...# .###. ",
	['7'] = "##### ....# ...#. ..#.. .#... .#... .#... ",
	['8'] = ".###. #...# #...# .###. #...# #...# .###. ",
	['9'] = ".###. #...# #...# .#### ....# ....# .###. ",
	['-'] = "..... ..... ..... .###. ..... ..... ..... ",
};

static bool font_dot(char letter, int x, int y)
{
	const char *glyph = glyphs[g_ascii_toupper(letter) & 0x7f];

	return glyph && glyph[y * FONT_WIDTH + x] == '#';
}

static void fill(GdkPixbuf *card, struct box box, uint32_t color)
{
	int right = MIN(box.x + box.width, gdk_pixbuf_get_width(card));
	int bottom = MIN(box.y + box.height, gdk_pixbuf_get_height(card));

	for (int y = MAX(box.y, 0); y < bottom; y++)
		for (int x = MAX(box.x, 0); x < right; x++)
			pixel_set(pixel_row(card, y) + x * PIXEL_BYTES, color);
}

static struct box inset(struct box box, int by)
{
	return (struct box){ box.x + by, box.y + by, box.width - 2 * by, box.height - 2 * by };
}

/* Draws @text centred in @box, as large as fits. */
static void draw_text(GdkPixbuf *card, struct box box, const char *text, uint32_t color)
{
	int columns = strlen(text) * FONT_WIDTH - 1;
	int dot = MAX(1, MIN(box.width / columns, box.height / (FONT_HEIGHT + 1)));
	int left = box.x + MAX(0, box.width - columns * dot) / 2;
	int top = box.y + (box.height - FONT_HEIGHT * dot) / 2;

	for (int x = 0; x < MIN(columns, box.width); x++)
		for (int y = 0; y < FONT_HEIGHT; y++)
			if (font_dot(text[x / FONT_WIDTH], x % FONT_WIDTH, y))
				fill(card, (struct box){ left + x * dot, top + y * dot, dot, dot },
				     color);
}

/* Draws a line on the outermost pixels, with ruler ticks. A wrong offset hides one side of it. */
static void draw_frame(GdkPixbuf *card, struct box all)
{
	fill(card, all, BLACK);
	fill(card, inset(all, 1), WHITE);
	for (int x = TICK_PITCH; x < all.width; x += TICK_PITCH) {
		fill(card, (struct box){ x, 0, 1, 4 }, BLACK);
		fill(card, (struct box){ x, all.height - 4, 1, 4 }, BLACK);
	}
	for (int y = TICK_PITCH; y < all.height; y += TICK_PITCH) {
		fill(card, (struct box){ 0, y, 4, 1 }, BLACK);
		fill(card, (struct box){ all.width - 4, y, 4, 1 }, BLACK);
	}
}

static void draw_heading(GdkPixbuf *card, struct box box)
{
	int wedge = MIN(box.height, box.width / 4);

	for (int y = 0; y < wedge; y++)
		fill(card, (struct box){ box.x, box.y + y, wedge - y, 1 }, BLACK);
	box.x += wedge;
	box.width -= wedge;
	draw_text(card, box, "TOP LEFT", BLACK);
}

static void draw_swatches(GdkPixbuf *card, struct box box, enum inks inks)
{
	static const struct swatch swatches[][4] = {
		[INKS_BW] = { { "BLACK", BLACK, WHITE }, { "WHITE", WHITE, BLACK } },
		[INKS_BWR] = { { "BLACK", BLACK, WHITE }, { "WHITE", WHITE, BLACK },
			       { " RED ", RED, WHITE } },
		[INKS_BWY] = { { "BLACK", BLACK, WHITE }, { "WHITE", WHITE, BLACK },
			       { "YELLOW", YELLOW, BLACK } },
		[INKS_GRAY] = { { "BLACK", BLACK, WHITE }, { "DARK ", GRAY(85), WHITE },
				{ "LIGHT", GRAY(170), BLACK }, { "WHITE", WHITE, BLACK } },
	};
	int count = inks == INKS_BW ? 2 : inks == INKS_GRAY ? 4 : 3;
	bool across = box.width >= count * 7 * FONT_WIDTH;

	fill(card, box, BLACK);
	box = inset(box, 1);
	for (int i = 0; i < count; i++) {
		struct box cell = box;

		if (across) {
			cell.x += box.width * i / count;
			cell.width = box.x + box.width * (i + 1) / count - cell.x;
		} else {
			cell.y += box.height * i / count;
			cell.height = box.y + box.height * (i + 1) / count - cell.y;
		}
		fill(card, cell, swatches[inks][i].color);
		draw_text(card, inset(cell, 3), swatches[inks][i].name, swatches[inks][i].label);
	}
}

/* Single-pixel stripes and checks show a weak waveform; the ramp is left for the dithering. */
static void draw_patterns(GdkPixbuf *card, struct box box)
{
	for (int y = 0; y < box.height; y++) {
		for (int x = 0; x < box.width; x++) {
			int phases[] = { x, y, x + y };
			int level = y < box.height / 2 ? phases[x * 3 / box.width] % 2 * 255 :
							 x * 256 / box.width;

			fill(card, (struct box){ box.x + x, box.y + y, 1, 1 }, GRAY(level));
		}
	}
}

/* The band of @area from @from to @to sixteenths of its height, less a gap below it */
static struct box band(struct box area, int from, int to)
{
	int top = area.height * from / 16, bottom = area.height * to / 16;

	return (struct box){ area.x, area.y + top, area.width, bottom - top - (to < 16 ? 2 : 0) };
}

/* A long name on narrow glass takes two lines. */
static void draw_name(GdkPixbuf *card, struct box box, const char *name)
{
	const char *dash = strchr(name + strlen(name) / 3, '-');

	g_autofree char *start = dash ? g_strndup(name, dash - name) : NULL;

	if (start && (int)strlen(name) * FONT_WIDTH > box.width) {
		box.height /= 2;
		draw_text(card, box, start, BLACK);
		box.y += box.height;
		name = dash;
	}
	draw_text(card, box, name, BLACK);
}

GdkPixbuf *test_card(int width, int height, enum inks inks, const char *panel)
{
	g_autofree char *size = g_strdup_printf("%d x %d", width, height);
	GdkPixbuf *card = white_picture(width, height);
	struct box all = { 0, 0, width, height }, inside = inset(all, MARGIN);

	draw_frame(card, all);
	draw_heading(card, band(inside, 0, 3));
	draw_name(card, band(inside, 3, 5), panel);
	draw_text(card, band(inside, 5, 7), size, BLACK);
	draw_swatches(card, band(inside, 7, 12), inks);
	draw_patterns(card, band(inside, 12, 16));
	return card;
}
