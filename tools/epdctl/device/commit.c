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

/*
 * Two boxes within this time count as drawn one after the other. It is longer than a colour
 * refresh, which a script may have waited for between them.
 */
#define SOON_AFTER_US (60 * G_USEC_PER_SEC)
#define GRAYS_FLASH "the picture has greys, so all of the screen flashes"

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

static void note_white_surroundings(const struct device *device)
{
	note("%s, so the rest will be white", snapshot_why_empty(device));
}

static void show_box(const struct kms *kms, const struct device *device, const struct drawing *box)
{
	if (!newest_frame(device))
		note_white_surroundings(device);
	kms_show(kms, box);
	if (!g_str_equal(box->refresh, "gray") && device_reads(device, "hint", "gray"))
		note(GRAYS_FLASH);
}

/*
 * Pastes the box into the newest picture and shows all of that. After an upgrade, the old driver
 * runs until the reboot, and may accept only whole pictures.
 */
static void show_merged(const struct kms *kms, const struct device *device,
			const struct drawing *box)
{
	g_autoptr(GdkPixbuf) picture = snapshot_take(device, SNAPSHOT_NEWEST);
	struct drawing whole = { .refresh = box->refresh, .paced = box->paced };

	if (!picture) {
		note_white_surroundings(device);
		picture = white_picture(kms->mode.hdisplay, kms->mode.vdisplay);
	}
	paste_picture(picture, box->picture, box->x, box->y);
	whole.picture = picture;
	/* Any refresh but gray would turn the picture's remaining greys black or white. */
	if (!g_str_equal(box->refresh, "gray") && has_gray(picture)) {
		note(GRAYS_FLASH);
		whole.paced |= has_word("auto partial", box->refresh);
		whole.refresh = "gray";
	}
	kms_show(kms, &whole);
}

gint64 commit_drawing(const struct device *device, const struct drawing *drawing,
		      bool *follows_box)
{
	struct drawing visible = *drawing;
	struct area screen, area;
	struct history history;
	struct kms kms;
	gint64 frame;

	/* Only one program at a time is DRM master, so this also locks the history. */
	kms_open(&kms, device);
	if (device_reads(device, "console_active", "1"))
		die(EXIT_IN_USE, "the text console is on %s and would draw over the picture.\n%s",
		    device->name, CONSOLE_CURE);

	screen = (struct area){ .right = kms.mode.hdisplay, .bottom = kms.mode.vdisplay };
	area = drawing_area(drawing, screen);
	history_open(&history, device, screen);
	*follows_box = !drawing->parts && !area_covers(area, screen) &&
		       history_has_other_box(&history, area, screen,
					     drawing->asked_at - SOON_AFTER_US);

	visible.picture = history_cut(&history, drawing, area);
	visible.x = area.left;
	visible.y = area.top;
	if (visible.picture) {
		if (!kms_is_box(&kms, &visible))
			kms_show(&kms, &visible);
		else if (kms_takes_boxes(&kms))
			show_box(&kms, device, &visible);
		else
			show_merged(&kms, device, &visible);
		history_add(&history, drawing, area);
		g_object_unref(visible.picture);
	} else {
		note("a later call has drawn meanwhile, and its picture stays");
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
		kms_show(&kms, &(struct drawing){ .refresh = mode });
		kms_close(&kms);
	}
	return error;
}
