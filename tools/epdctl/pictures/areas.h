/* SPDX-License-Identifier: GPL-2.0-only */
/* Sorts the pixels of a picture into flat colours, the marks on them and photographs. */
#ifndef EPDCTL_AREAS_H
#define EPDCTL_AREAS_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>
#include <stdint.h>

/* The maps have a border this wide, so that looking at neighbours needs no check. */
#define AREAS_BORDER 10
#define MAX_FILLS 255

/* A fill whose luma is at least WHITE_LUMA is drawn white, and one below BLACK_LUMA black. */
#define WHITE_LUMA 0xe8
#define BLACK_LUMA 0x40

static inline bool is_near_white_or_black(int luma)
{
	return luma >= WHITE_LUMA || luma < BLACK_LUMA;
}

enum area {
	AREA_OUTSIDE,
	/* A background, a bar of a chart: anything broad and of one colour, or an even gradient */
	AREA_FILL,
	/* Text, lines and icons: anything thin that lies on a fill */
	AREA_MARK,
	/* A mark that runs between two fills, such as a frame */
	AREA_EDGE,
	/* A photograph */
	AREA_PHOTO,
};

struct areas {
	int width;
	int height;
	int stride;
	/* Each map below has an entry for each pixel, at an index from @start to before @end. */
	int start;
	int end;
	uint32_t *color;
	/* An enum area */
	uint8_t *area;
	/* The colour of the fill that the pixel belongs to or lies on */
	uint32_t *fill_color;
	/* That fill's index in @fills, or 0. Separate areas of one flat colour share an index. */
	uint8_t *fill;
	struct fill {
		uint32_t color;
		int pixels;
		/* 0 for a flat colour; for a gradient, how much its luma varies */
		int range;
	} fills[MAX_FILLS + 1];
	int fill_count;
};

void areas_find(struct areas *areas, const GdkPixbuf *picture);
void areas_free(struct areas *areas);

#endif
