// SPDX-License-Identifier: GPL-2.0-only
/*
 * keep: save the driver's copy of the picture at shutdown, and load it at the next boot. The file
 * is the contents of the sysfs file kept_picture, followed by their SHA-256. It exists only from a
 * clean shutdown to the next boot, so a crash leaves no stale picture behind.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "device/device.h"
#include "device/loan.h"
#include "files.h"
#include "settings/kept.h"

#define KEPT_LIMIT (1 << 20)
#define SUM_BYTES 32

static void checksum(const char *data, size_t length, guint8 sum[SUM_BYTES])
{
	g_autoptr(GChecksum) state = g_checksum_new(G_CHECKSUM_SHA256);
	gsize size = SUM_BYTES;

	g_checksum_update(state, (const guchar *)data, length);
	g_checksum_get_digest(state, sum, &size);
}

static int store(const char *control, const char *path)
{
	g_autoptr(GString) kept = read_file(control, KEPT_LIMIT);
	int error = errno;
	guint8 sum[SUM_BYTES];

	if (!kept && error == ENODATA)
		return EXIT_SUCCESS;
	if (!kept) {
		note("cannot read %s: %s", control, g_strerror(error));
		return exit_code_for(error);
	}
	checksum(kept->str, kept->len, sum);
	g_string_append_len(kept, (char *)sum, sizeof(sum));
	return try_replace_file(path, kept->str, kept->len);
}

static int save(const struct device *device, const char *control, const char *path)
{
	g_autofree char *folder = g_path_get_dirname(path);
	int code;

	/* The previous file is still there if the disk was read-only at boot. */
	kept_discard(device->name);

	/* With clear_on_shutdown, the driver changes the picture after this has run. */
	if (!device_reads(device, "keep_picture", "1") ||
	    device_reads(device, "clear_on_shutdown", "1"))
		return EXIT_SUCCESS;

	/* The picture may be private. */
	if (g_mkdir_with_parents(folder, 0700) || access(folder, W_OK))
		die(exit_code_for(errno), "cannot write to %s: %s", folder, g_strerror(errno));

	device_write(device, "freeze", "1");
	code = store(control, path);
	if (code)
		device_write(device, "freeze", "0");
	return code;
}

/* Writes the kept picture to the driver. Returns why it could not be used, or NULL. */
static const char *write_to_driver(const GString *kept, const char *control)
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

/* Succeeds even if the file cannot be removed, so that systemd still runs `keep save` later. */
static int load(const struct device *device, const char *control, const char *path)
{
	g_autoptr(GString) kept = read_file(path, KEPT_LIMIT);
	bool exists = kept || errno != ENOENT;
	const char *why = NULL;

	if (exists && kept_discard(device->name) && device_reads(device, "keep_picture", "1"))
		why = write_to_driver(kept, control);
	if (why)
		note("%s: the kept picture is not used: %s", device->name, why);
	device_write(device, "freeze", "0");
	return EXIT_SUCCESS;
}

static int save_or_load(char **arguments)
{
	bool loading = choose("the action", arguments[0], "save load");
	g_autofree char *control = NULL, *path = NULL;
	const struct device *device;

	/* For a lent panel, `lend` has removed the file, and the driver has no picture to save. */
	if (device_wanted() && loan_exists(device_wanted()))
		return EXIT_SUCCESS;

	device = device_get_at_once();
	control = g_build_filename(device->controls, "kept_picture", NULL);
	path = kept_path(device->name);
	if (access(control, W_OK) && errno == EACCES)
		die(EXIT_DENIED, "keep needs root: run 'sudo epdctl keep %s'", arguments[0]);
	return (loading ? load : save)(device, control, path);
}

const struct command keep_command = {
	.name = "keep",
	.arguments = "save|load",
	.summary = "Keep the picture over a power-off (systemd runs this)",
	.min_arguments = 1,
	.max_arguments = 1,
	.options = { device_options },
	.run = save_or_load,
};
