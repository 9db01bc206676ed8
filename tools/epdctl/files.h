/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading and replacing the system's files. */
#ifndef EPDCTL_FILES_H
#define EPDCTL_FILES_H

#include <glib.h>
#include <stdbool.h>

extern const GOptionEntry root_options[];

/* An absolute path, moved under --root if that was given. */
G_GNUC_PRINTF(1, 2) char *system_path(const char *format, ...);

/* Everything that @fd yields, or NULL with errno set: EFBIG beyond @limit bytes. */
GString *read_stream(int fd, size_t limit);
GString *read_file(const char *path, size_t limit);

/* A short text file without the space around it, or NULL with errno set. */
char *read_text(const char *directory, const char *name);

bool file_exists(const char *directory, const char *name);

/* What is written there is gone after a reboot, and what is removed is back. */
bool is_on_overlay(const char *path);

/* The sorted paths that match; never NULL. */
char **list_files(const char *directory, const char *pattern);

/* After a power cut the file has its old contents or its new ones. Dies on failure. */
void replace_file(const char *path, const char *contents, size_t length);

/*
 * Writes a picture to where the user said: a file, which nobody then sees half written, a pipe, or
 * "-" for standard output. Dies on failure.
 */
void write_output(const char *path, const char *contents, size_t length);

#endif
