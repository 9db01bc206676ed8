// SPDX-License-Identifier: GPL-2.0-only
/*
 * keep: carry what the driver knows of the picture over a power-off. The file is the driver's
 * kept_picture followed by its SHA-256. It exists only from a clean shutdown to the next boot, so
 * after a crash there is none to trust.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "device/device.h"
#include "files.h"

#define KEPT_LIMIT (1 << 20)
#define SUM_BYTES 32

static void checksum(const char *data, size_t length, guint8 sum[SUM_BYTES])
{
	g_autoptr(GChecksum) state = g_checksum_new(G_CHECKSUM_SHA256);
	gsize size = SUM_BYTES;

	g_checksum_update(state, (const guchar *)data, length);
	g_checksum_get_digest(state, sum, &size);
}

static void save(const struct device *device, const char *control, const char *path)
{
	g_autofree char *folder = g_path_get_dirname(path);

	g_autoptr(GString) kept = NULL;
	guint8 sum[SUM_BYTES];

	/* The driver clears the screen later than this can know of. */
	if (!device_reads(device, "keep_picture", "1") ||
	    device_reads(device, "clear_on_shutdown", "1"))
		return;

	/* The picture is for group video's eyes only. */
	if (g_mkdir_with_parents(folder, 0700) || access(folder, W_OK))
		die(exit_code_for(errno), "cannot write to %s: %s", folder, g_strerror(errno));

	device_write(device, "freeze", "1");
	kept = read_file(control, KEPT_LIMIT);
	if (!kept && errno == ENODATA)
		return;
	if (!kept)
		die(exit_code_for(errno), "cannot read %s: %s", control, g_strerror(errno));

	checksum(kept->str, kept->len, sum);
	g_string_append_len(kept, (char *)sum, sizeof(sum));
	replace_file(path, kept->str, kept->len);
}

/* For good, or a crash could bring it back when the screen has moved on. */
static void remove_file(const char *path)
{
	g_autofree char *folder = g_path_get_dirname(path);
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

	if (unlink(path) || fsync(fd))
		die(exit_code_for(errno), "cannot remove %s: %s", path, g_strerror(errno));
	close(fd);
}

/* Returns why the picture is of no use, or NULL. */
static const char *hand_over(const GString *kept, const char *control)
{
	guint8 sum[SUM_BYTES];
	size_t length, done = 0;
	ssize_t written = 0;
	int fd, error;

	if (!kept || kept->len <= SUM_BYTES)
		return "it is damaged";
	length = kept->len - SUM_BYTES;
	checksum(kept->str, length, sum);
	if (memcmp(sum, kept->str + length, SUM_BYTES))
		return "it is damaged";

	fd = open(control, O_WRONLY | O_CLOEXEC);
	if (fd < 0)
		return g_strerror(errno);
	while (done < length && (written = write(fd, kept->str + done, length - done)) > 0)
		done += written;
	error = errno;
	close(fd);

	if (done == length)
		return NULL;
	return error == EBUSY ? "a picture has been drawn since the driver was loaded" :
				"it is another panel's, or from a later version";
}

static void load(const struct device *device, const char *control, const char *path)
{
	g_autoptr(GString) kept = read_file(path, KEPT_LIMIT);
	const char *why = NULL;

	if (kept || errno != ENOENT) {
		bool undying = is_on_overlay(path);

		remove_file(path);
		if (device_reads(device, "keep_picture", "1"))
			why = undying ? "it is on an overlay root" : hand_over(kept, control);
	}
	if (why)
		note("%s: the kept picture is not used: %s", device->name, why);
	device_write(device, "freeze", "0");
}

static int keep(char **arguments)
{
	bool loading = choose("the action", arguments[0], "save load");
	const struct device *device = device_get_at_once();

	g_autofree char *control = g_build_filename(device->controls, "kept_picture", NULL);
	g_autofree char *path = system_path("/var/lib/ssd16xx-epd/kept/%s", device->name);

	(loading ? load : save)(device, control, path);
	return EXIT_SUCCESS;
}

const struct command keep_command = {
	.name = "keep",
	.arguments = "save|load",
	.summary = "Keep the picture over a power-off (systemd runs this)",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { device_options },
	.run = keep,
};
