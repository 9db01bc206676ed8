// SPDX-License-Identifier: GPL-2.0-only
/*
 * The console's background colours have to be shown in black and white. Colour alone cannot
 * distinguish the page from a selection, since one dialog may use blue for both, so the
 * height of the area decides. A background that is one row high is a "bar", and is
 * inverted. Any other background is "page". A line is drawn between two different
 * backgrounds that end up with the same ink.
 *
 * fbcon draws piece by piece, so drawing a cell can change whether its neighbours are bars.
 * All text is therefore drawn in the page's inks, and the inversions and lines ("marks")
 * are XORed over it.
 */

#include <linux/string.h>

#include "backgrounds.h"

#define MARK_ALL	BIT(0)
#define MARK_BOTTOM	BIT(1)
#define MARK_RIGHT	BIT(2)

/*
 * A background is not a bar if it appears again within this many rows. Looking past the
 * adjacent row stops a selected row from cutting a menu into bars.
 */
#define REACH		2

/* An index into the console's palette. */
#define BRIGHT_WHITE	15

static struct ssd16xx_cell *cell_at(const struct ssd16xx_backgrounds *grid, int x, int y)
{
	return &grid->cells[y * grid->columns + x];
}

static struct drm_rect cells_under(const struct ssd16xx_backgrounds *grid,
				   const struct drm_rect *pixels)
{
	return (struct drm_rect){
		.x1 = pixels->x1 / grid->width,
		.y1 = pixels->y1 / grid->height,
		.x2 = min(DIV_ROUND_UP(pixels->x2, grid->width), grid->columns),
		.y2 = min(DIV_ROUND_UP(pixels->y2, grid->height), grid->rows),
	};
}

static void invert(const struct ssd16xx_backgrounds *grid, struct fb_info *info, int x, int y,
		   int width, int height)
{
	/* The rectangle is in the bottom right corner of the cell, where glyphs leave room. */
	const struct fb_fillrect rect = {
		.dx = (x + 1) * grid->width - width,
		.dy = (y + 1) * grid->height - height,
		.width = width,
		.height = height,
		.color = BRIGHT_WHITE,
		.rop = ROP_XOR,
	};

	grid->fillrect(info, &rect);
}

static void set_marks(struct ssd16xx_backgrounds *grid, struct fb_info *info, int x, int y,
		      unsigned int marks)
{
	struct ssd16xx_cell *cell = cell_at(grid, x, y);
	unsigned int changed = cell->marks ^ marks;

	if (changed & MARK_ALL)
		invert(grid, info, x, y, grid->width, grid->height);
	if (changed & MARK_BOTTOM)
		invert(grid, info, x, y, grid->width, 1);
	if (changed & MARK_RIGHT)
		invert(grid, info, x, y, 1, grid->height);
	cell->marks = marks;
}

static bool continues_vertically(const struct ssd16xx_backgrounds *grid, int x, int y)
{
	int other;

	for (other = max(y - REACH, 0); other <= min(y + REACH, grid->rows - 1); other++)
		if (other != y &&
		    cell_at(grid, x, other)->background == cell_at(grid, x, y)->background)
			return true;

	return false;
}

/*
 * For each run of cells with the same background in row @y, decide whether the run is a
 * bar. It is page if most of its cells continue vertically.
 */
static void find_bars(struct ssd16xx_backgrounds *grid, int y)
{
	struct ssd16xx_cell *row = cell_at(grid, 0, y);
	int start, x;

	for (start = 0; start < grid->columns;) {
		unsigned int background = row[start].background;
		bool is_page = false;
		int continuing = 0;

		for (x = start; x < grid->columns && row[x].background == background; x++) {
			continuing += continues_vertically(grid, x, y);
			is_page |= row[x].has_color;
		}
		is_page |= 2 * continuing > x - start;
		/* Black that reaches a side of the screen is the terminal's default background. */
		is_page |= !background && (!start || x == grid->columns);
		while (start < x)
			row[start++].is_bar = !is_page;
	}
}

static bool need_line(const struct ssd16xx_cell *a, const struct ssd16xx_cell *b)
{
	return a->background != b->background && a->is_bar == b->is_bar;
}

