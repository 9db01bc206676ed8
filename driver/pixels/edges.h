/* SPDX-License-Identifier: GPL-2.0-only */
/* dither=auto: choosing each pixel's ink from the pixels around it. Pure functions. */
#ifndef SSD16XX_EDGES_H
#define SSD16XX_EDGES_H

#include "source.h"

/*
 * A pixel's ink depends on the pixels up to SSD16XX_EDGE_REACH away, which form a square
 * with a side of SSD16XX_EDGE_SIDE.
 */
#define SSD16XX_EDGE_REACH		2
#define SSD16XX_EDGE_SIDE		(2 * SSD16XX_EDGE_REACH + 1)
/*
 * Pictures are converted in vertical strips, at most this many bytes of a plane wide. One
 * more group of 8 pixels holds the neighbours to the left and right of the strip.
 */
#define SSD16XX_EDGE_STRIP_BYTES	25
#define SSD16XX_EDGE_GROUPS		(SSD16XX_EDGE_STRIP_BYTES + 1)
#define SSD16XX_EDGE_PIXELS		(8 * SSD16XX_EDGE_GROUPS)

/**
 * struct ssd16xx_edge_row - what is known of one row of a strip
 * @luma: for each pixel, from 0 to 127
 * @flags: for each pixel; see edges.c
 * @level: a bit for each group of 8 pixels, set if every pixel in it equals the one to its left
 * @changed: a bit for each output byte of the strip, set if this row differs from the previous
 *	row in a column that the byte depends on
 */
struct ssd16xx_edge_row {
	u8 luma[SSD16XX_EDGE_PIXELS];
	u8 flags[SSD16XX_EDGE_PIXELS];
	u32 level;
	u32 changed;
};

/**
 * struct ssd16xx_edge_columns - the pixels above and below each pixel of a row
 * @near: the least and the greatest luma, up to one pixel away
 * @far: the same up to two pixels away
 * @pairs: the sum of the EQUALS_LEFT and EQUALS_ABOVE flags, up to two pixels away
 */
struct ssd16xx_edge_columns {
	u8 near[2][SSD16XX_EDGE_PIXELS];
	u8 far[2][SSD16XX_EDGE_PIXELS];
	u8 pairs[SSD16XX_EDGE_PIXELS];
};

/**
 * struct ssd16xx_edges - the conversion of one strip; private to edges.c
 * @frame: gives the size and the inks
 * @source: the picture
 * @bounds: the area of the frame for which @source has pixels
 * @left: the frame's column of the first pixel in @pixels
 * @bytes: the width of the strip
 * @rows_read: how many rows have gone into @rows; 0 while the strip has had pure inks only
 * @pixels: the last two of those rows
 * @rows: a ring of the rows within reach
 * @columns: a summary of those rows
 * @looked_far: a bit for each byte of the last output row that depended on pixels two away
 * @white: the last output row for plane 0, in versions for even and for odd rows, which differ
 *	in where their dots are
 * @color: the last output row for plane 1
 */
struct ssd16xx_edges {
	const struct ssd16xx_frame *frame;
	const struct ssd16xx_source *source;
	struct drm_rect bounds;
	int left;
	unsigned int bytes;
	unsigned int rows_read;
	__le32 pixels[2][SSD16XX_EDGE_PIXELS] __aligned(8);
	struct ssd16xx_edge_row rows[SSD16XX_EDGE_SIDE];
	struct ssd16xx_edge_columns columns;
	u32 looked_far;
	u8 white[2][SSD16XX_EDGE_STRIP_BYTES];
	u8 color[SSD16XX_EDGE_STRIP_BYTES];
};

void ssd16xx_edges_begin(struct ssd16xx_edges *edges, const struct ssd16xx_frame *frame,
			 const struct ssd16xx_source *source, const struct drm_rect *bounds, int x,
			 unsigned int bytes);
void ssd16xx_edges_pack(struct ssd16xx_edges *edges, u8 *const planes[2], int y);

#endif
