/* SPDX-License-Identifier: GPL-2.0-only */
/* config.txt on disk, with the files that it includes. */
#ifndef EPDCTL_BOOT_CONFIG_H
#define EPDCTL_BOOT_CONFIG_H

#include "config-txt.h"

extern const GOptionEntry config_options[];

struct boot_line {
	const char *path;
	const struct config *config;
	const struct config_line *line;
	/* False under [none], [tryboot] or another model's filter */
	bool active;
};

struct boot_config {
	/* NULL if there is no such file, as on other boards */
	char *path;
	/* Why the file cannot be used, or NULL */
	char *error;
	int exit_code;
	const GString *text;
	struct config *config;
	/* A struct boot_line for each line in reading order, with those of included files */
	GArray *lines;
	int includes;
};

/*
 * The result is never freed. With @lock, other epdctl processes that want to change the file wait
 * until this one exits.
 */
const struct boot_config *boot_config_load(bool lock);

/* Like boot_config_load(), but parses @text as if it were the contents of @path. */
const struct boot_config *boot_config_from_text(char *path, const GString *text);

/* The line that decides a setting such as os_prefix, or NULL. */
const struct boot_line *boot_setting(const struct boot_config *boot, const char *name);

/* The paths at which the firmware looks for @name: as a base tree, and in the overlays folder */
char *boot_os_path(const struct boot_config *boot, const char *name);
char *boot_overlay_path(const struct boot_config *boot, const char *name);

/* The file and line number, as in "config.txt:12". The string is valid until the next call. */
const char *boot_line_place(const struct boot_line *at);

static inline const struct boot_line *boot_line(const struct boot_config *boot, guint index)
{
	return &g_array_index(boot->lines, struct boot_line, index);
}

#endif