static void mark_row(struct ssd16xx_backgrounds *grid, struct fb_info *info, int y)
{
	int x;

	for (x = 0; x < grid->columns; x++) {
		const struct ssd16xx_cell *cell = cell_at(grid, x, y);
		unsigned int marks = cell->is_bar ? MARK_ALL : 0;

		if (y + 1 < grid->rows && need_line(cell, cell + grid->columns))
			marks |= MARK_BOTTOM;
		if (x + 1 < grid->columns && need_line(cell, cell + 1))
			marks |= MARK_RIGHT;
		set_marks(grid, info, x, y, marks);
	}
}

static void unmark(struct ssd16xx_backgrounds *grid, struct fb_info *info,
		   const struct drm_rect *cells)
{
	int x, y;

	for (y = cells->y1; y < cells->y2; y++)
		for (x = cells->x1; x < cells->x2; x++)
			if (cell_at(grid, x, y)->marks) {
				set_marks(grid, info, x, y, 0);
				grid->stale = true;
			}
}

/*
 * Call before the other functions here. A change of font size clears the state of all
 * cells, which fbcon is about to redraw.
 */
void ssd16xx_backgrounds_set_font(struct ssd16xx_backgrounds *grid, const struct fb_info *info,
				  int width, int height)
{
	width = max(width, SSD16XX_MIN_CELL_WIDTH);
	height = max(height, SSD16XX_MIN_CELL_HEIGHT);
	if (width == grid->width && height == grid->height)
		return;

	grid->width = width;
	grid->height = height;
	grid->columns = info->var.xres_virtual / width;
	grid->rows = min(info->var.yres_virtual / height, grid->capacity / max(grid->columns, 1));
	memset(grid->cells, 0, grid->capacity * sizeof(*grid->cells));
}

/* Call before drawing over @pixels. */
void ssd16xx_backgrounds_fill(struct ssd16xx_backgrounds *grid, struct fb_info *info,
			      const struct drm_rect *pixels, u32 background, bool has_color)
{
	struct drm_rect cells = cells_under(grid, pixels);
	int x, y;

	background &= 7;
	unmark(grid, info, &cells);
	for (y = cells.y1; y < cells.y2; y++) {
		for (x = cells.x1; x < cells.x2; x++) {
			struct ssd16xx_cell *cell = cell_at(grid, x, y);

			if (cell->background != background || cell->has_color != has_color)
				grid->stale = true;
			cell->background = background;
			cell->has_color = has_color;
		}
	}
}

/*
 * Call before copying pixels. Afterwards, call ssd16xx_backgrounds_mark() with a rectangle
 * that covers both @to and @from.
 */
void ssd16xx_backgrounds_copy(struct ssd16xx_backgrounds *grid, struct fb_info *info,
			      const struct drm_rect *to, const struct drm_rect *from)
{
	struct drm_rect target = cells_under(grid, to), source = cells_under(grid, from);
	int columns = min(drm_rect_width(&target), drm_rect_width(&source));
	int rows = min(drm_rect_height(&target), drm_rect_height(&source));
	int i;

	unmark(grid, info, &target);
	unmark(grid, info, &source);
	for (i = 0; i < rows && columns > 0; i++) {
		int y = target.y1 < source.y1 ? i : rows - 1 - i;

		memmove(cell_at(grid, target.x1, target.y1 + y),
			cell_at(grid, source.x1, source.y1 + y), columns * sizeof(*grid->cells));
	}
	grid->stale = true;
}

/* Call after drawing over @pixels. */
void ssd16xx_backgrounds_mark(struct ssd16xx_backgrounds *grid, struct fb_info *info,
			      const struct drm_rect *pixels)
{
	struct drm_rect cells = cells_under(grid, pixels);
	int top = max(cells.y1 - REACH, 0), bottom = min(cells.y2 + REACH, grid->rows), y;

	if (!grid->stale)
		return;

	for (y = top; y < bottom; y++)
		find_bars(grid, y);
	/* The line above a row is drawn in the cells of the previous row. */
	for (y = max(top - 1, 0); y < bottom; y++)
		mark_row(grid, info, y);
	grid->stale = false;
}
