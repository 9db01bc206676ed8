/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling the flat colours, the marks on them and the photographs in a picture apart. */
#ifndef EPDCTL_AREAS_H
#define EPDCTL_AREAS_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <stdbool.h>
#include <stdint.h>

/* The maps have a border this wide, so that looking at neighbours needs no check. */
#define AREAS_BORDER 10
#define MAX_FILLS 255

/* Fills from this luma up are white, and those below the next black. */
#define PAPER_LUMA 0xe8
#define NIGHT_LUMA 0x40

static inline bool is_paper_or_night(int luma)
{
	return luma >= PAPER_LUMA || luma < NIGHT_LUMA;
}

enum area {
	AREA_OUTSIDE,
	/* A background, a bar of a chart: anything broad and of one colour, or an even gradient */
	AREA_FILL,
	/* Text, lines and icons: anything thin that lies on a fill */
	AREA_MARK,
	/* A mark that runs between two fills, such as a frame */
	AREA_RIM,
	/* A photograph */
	AREA_TONE,
};

struct areas {
	int width;
	int height;
	int stride;
	/* The maps' entries for pixels lie from @start to before @end. */
	int start;
	int end;
	uint32_t *color;
	uint8_t *area;
	/* The colour of the fill at a pixel, or under it */
	uint32_t *ground;
	/* The fill that a pixel belongs to or lies on, from 1. All of one flat colour are one. */
	uint8_t *fill;
	struct fill {
		uint32_t color;
		int pixels;
		/* How much the luma varies in a gradient, whose @color is one from its middle */
		int range;
	} fills[MAX_FILLS + 1];
	int fill_count;
};

void areas_find(struct areas *areas, const GdkPixbuf *picture);
void areas_free(struct areas *areas);

#endif
