// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/magic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"

#define TEXT_LIMIT (16 << 20)

static char *root;

const GOptionEntry root_options[] = {
	TEXT_OPTION("root", 0, &root, "Work on the system whose files are under DIR", "DIR"),
	{}
};

bool root_was_given(void)
{
	return root;
}

char *system_path(const char *format, ...)
{
	g_autofree char *path = NULL;
	va_list args;

	va_start(args, format);
	path = g_strdup_vprintf(format, args);
	va_end(args);
	return g_build_filename(root ?: "/", path, NULL);
}

GString *read_stream(int fd, size_t limit)
{
	g_autoptr(GString) data = g_string_new(NULL);
	char block[65536];
	ssize_t count;

	while ((count = TEMP_FAILURE_RETRY(read(fd, block, sizeof(block)))) > 0) {
		if (data->len + count > limit) {
			errno = EFBIG;
			return NULL;
		}
		g_string_append_len(data, block, count);
	}
	return count ? NULL : g_steal_pointer(&data);
}

GString *read_file(const char *path, size_t limit)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	GString *data;
	int error;

	if (fd < 0)
		return NULL;
	data = read_stream(fd, limit);
	error = errno;
	close(fd);
	errno = error;
	return data;
}

char *read_text(const char *directory, const char *name)
{
	g_autofree char *path = g_build_filename(directory, name, NULL);
	GString *data = read_file(path, TEXT_LIMIT);

	return data ? g_strstrip(g_string_free(data, FALSE)) : NULL;
}

int write_text(const char *directory, const char *name, const char *text)
{
	g_autofree char *path = g_build_filename(directory, name, NULL);
	/* The newline makes sure that even an empty text is written, and so reaches the driver. */
	g_autofree char *line = g_strconcat(text, "\n", NULL);
	int fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
	int error;

	if (fd < 0)
		return errno;
	error = write(fd, line, strlen(line)) < 0 ? errno : 0;
	close(fd);
	return error;
}

bool file_exists(const char *directory, const char *name)
{
	g_autofree char *path = g_build_filename(directory, name, NULL);

	return !access(path, F_OK);
}

bool is_on_overlay(const char *path)
{
	struct statfs system;

	return !statfs(path, &system) && system.f_type == OVERLAYFS_SUPER_MAGIC;
}

static int compare_paths(const void *a, const void *b)
{
	return strverscmp(*(char *const *)a, *(char *const *)b);
}

char **list_files(const char *directory, const char *pattern)
{
	g_autoptr(GDir) dir = g_dir_open(directory, 0, NULL);
	GPtrArray *paths = g_ptr_array_new();
	const char *name;

	while (dir && (name = g_dir_read_name(dir)))
		if (g_pattern_match_simple(pattern, name))
			g_ptr_array_add(paths, g_build_filename(directory, name, NULL));
	g_ptr_array_sort(paths, compare_paths);
	g_ptr_array_add(paths, NULL);
	return (char **)g_ptr_array_free(paths, FALSE);
}

int try_replace_file(const char *path, const char *contents, size_t length)
{
	g_autoptr(GError) error = NULL;
	/* Replace what a symbolic link points to, not the link. */
	g_autofree char *target = realpath(path, NULL) ?: g_strdup(path);
	g_autofree char *directory = g_path_get_dirname(target);
	struct stat old = { .st_mode = 0644 };
	mode_t mask;

	if (g_mkdir_with_parents(directory, 0755) || access(directory, W_OK)) {
		int code = exit_code_for(errno);

		note("cannot write %s: %s%s", path, g_strerror(errno),
		     errno == EACCES ? "; run this with sudo" : "");
		return code;
	}
	stat(target, &old);
	mask = umask(0);
	if (!g_file_set_contents_full(target, contents, length,
				      G_FILE_SET_CONTENTS_CONSISTENT | G_FILE_SET_CONTENTS_DURABLE,
				      old.st_mode & 0777, &error))
		note("%s", error->message);
	umask(mask);
	return error ? EXIT_FAILURE : EXIT_SUCCESS;
}

void replace_file(const char *path, const char *contents, size_t length)
{
	int code = try_replace_file(path, contents, length);

	if (code)
		quit(code);
}

/* Whether a new file may be renamed over @path: it is missing, or our own writable file. */
static bool can_replace(const char *path, mode_t *mode)
{
	g_autofree char *directory = g_path_get_dirname(path);
	struct stat old;

	if (access(directory, W_OK))
		return false;
	if (lstat(path, &old))
		return errno == ENOENT;
	*mode = old.st_mode & 0777;
	return S_ISREG(old.st_mode) && old.st_uid == geteuid() && !access(path, W_OK);
}

void write_output(const char *path, const char *contents, size_t length)
{
	bool standard = g_str_equal(path, "-");
	mode_t mode = 0666;
	FILE *stream;

	if (standard && isatty(STDOUT_FILENO))
		die(EXIT_USAGE, "a terminal cannot show a PNG file; give a file name or a pipe");
	if (!standard && can_replace(path, &mode)) {
		g_autoptr(GError) error = NULL;
		mode_t mask = umask(0);

		/* A file that exists keeps its mode whatever the umask. */
		if (!g_file_set_contents_full(path, contents, length, G_FILE_SET_CONTENTS_CONSISTENT,
					      access(path, F_OK) ? mode & ~mask : mode, &error))
			die(EXIT_FAILURE, "%s", error->message);
		umask(mask);
		return;
	}
	stream = standard ? stdout : fopen(path, "we");
	if (!stream || fwrite(contents, 1, length, stream) != length ||
	    (standard ? fflush(stream) : fclose(stream)))
		die(exit_code_for(errno), "cannot write %s: %s", path, g_strerror(errno));
}
