// SPDX-License-Identifier: GPL-2.0-only
#include "layout.h"
#include "pixels.h"

/* A picture with more colours than this is a photograph or is antialiased, and not a grid. */
#define MAX_GRID_COLORS 4

/* What each EXIF orientation asks for: a mirror image, and then clockwise quarter turns. */
static const struct orientation {
	bool mirror;
	int turns;
} orientations[] = {
	[2] = { true, 0 }, [3] = { false, 2 }, [4] = { true, 2 }, [5] = { true, 3 },
	[6] = { false, 1 }, [7] = { true, 1 }, [8] = { false, 3 },
};

/* A QR code, pixel art or anything else made of square cells in a few colours */
struct grid {
	uint32_t colors[MAX_GRID_COLORS];
	int color_count;
	/* The side of a cell in pixels; 0 until two edges have been seen */
	int cell;
	/* The first column and row in which the colour changes */
	int edge_x;
	int edge_y;
	/* The narrowest white margin at the left or right, and at the top or bottom */
	int margin_x;
	int margin_y;
};

static bool add_color(struct grid *grid, uint32_t color)
{
	for (int i = 0; i < grid->color_count; i++)
		if (grid->colors[i] == color)
			return true;
	if (grid->color_count == MAX_GRID_COLORS)
		return false;
	grid->colors[grid->color_count++] = color;
	return true;
}

/* A cell's side is the greatest common divisor of the distances between edges. */
static void add_edge(struct grid *grid, int *first, int at)
{
	int distance;

	*first = *first ?: at;
	distance = ABS(at - *first);
	while (distance && grid->cell != 1) {
		int rest = grid->cell % distance;

		grid->cell = distance;
		distance = rest;
	}
}

/* Returns false if @source has too many colours to be a grid. */
static bool find_grid(struct grid *grid, const struct source *source)
{
	size_t bytes = (size_t)source->width * PIXEL_BYTES;

	g_autofree uint8_t *buffers = g_malloc(2 * bytes);
	const uint8_t *above = NULL;

	*grid = (struct grid){ .margin_x = source->width, .margin_y = source->height };
	for (int y = 0; y < source->height; y++) {
		const uint8_t *row = source_row(source, y, buffers + y % 2 * bytes);
		uint32_t left = 0;

		if (above && memcmp(row, above, bytes))
			add_edge(grid, &grid->edge_y, y);
		above = row;
		for (int x = 0; x < source->width; x++) {
			uint32_t color = pixel_get(row + x * PIXEL_BYTES);

			if ((!x || color != left) && !add_color(grid, color))
				return false;
			if (x && color != left)
				add_edge(grid, &grid->edge_x, x);
			left = color;
			if (color == WHITE)
				continue;
			grid->margin_x = MIN(grid->margin_x, MIN(x, source->width - 1 - x));
			grid->margin_y = MIN(grid->margin_y, MIN(y, source->height - 1 - y));
		}
	}
	return true;
}

/* Cells of unequal size make a QR code unreadable, so each gets the same number of pixels. */
static void fit_grid(struct layout *layout, const struct grid *grid, const struct source *source,
		     int width, int height)
{
	int dots = MIN((gint64)width * grid->cell / source->width,
		       (gint64)height * grid->cell / source->height);
	double nearly = (double)layout->width * grid->cell / source->width;

	/* Scanners need two pixels a cell, so crop the white margin if that makes room for them. */
	if (dots == 1 && nearly >= 1.5 &&
	    2 * (source->width - 2 * grid->margin_x) / grid->cell < width &&
	    2 * (source->height - 2 * grid->margin_y) / grid->cell < height)
		dots = 2;
	if (!dots)
		return;
	layout->sharp = true;
	layout->cell = grid->cell;
	layout->dots = dots;
	layout->width = MAX(1, (gint64)source->width * dots / grid->cell);
	layout->height = MAX(1, (gint64)source->height * dots / grid->cell);
}

/* @width and @height are the screen's, swapped if the source will get a quarter turn. */
static void plan_size(struct layout *layout, const struct source *source, int width, int height,
		      enum scale scale)
{
	double zoom_x = (double)width / source->width, zoom_y = (double)height / source->height;
	struct grid grid;

	if (scale != SCALE_STRETCH) {
		zoom_x = scale == SCALE_FIT ? MIN(zoom_x, zoom_y) :
			 scale == SCALE_FILL ? MAX(zoom_x, zoom_y) : 1;
		zoom_y = zoom_x;
	}
	layout->width = MAX(1, source->width * zoom_x + 0.5);
	layout->height = MAX(1, source->height * zoom_y + 0.5);
	layout->sharp = layout->width % source->width == 0 && layout->height % source->height == 0;
	/* With one colour it may be a white icon, whose shape is in its transparency. */
	if (layout->sharp || !source->pixels || !find_grid(&grid, source) || grid.color_count == 1)
		return;
	if (scale == SCALE_FIT && grid.cell)
		fit_grid(layout, &grid, source, width, height);
	else
		layout->sharp = !grid.cell || MIN(zoom_x, zoom_y) * grid.cell >= 1;
}

/* @width and @height are those of the upright source. */
static int chosen_turns(int width, int height, const struct canvas *canvas,
			const struct render_options *options)
{
	if (options->placed && (options->rotate == ROTATE_UNSET || options->rotate == ROTATE_AUTO))
		return 0;
	if (options->rotate == ROTATE_AUTO)
		return (gint64)(width - height) * (canvas->width - canvas->height) < 0;
	if (options->rotate != ROTATE_UNSET)
		return options->rotate;
	if (width != height && width == canvas->height && height == canvas->width)
		return canvas->sideways_turns;
	return 0;
}

/* Places the turned picture on the screen, and works out which part of the source is visible. */
static void plan_place(struct layout *layout, const struct canvas *canvas,
		       const struct render_options *options)
{
	int width = layout->turns % 2 ? layout->height : layout->width;
	int height = layout->turns % 2 ? layout->width : layout->height;
	int x = options->placed ? options->x : (canvas->width - width) / 2;
	int y = options->placed ? options->y : (canvas->height - height) / 2;
	struct box box;

	layout->x = MAX(x, 0);
	layout->y = MAX(y, 0);
	box = (struct box){ layout->x - x, layout->y - y, MIN(x + width, canvas->width) - layout->x,
			    MIN(y + height, canvas->height) - layout->y };
	for (int i = 0; i < layout->turns; i++)
		box = (struct box){ box.y, (i % 2 ? height : width) - box.x - box.width, box.height,
				    box.width };
	if (layout->mirror)
		box.x = layout->width - box.x - box.width;
	layout->visible = box;
}

struct layout layout_plan(const struct source *source, const struct canvas *canvas,
			  const struct render_options *options)
{
	size_t tag = source->orientation;
	struct orientation exif = orientations[tag < G_N_ELEMENTS(orientations) ? tag : 0];
	int turns = exif.turns % 2 ? chosen_turns(source->height, source->width, canvas, options) :
				     chosen_turns(source->width, source->height, canvas, options);
	struct layout layout = { .mirror = exif.mirror, .turns = (exif.turns + turns) % 4 };
	int width = layout.turns % 2 ? canvas->height : canvas->width;
	int height = layout.turns % 2 ? canvas->width : canvas->height;
	enum scale scale = options->placed ? SCALE_NONE : options->scale;

	layout.tailored = source->width == width && source->height == height;
	plan_size(&layout, source, width, height, scale);
	plan_place(&layout, canvas, options);
	return layout;
}
