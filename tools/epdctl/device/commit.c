// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>

#include "cli.h"
#include "commit.h"
#include "history.h"
#include "kms.h"
#include "owner.h"
#include "pictures/pixels.h"
#include "settle.h"
#include "snapshot.h"

/* @area is in the pixels of @to, in which the corner of @from is at @x, @y. */
static void paste(GdkPixbuf *to, struct area area, const GdkPixbuf *from, int x, int y)
{
	for (int row = area.top; row < area.bottom; row++)
		memcpy(pixel_row(to, row) + area.left * PIXEL_BYTES,
		       pixel_row(from, row - y) + (area.left - x) * PIXEL_BYTES,
		       (area.right - area.left) * PIXEL_BYTES);
}

static bool has_gray(const GdkPixbuf *picture)
{
	int width = gdk_pixbuf_get_width(picture), height = gdk_pixbuf_get_height(picture);

	for (int y = 0; y < height; y++) {
		const uint8_t *pixel = pixel_row(picture, y);

		for (int x = 0; x < width; x++, pixel += PIXEL_BYTES)
			if (*pixel != 0 && *pixel != 0xff)
				return true;
	}
	return false;
}

/* The newest picture with @picture in @call's area, but not where later calls have drawn. */
static GdkPixbuf *merge(const struct device *device, const struct history *history,
			const struct call *call, const GdkPixbuf *picture, int x, int y)
{
	g_autoptr(GdkPixbuf) newest = snapshot_take(device, SNAPSHOT_NEWEST);
	GdkPixbuf *merged;

	if (!newest) {
		note("nothing has been drawn since the system started, so the rest will be white");
		newest = white_picture(history->screen.right, history->screen.bottom);
	}
	merged = gdk_pixbuf_copy(newest);
	paste(merged, call->area, picture, x, y);
	for (int i = 0; i < history->count; i++)
		if (history->calls[i].asked_at > call->asked_at)
			paste(merged, history->calls[i].area, newest, 0, 0);
	return merged;
}

static struct area place(const GdkPixbuf *picture, int x, int y, struct area screen)
{
	struct area area = {
		.left = MAX(x, 0),
		.top = MAX(y, 0),
		.right = MIN((gint64)x + gdk_pixbuf_get_width(picture), screen.right),
		.bottom = MIN((gint64)y + gdk_pixbuf_get_height(picture), screen.bottom),
	};

	if (area.left >= area.right || area.top >= area.bottom)
		die(EXIT_USAGE, "a picture at %d,%d is outside the screen, which is %dx%d", x, y,
		    screen.right, screen.bottom);
	return area;
}

gint64 commit_picture(const struct device *device, const GdkPixbuf *picture, int x, int y,
		      const char *refresh, bool paced, gint64 asked_at)
{
	g_autoptr(GdkPixbuf) merged = NULL;
	struct call call = { .asked_at = asked_at };
	struct history history;
	struct area screen;
	struct kms kms;
	gint64 frame;

	/* One program at a time has the card, so it is the lock for the history and the merge. */
	kms_open(&kms, device);
	if (device_reads(device, "console_active", "1"))
		die(EXIT_IN_USE, "the text console is on %s and would draw over the picture.\n%s",
		    device->name, CONSOLE_CURE);

	screen = (struct area){ .right = kms.mode.hdisplay, .bottom = kms.mode.vdisplay };
	call.area = place(picture, x, y, screen);
	history_open(&history, device, screen);

	if (history_hides(&history, &call)) {
		note("a later call has drawn meanwhile, and its picture stays");
	} else {
		bool whole = !x && !y && area_covers(call.area, screen);

		if (!whole || history_has_later(&history, &call))
			merged = merge(device, &history, &call, picture, x, y);
		/* Any other refresh would make black or white of the greys that stay. */
		if (merged && !g_str_equal(refresh, "gray") && has_gray(merged)) {
			note("the picture has greys, so all of the screen flashes");
			paced |= has_word("auto partial", refresh);
			refresh = "gray";
		}
		kms_show(&kms, merged ?: picture, refresh, paced);
		history_add(&history, &call);
	}
	frame = newest_frame(device);
	history_close(&history);
	kms_close(&kms);

	return frame;
}

int commit_refresh(const struct device *device, const char *mode)
{
	g_autofree char *modes = device_read(device, "refresh_modes");
	int error = device_try_write(device, "refresh", mode);
	struct kms kms;

	if (error != EROFS)
		return error;

	if (!has_word(modes, mode))
		error = EOPNOTSUPP;
	else
		error = snapshot_is_empty(device, SNAPSHOT_NEWEST) ? ENODATA : 0;
	if (!error) {
		kms_open(&kms, device);
		kms_show(&kms, NULL, mode, false);
		kms_close(&kms);
	}
	return error;
}
