// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <sys/mman.h>

#include "batch.h"
#include "cli.h"
#include "device/history.h"
#include "handout.h"
#include "pictures/pixels.h"

/* The batches that this process runs in, innermost first, as "KEY=ADDRESS KEY=ADDRESS" */
#define BATCHES_VARIABLE "EPDCTL_BATCH"

/* From the weakest to the strongest. A batch uses the strongest refresh that a call asks for. */
static const char *const refreshes[] = { NULL, "partial", "auto", "fast", "full", "gray" };

/* What a batch has collected. It is shared memory, which one process at a time may use. */
struct sheet {
	/*
	 * Indexes into refreshes[]: the refresh that the user named for the whole batch, and the
	 * strongest refresh that a call in the batch asked for
	 */
	uint8_t named;
	uint8_t strongest;
	/* The user named the strongest refresh explicitly, so it skips the rate limit. */
	bool unpaced;
	/* The smallest rectangle around all that was drawn */
	struct area drawn;
	struct history history;
	/* RGBA, of the screen's size, and transparent where nothing was drawn */
	uint8_t pixels[];
};

struct batch {
	struct screen *screen;
	struct canvas canvas;
	struct handout *handout;
};

struct batch_screen {
	struct screen screen;
	struct screen *behind;
	char address[];
};

static size_t sheet_size(const struct canvas *canvas)
{
	return sizeof(struct sheet) + (size_t)canvas->width * canvas->height * RGBA_BYTES;
}

static GdkPixbuf *picture_on(struct sheet *sheet, const struct canvas *canvas, struct area area)
{
	int stride = canvas->width * RGBA_BYTES;

	return gdk_pixbuf_new_from_data(sheet->pixels + area.top * stride + area.left * RGBA_BYTES,
					GDK_COLORSPACE_RGB, TRUE, 8, area_width(area),
					area_height(area), stride, NULL, NULL);
}

static uint8_t strength(const char *refresh)
{
	uint8_t index = G_N_ELEMENTS(refreshes) - 1;

	while (index && g_strcmp0(refreshes[index], refresh))
		index--;
	return index;
}

static void ask_for_refresh(struct sheet *sheet, const char *refresh, bool paced)
{
	/* A plain `epdctl clear` asks for a full refresh, but should not make a batch flash. */
	uint8_t asked = strength(paced && has_word("full fast", refresh) ? "auto" : refresh);

	if (asked > sheet->strongest) {
		sheet->strongest = asked;
		sheet->unpaced = false;
	}
	sheet->unpaced |= asked == sheet->strongest && !paced;
}

static struct screen *behind(struct screen *screen)
{
	return ((struct batch_screen *)screen)->behind;
}

/* Waits for exclusive access to the batch's sheet. Also stores the screen's size in @canvas. */
static struct turn take_sheet(struct screen *screen, struct canvas *canvas)
{
	*canvas = screen_describe(behind(screen), "auto");
	return turn_take(((struct batch_screen *)screen)->address, sheet_size(canvas));
}

static struct canvas describe(struct screen *screen, const char *refresh)
{
	struct canvas canvas;
	struct turn turn = take_sheet(screen, &canvas);
	const char *named = refreshes[((struct sheet *)turn.memory)->named];

	turn_end(&turn);
	return screen_describe(behind(screen), named ?: refresh);
}

static struct area area_around(struct area one, struct area other)
{
	if (area_is_empty(one))
		return other;
	return (struct area){ MIN(one.left, other.left), MIN(one.top, other.top),
			      MAX(one.right, other.right), MAX(one.bottom, other.bottom) };
}

static gint64 draw(struct screen *screen, const struct drawing *drawing)
{
	struct canvas canvas;
	struct turn turn = take_sheet(screen, &canvas);
	struct sheet *sheet = turn.memory;
	struct area all = { .right = canvas.width, .bottom = canvas.height };
	struct area area = drawing_area(drawing, all);

	g_autoptr(GdkPixbuf) visible = history_cut(&sheet->history, drawing, area);
	g_autoptr(GdkPixbuf) picture = picture_on(sheet, &canvas, all);

	if (visible) {
		paste_picture(picture, visible, area.left, area.top);
		history_add(&sheet->history, drawing, area);
		sheet->drawn = area_around(sheet->drawn, area);
		ask_for_refresh(sheet, drawing->refresh, drawing->paced);
	}
	turn_end(&turn);
	return FRAME_NEWEST;
}

