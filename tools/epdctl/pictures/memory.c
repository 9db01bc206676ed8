// SPDX-License-Identifier: GPL-2.0-only
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "cli.h"
#include "files.h"
#include "memory.h"

#define KIB 1024
#define MIB (KIB * KIB)
#define BYTES_PER_SCREEN_PIXEL 24
#define SPARE_BYTES (4 * MIB)
#define THREAD_STACK_BYTES (512 * KIB)

/* The number that follows @key in @text, or @otherwise if there is none */
static guint64 number_after(const char *text, const char *key, guint64 otherwise)
{
	const char *at = text ? strstr(text, key) : NULL;
	char *end;
	guint64 number;

	if (!at)
		return otherwise;
	at += strlen(key);
	number = g_ascii_strtoull(at, &end, 10);
	return end > at ? number : otherwise;
}

static guint64 room(guint64 limit, guint64 used)
{
	return limit - MIN(limit, used);
}

static guint64 free_in_cgroup(const char *directory)
{
	g_autofree char *limit = read_text(directory, "memory.max");
	g_autofree char *current = NULL;
	g_autofree char *stat = NULL;
	guint64 cache;

	if (!limit || !g_ascii_isdigit(*limit))
		return G_MAXUINT64;
	current = read_text(directory, "memory.current");
	stat = read_text(directory, "memory.stat");
	cache = number_after(stat, "\nactive_file ", 0) + number_after(stat, "\ninactive_file ", 0);
	return room(number_after(limit, "", 0), room(number_after(current, "", 0), cache));
}

/* A service's MemoryMax= or a container's limit may be on any cgroup above ours. */
static guint64 free_in_cgroups(const char *proc)
{
	g_autofree char *groups = read_text(proc, "self/cgroup");
	char *path = groups ? strstr(groups, "0::/") : NULL;
	guint64 least = G_MAXUINT64;

	if (!path)
		return least;
	path += strlen("0::");
	for (char *end = strchrnul(path, '\n'); end; end = strrchr(path, '/')) {
		g_autofree char *directory = NULL;
		guint64 here;

		*end = '\0';
		directory = system_path("/sys/fs/cgroup%s", path);
		here = free_in_cgroup(directory);
		least = MIN(least, here);
	}
	return least;
}

static guint64 free_in_limit(int resource, const char *status, const char *used)
{
	struct rlimit limit;

	if (getrlimit(resource, &limit) || limit.rlim_cur == RLIM_INFINITY)
		return G_MAXUINT64;
	return room(limit.rlim_cur, number_after(status, used, 0) * KIB);
}

guint64 memory_free(void)
{
	g_autofree char *proc = system_path("/proc");
	g_autofree char *system = read_text(proc, "meminfo");
	g_autofree char *status = read_text(proc, "self/status");
	const guint64 limits[] = {
		number_after(system, "MemAvailable:", G_MAXUINT64 / KIB) * KIB,
		free_in_cgroups(proc),
		free_in_limit(RLIMIT_AS, status, "VmSize:"),
		free_in_limit(RLIMIT_DATA, status, "VmData:"),
	};
	/* No allocation can be larger than this, which matters on 32-bit systems. */
	guint64 least = G_MAXSSIZE;

	for (size_t i = 0; i < G_N_ELEMENTS(limits); i++)
		least = MIN(least, limits[i]);
	return least;
}

/* By default each thread reserves 8 MiB for its stack and 64 MiB for a heap of its own. */
static void shrink_threads(void)
{
	pthread_attr_t attributes;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
	pthread_setattr_default_np(&attributes);
	pthread_attr_destroy(&attributes);
#ifdef M_ARENA_MAX
	mallopt(M_ARENA_MAX, 1);
#endif
}

void memory_prepare_library(const char *name, int mib, int exit_code)
{
	g_autofree char *proc = system_path("/proc");
	g_autofree char *status = read_text(proc, "self/status");
	guint64 addresses = free_in_limit(RLIMIT_AS, status, "VmSize:") / MIB;
	guint64 data = free_in_limit(RLIMIT_DATA, status, "VmData:") / MIB;

	/* Most of a library is code, which `ulimit -d` does not count. */
	if (addresses < (guint64)mib || data < (guint64)mib / 4)
		die(exit_code, "%s: out of memory: the limit of 'ulimit -%c' is too low", name,
		    addresses < (guint64)mib ? 'v' : 'd');
	shrink_threads();
}

void memory_require(const char *name, const struct source *source, guint64 bytes,
		    const struct canvas *canvas)
{
	guint64 available = memory_free();

	bytes += (guint64)canvas->width * canvas->height * BYTES_PER_SCREEN_PIXEL + SPARE_BYTES;
	if (bytes > available)
		die(EXIT_BAD_PICTURE,
		    "%s: %dx%d needs %.0f MiB of memory, and only %.0f MiB are free.\n%s", name,
		    source->width, source->height, (double)bytes / MIB, (double)available / MIB,
		    "Make it smaller, or save it as a JPEG that is not progressive.");
}
