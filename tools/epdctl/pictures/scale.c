// SPDX-License-Identifier: GPL-2.0-only
/*
 * Shrinking averages over the area that a pixel covers, and enlarging is bilinear. Sharper filters
 * leave ripples beside edges, and areas.c would then not recognise flat backgrounds.
 */
#include "pixels.h"
#include "scale.h"

#define WEIGHT_BITS 20
#define WHOLE (1 << WEIGHT_BITS)

/* The source pixels that make one pixel of the result. Their weights add up to WHOLE. */
struct span {
	int first;
	int count;
	const uint32_t *weights;
};

struct axis {
	struct span *spans;
	uint32_t *weights;
};

/* The span for pixel @at, when @from pixels shrink to @to */
static struct span area_span(gint64 at, gint64 from, gint64 to, uint32_t *weights)
{
	struct span span = { .first = at * from / to, .weights = weights };
	uint32_t given = 0;

	for (gint64 edge = (span.first + 1) * to - at * from; edge < from + to; edge += to) {
		uint32_t due = MIN(edge, from) * WHOLE / from;

		weights[span.count++] = due - given;
		given = due;
	}
	return span;
}

static struct span bilinear_span(gint64 at, gint64 from, gint64 to, uint32_t *weights)
{
	gint64 middle = CLAMP((2 * at + 1) * from - to, 0, 2 * to * (from - 1));

	weights[1] = middle % (2 * to) * WHOLE / (2 * to);
	weights[0] = WHOLE - weights[1];
	return (struct span){ middle / (2 * to), weights[1] ? 2 : 1, weights };
}

static struct axis plan_axis(const struct layout *layout, int from, int to, int start, int count)
{
	static const uint32_t whole = WHOLE;
	int most = from / to + 2;
	struct axis axis = { g_new(struct span, count), g_new(uint32_t, (size_t)count * most) };

	for (int i = 0; i < count; i++) {
		gint64 at = start + i;
		int nearest = (2 * at + 1) * (layout->cell ?: from) / (2 * (layout->dots ?: to));

		if (layout->sharp || from == to)
			axis.spans[i] = (struct span){ MIN(nearest, from - 1), 1, &whole };
		else if (from > to)
			axis.spans[i] = area_span(at, from, to, axis.weights + i * most);
		else
			axis.spans[i] = bilinear_span(at, from, to, axis.weights + i * most);
	}
	return axis;
}

static void scale_row(uint8_t *to, const uint8_t *row, const struct span *span, int count)
{
	for (; count--; span++) {
		const uint8_t *from = row + span->first * PIXEL_BYTES;
		uint32_t red = WHOLE / 2, green = WHOLE / 2, blue = WHOLE / 2;

		for (int i = 0; i < span->count; i++) {
			red += *from++ * span->weights[i];
			green += *from++ * span->weights[i];
			blue += *from++ * span->weights[i];
		}
		*to++ = red >> WEIGHT_BITS;
		*to++ = green >> WEIGHT_BITS;
		*to++ = blue >> WEIGHT_BITS;
	}
}

struct scaler {
	const struct source *source;
	struct axis across;
	int width;
	bool same_width;
	uint8_t *buffer;
	/* The last two scaled rows. No span starts further back than that. */
	uint8_t *rows[2];
	int last_row;
};

static const uint8_t *scaled_row(struct scaler *scaler, int y)
{
	const struct span *spans = scaler->across.spans;
	uint8_t *to = scaler->rows[y % 2];
	const uint8_t *from;

	if (y <= scaler->last_row)
		return to;
	scaler->last_row = y;
	from = source_row(scaler->source, y, scaler->buffer);
	if (scaler->same_width)
		memcpy(to, from + spans->first * PIXEL_BYTES, scaler->width * PIXEL_BYTES);
	else
		scale_row(to, from, spans, scaler->width);
	return to;
}

GdkPixbuf *scale_source(const struct source *source, const struct layout *layout)
{
	struct box box = layout->visible;
	int bytes = box.width * PIXEL_BYTES;
	GdkPixbuf *result = gdk_pixbuf_new(GDK_COLORSPACE_RGB, FALSE, 8, box.width, box.height);

	g_autofree uint8_t *memory = g_malloc(2 * bytes + source->width * PIXEL_BYTES);
	g_autofree uint32_t *sums = g_new(uint32_t, bytes);
	struct axis down = plan_axis(layout, source->height, layout->height, box.y, box.height);
	struct scaler scaler = {
		.source = source,
		.across = plan_axis(layout, source->width, layout->width, box.x, box.width),
		.width = box.width,
		.same_width = source->width == layout->width && layout->cell == layout->dots,
		.rows = { memory, memory + bytes },
		.buffer = memory + 2 * bytes,
		.last_row = -1,
	};

	for (int y = 0; y < box.height; y++) {
		struct span span = down.spans[y];
		uint8_t *to = pixel_row(result, y);

		if (span.count == 1) {
			memcpy(to, scaled_row(&scaler, span.first), bytes);
			continue;
		}
		memset(sums, 0, bytes * sizeof(*sums));
		for (int n = 0; n < span.count; n++) {
			const uint8_t *row = scaled_row(&scaler, span.first + n);
			uint32_t weight = span.weights[n];

			for (int i = 0; i < bytes; i++)
				sums[i] += row[i] * weight;
		}
		for (int i = 0; i < bytes; i++)
			to[i] = (sums[i] + WHOLE / 2) >> WEIGHT_BITS;
	}
	g_free(scaler.across.spans);
	g_free(scaler.across.weights);
	g_free(down.spans);
	g_free(down.weights);
	return result;
}
