// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>

#include "cli.h"
#include "files.h"
#include "loan.h"
#include "pictures/pixels.h"
#include "snapshot.h"

#define SIZE_LIMIT (16 << 20)
#define READ_TRIES 10

static GString *read_once(const struct device *device, const char *which)
{
	g_autofree char *path = g_build_filename(device->controls, which, NULL);
	GString *file = read_file(path, SIZE_LIMIT);

	if (file || errno == ENODATA)
		return file;
	if (errno == ENOENT && file_exists(device->controls, "state"))
		die(EXIT_FAILURE, "%s: the running driver is too old to give its picture; reboot",
		    device->name);
	die(exit_code_for(errno), "%s: cannot read the picture: %s%s", device->name,
	    g_strerror(errno), errno == EACCES ? "; " JOIN_VIDEO_GROUP : "");
}

/*
 * sysfs gives a page per read(), so the shown picture can change part way: read until two copies
 * agree. The newest picture is read once. Its callers are DRM master, so only fbdev can draw, and
 * fbdev drawing is not atomic anyway.
 */
static GString *read_whole(const struct device *device, const char *which)
{
	GString *file = read_once(device, which);

	if (g_str_equal(which, SNAPSHOT_NEWEST))
		return file;
	for (int i = 1; file && i < READ_TRIES; i++) {
		g_autoptr(GString) before = file;

		file = read_once(device, which);
		if (file && g_string_equal(file, before))
			break;
	}
	return file;
}

static void free_file(G_GNUC_UNUSED guchar *pixels, void *file)
{
	g_string_free(file, TRUE);
}

/* Parses the PPM file here, since starting gdk-pixbuf's loader takes longer than a commit. */
GdkPixbuf *snapshot_take(const struct device *device, const char *which)
{
	GString *file = read_whole(device, which);
	unsigned int width, height;
	int header = 0;

	if (!file)
		return NULL;
	if (sscanf(file->str, "P6 %4u %4u 255%n", &width, &height, &header) != 2 || !header ||
	    !width || !height || file->len != header + 1 + (size_t)width * height * PIXEL_BYTES)
		die(EXIT_FAILURE, "%s: %s is not a whole PPM picture", device->name, which);
	return gdk_pixbuf_new_from_data((guchar *)file->str + header + 1, GDK_COLORSPACE_RGB, FALSE,
					8, width, height, width * PIXEL_BYTES, free_file, file);
}

bool snapshot_is_empty(const struct device *device, const char *which)
{
	g_autofree char *path = g_build_filename(device->controls, which, NULL);

	g_autoptr(GString) file = read_file(path, 0);

	return !file && errno == ENODATA;
}

const char *snapshot_why_empty(const struct device *device)
{
	return loan_has_ended(device->name) ?
	       "the screen was lent, and the driver cannot read back what it shows" :
	       "nothing has been drawn since the system started";
}
