// SPDX-License-Identifier: GPL-2.0-only
/*
 * The history is an array of struct call in a file in /dev/shm. Even a read-only container has that
 * directory, and a reboot, which restarts the monotonic clock, empties it.
 */
#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "history.h"
#include "pictures/pixels.h"

/*
 * Anybody can create a file in /dev/shm, so trust only one that belongs to this user or to the
 * card's group.
 */
static int open_shared(const struct device *device)
{
	g_autofree char *name = g_strconcat("/epdctl-", device->name, NULL);
	struct stat card, file;
	int fd;

	if (stat(device->node, &card))
		return -1;

	/* fs.protected_regular refuses O_CREAT for another user's file. */
	fd = shm_open(name, O_RDWR, 0);
	if (fd < 0 && errno == ENOENT) {
		fd = shm_open(name, O_RDWR | O_CREAT | O_EXCL, 0600);
		if (fd >= 0 && !fchown(fd, -1, card.st_gid))
			fchmod(fd, 0660);
	}
	if (fd < 0)
		return -1;
	if (!fstat(fd, &file) && S_ISREG(file.st_mode) && file.st_nlink == 1 &&
	    (file.st_gid == card.st_gid || file.st_uid == geteuid()))
		return fd;
	close(fd);
	return -1;
}

void history_open(struct history *history, const struct device *device, struct area screen)
{
	gint64 now = g_get_monotonic_time();
	ssize_t size;

	history->count = 0;
	history->fd = open_shared(device);
	size = read(history->fd, history->calls, sizeof(history->calls));

	for (int i = 0; i < size / (ssize_t)sizeof(struct call); i++) {
		struct call call = history->calls[i];

		if (call.asked_at <= now && area_covers(screen, call.area) &&
		    call.area.left < call.area.right)
			history->calls[history->count++] = call;
	}
}

void history_close(struct history *history)
{
	if (history->fd >= 0)
		close(history->fd);
}

static bool hides(const struct call *upper, const struct call *lower)
{
	return upper->asked_at > lower->asked_at && area_covers(upper->area, lower->area);
}

GdkPixbuf *history_cut(const struct history *history, const struct drawing *drawing,
		       struct area area)
{
	g_autoptr(GdkPixbuf) part = gdk_pixbuf_new_subpixbuf(drawing->picture,
		area.left - drawing->x, area.top - drawing->y, area_width(area), area_height(area));
	g_autoptr(GdkPixbuf) holed = NULL;

	for (int i = 0; i < history->count; i++) {
		const struct call *later = &history->calls[i];
		struct area hole = area_overlap(area, later->area);

		if (later->asked_at <= drawing->asked_at || area_is_empty(hole))
			continue;
		if (area_covers(hole, area))
			return NULL;
		holed = holed ?: gdk_pixbuf_add_alpha(part, FALSE, 0, 0, 0);
		for (int y = hole.top; y < hole.bottom; y++)
			memset(pixel_row(holed, y - area.top) + (hole.left - area.left) * RGBA_BYTES,
			       0, area_width(hole) * RGBA_BYTES);
	}
	return g_object_ref(holed ?: part);
}

bool history_has_other_box(const struct history *history, struct area area, struct area screen,
			   gint64 since)
{
	for (int i = 0; i < history->count; i++) {
		const struct call *call = &history->calls[i];

		if (call->asked_at >= since && !area_covers(call->area, screen) &&
		    !area_covers(area, call->area))
			return true;
	}
	return false;
}

static void add_call(struct history *history, struct call call)
{
	int kept = 0;

	for (int i = history->count == HISTORY_CALLS; i < history->count; i++)
		if (!hides(&call, &history->calls[i]))
			history->calls[kept++] = history->calls[i];
	history->calls[kept] = call;
	history->count = kept + 1;
}

void history_add(struct history *history, const struct drawing *drawing, struct area area)
{
	ssize_t size;

	if (!drawing->parts)
		add_call(history, (struct call){ drawing->asked_at, area });
	for (int i = 0; i < drawing->part_count; i++)
		add_call(history, (struct call){ drawing->asked_at, drawing->parts[i].area });

	size = history->count * sizeof(struct call);
	if (history->fd >= 0 &&
	    (pwrite(history->fd, history->calls, size, 0) < 0 || ftruncate(history->fd, size)))
		note("cannot record the order of calls in /dev/shm: %s", g_strerror(errno));
}