/* What the screen would show if the batch ended now */
static GdkPixbuf *snapshot(struct screen *screen, enum moment moment)
{
	GdkPixbuf *picture = screen_snapshot(behind(screen), moment);
	struct canvas canvas;
	struct turn turn = take_sheet(screen, &canvas);
	struct sheet *sheet = turn.memory;

	if (!area_is_empty(sheet->drawn)) {
		g_autoptr(GdkPixbuf) drawn = picture_on(sheet, &canvas, sheet->drawn);

		picture = picture ?: white_picture(canvas.width, canvas.height);
		paste_picture(picture, drawn, sheet->drawn.left, sheet->drawn.top);
	}
	turn_end(&turn);
	return picture;
}

static void refresh(struct screen *screen, const char *mode)
{
	struct canvas canvas;
	struct turn turn;

	if (screen->device)
		screen_require_refresh(screen, mode);
	turn = take_sheet(screen, &canvas);
	ask_for_refresh(turn.memory, mode, false);
	turn_end(&turn);
}

static char *get(struct screen *screen, const char *name)
{
	return screen_get(behind(screen), name);
}

static void set(struct screen *screen, const struct control *control, const char *value)
{
	screen_set(behind(screen), control, value);
}

struct screen *batch_screen(struct screen *screen, const char *address)
{
	static const struct screen_ops ops = {
		.describe = describe,
		.draw = draw,
		.snapshot = snapshot,
		.refresh = refresh,
		.get = get,
		.set = set,
	};
	size_t address_size = strlen(address) + 1;
	struct batch_screen *batch = g_malloc(sizeof(*batch) + address_size);

	batch->screen = (struct screen){ &ops, screen->key, screen->device };
	batch->behind = screen;
	memcpy(batch->address, address, address_size);
	return &batch->screen;
}

struct batch *batch_begin(struct screen *screen, const char *refresh)
{
	struct batch *batch = g_new(struct batch, 1);
	struct sheet *sheet;
	struct turn turn;

	if (refresh)
		screen_require_refresh(screen, refresh);
	batch->screen = screen;
	batch->canvas = screen_describe(screen, "auto");
	batch->handout = handout_begin(sheet_size(&batch->canvas));

	turn = turn_take(batch_address(batch), sheet_size(&batch->canvas));
	sheet = turn.memory;
	sheet->named = g_strcmp0(refresh, "auto") ? strength(refresh) : 0;
	sheet->history.fd = -1;
	turn_end(&turn);
	return batch;
}

const char *batch_address(const struct batch *batch)
{
	return handout_address(batch->handout);
}

bool batch_commit(struct batch *batch, gint64 *frame)
{
	struct sheet *sheet = handout_end(batch->handout);
	bool asked = sheet->strongest;
	/* The batch counts as one call made now, so it covers what others drew while it ran. */
	struct drawing drawing = {
		.x = sheet->drawn.left,
		.y = sheet->drawn.top,
		.refresh = refreshes[sheet->named ?: sheet->strongest],
		.paced = !sheet->named && !sheet->unpaced,
		.asked_at = g_get_monotonic_time(),
		.parts = sheet->history.calls,
		.part_count = sheet->history.count,
	};

	*frame = FRAME_NEWEST;
	if (!area_is_empty(sheet->drawn)) {
		drawing.picture = picture_on(sheet, &batch->canvas, sheet->drawn);
		*frame = screen_draw(batch->screen, &drawing);
		g_object_unref(drawing.picture);
	} else if (asked) {
		screen_refresh(batch->screen, refreshes[sheet->strongest]);
	}
	munmap(sheet, sheet_size(&batch->canvas));
	g_free(batch);
	return asked;
}

void batch_export(const struct batch *batch)
{
	g_autofree char *entry = g_strconcat(batch->screen->key, "=", batch_address(batch), NULL);
	g_autofree char *entries = g_strjoin(" ", entry, getenv(BATCHES_VARIABLE), NULL);

	setenv(BATCHES_VARIABLE, entries, 1);
}

struct screen *batch_inherited(struct screen *screen)
{
	g_auto(GStrv) entries = g_strsplit(getenv(BATCHES_VARIABLE) ?: "", " ", -1);
	g_autofree char *prefix = g_strconcat(screen->key, "=", NULL);

	for (int i = g_strv_length(entries) - 1; i >= 0; i--)
		if (g_str_has_prefix(entries[i], prefix))
			screen = batch_screen(screen, entries[i] + strlen(prefix));
	return screen;
}

const char *batch_inherited_key(void)
{
	const char *entries = getenv(BATCHES_VARIABLE);

	return entries && *entries ? g_strndup(entries, strcspn(entries, "=")) : NULL;
}
