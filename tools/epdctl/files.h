/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading and replacing the system's files. */
#ifndef EPDCTL_FILES_H
#define EPDCTL_FILES_H

#include <glib.h>
#include <stdbool.h>

extern const GOptionEntry root_options[];

bool root_was_given(void);

/* An absolute path, moved under --root if that was given. */
G_GNUC_PRINTF(1, 2) char *system_path(const char *format, ...);

/* Everything that @fd yields, or NULL with errno set: EFBIG beyond @limit bytes. */
GString *read_stream(int fd, size_t limit);
GString *read_file(const char *path, size_t limit);

/* A short text file without leading and trailing white space, or NULL with errno set. */
char *read_text(const char *directory, const char *name);

/* Writes @text and a newline to a file that exists, as in sysfs. Returns 0 or an errno value. */
int write_text(const char *directory, const char *name, const char *text);

bool file_exists(const char *directory, const char *name);

/* Whether @path is on overlayfs, as on a read-only Pi, where a reboot undoes every change. */
bool is_on_overlay(const char *path);

/* The paths in @directory whose names match the glob @pattern, sorted; never NULL. */
char **list_files(const char *directory, const char *pattern);

/* Writes atomically: after a power cut the file has its old or new contents. Dies on failure. */
void replace_file(const char *path, const char *contents, size_t length);

/* As replace_file(), but explains a failure and returns the exit code for it. */
int try_replace_file(const char *path, const char *contents, size_t length);

/*
 * Writes a picture to @path, or to standard output for "-". A regular file is replaced atomically
 * where possible, so that no reader sees half of it. Dies on failure.
 */
void write_output(const char *path, const char *contents, size_t length);

#endif
