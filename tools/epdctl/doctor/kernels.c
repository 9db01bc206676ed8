// SPDX-License-Identifier: GPL-2.0-only
#include <elf.h>

#include "device/device.h"
#include "files.h"
#include "kernels.h"

/* What follows the version: -rpi-v8, -rpi-2712 or -amd64. `make install` uses the same rule. */
static char *flavor_of(const char *release)
{
	g_autoptr(GRegex) version = g_regex_new("^[^-]*(-(rc|rpi)?[0-9][^-]*)*", G_REGEX_RAW, 0,
						NULL);

	return g_regex_replace_literal(version, release, -1, 0, "", 0, NULL);
}

char *kernel_next_boot(const char *running)
{
	g_autofree char *directory = system_path("/lib/modules");
	g_autofree char *flavor = flavor_of(running);

	g_auto(GStrv) paths = list_files(directory, "*");
	const char *newest = running;

	for (char **path = paths; *path; path++) {
		g_autofree char *other = flavor_of(basename(*path));

		if (g_str_equal(flavor, other) && file_exists(*path, "kernel"))
			newest = basename(*path);
	}
	return g_strdup(newest);
}

bool kernel_has_file(const char *release, const char *name)
{
	g_autofree char *directory = system_path("/lib/modules/%s", release);

	return file_exists(directory, name);
}

bool kernel_has_module(const char *release)
{
	g_autofree char *directory = system_path("/lib/modules/%s", release);
	g_autofree char *modules = read_text(directory, "modules.dep");

	return modules && strstr(modules, "/" MODULE_NAME ".ko");
}

static bool system_is_32_bit(void)
{
	g_autofree char *path = system_path("/usr/bin/env");

	g_autoptr(GMappedFile) program = g_mapped_file_new(path, FALSE, NULL);

	if (!program || g_mapped_file_get_length(program) <= EI_CLASS)
		return sizeof(long) == 4;
	return g_mapped_file_get_contents(program)[EI_CLASS] == ELFCLASS32;
}

bool kernel_is_foreign(const char *release)
{
	return g_regex_match_simple("-(v8|2712|arm64|amd64)", release, G_REGEX_RAW, 0) &&
	       system_is_32_bit();
}

static bool file_has_text(const char *path, const char *text)
{
	g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, NULL);
	size_t length = file ? g_mapped_file_get_length(file) : 0;

	return length && memmem(g_mapped_file_get_contents(file), length, text, strlen(text));
}

bool kernel_headers_are_packaged(const char *release)
{
	g_autofree char *entry = g_strdup_printf("Package: linux-headers-%s\n", release);
	g_autofree char *directory = system_path("/var/lib/apt/lists");
	g_autofree char *etc = system_path("/etc");

	g_auto(GStrv) lists = list_files(directory, "*_Packages");

	/* The plus marks a kernel from rpi-update or from a git checkout. */
	if (g_str_has_suffix(release, "+") ||
	    (file_exists(etc, "os-release") && !file_exists(etc, "debian_version")))
		return false;
	for (char **list = lists; *list; list++)
		if (file_has_text(*list, entry))
			return true;
	return !*lists;
}
