// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"
#include "kept.h"

char *kept_path(const char *device)
{
	return system_path("/var/lib/ssd16xx-epd/kept/%s", device);
}

/* Without the fsync, a crash could bring the file back after the screen's picture has changed. */
static int remove_durably(const char *path)
{
	g_autofree char *folder = g_path_get_dirname(path);
	int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int error = fd < 0 || unlink(path) || fsync(fd) ? errno : 0;

	if (fd >= 0)
		close(fd);
	return error;
}

bool kept_discard(const char *device)
{
	g_autofree char *path = kept_path(device);
	bool on_overlay = is_on_overlay(path);
	int error;

	if (!file_exists(path, NULL))
		return true;
	error = remove_durably(path);
	if (!error && !on_overlay)
		return true;
	note("warning: the kept picture %s is not used, and cannot be removed: %s.\n"
	     KEPT_STALE_CURE, path, error ? g_strerror(error) : "it is on an overlay root");
	return false;
}
