// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <syslog.h>
#include <unistd.h>

#include "device/device.h"
#include "files.h"
#include "kernel-log.h"

#define RECORD_BYTES 8192

/*
 * Match only by prefix: other lines that mention the driver, such as the kernel command line, may
 * hold private data.
 */
static bool is_from_driver(const char *message)
{
	return g_str_has_prefix(message, DRIVER_NAME " spi") ||
	       g_str_has_prefix(message, MODULE_NAME ": ") ||
	       g_str_has_prefix(message, "[drm] Initialized ssd16xx");
}

static void add_if_from_driver(GPtrArray *lines, const char *record)
{
	const char *message = strchr(record, ';');
	unsigned long long microseconds;
	unsigned int priority;

	if (message && sscanf(record, "%u,%*u,%llu", &priority, &microseconds) == 2 &&
	    LOG_FAC(priority) == LOG_KERN && is_from_driver(message + 1))
		g_ptr_array_add(lines, g_strdup_printf("[%10.3f] %s", microseconds / 1e6,
						       message + 1));
}

char **kernel_log_read(void)
{
	g_autofree char *path = system_path("/dev/kmsg");
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	char block[RECORD_BYTES];
	GPtrArray *lines;
	ssize_t length;

	if (fd < 0)
		return NULL;
	lines = g_ptr_array_new();
	/* EPIPE only says that old records were overwritten. */
	while ((length = read(fd, block, sizeof(block) - 1)) > 0 || (length && errno == EPIPE)) {
		char *rest = block;

		block[MAX(length, 0)] = '\0';
		while (rest)
			add_if_from_driver(lines, strsep(&rest, "\n"));
	}
	close(fd);
	g_ptr_array_add(lines, NULL);
	return (char **)g_ptr_array_free(lines, FALSE);
}
