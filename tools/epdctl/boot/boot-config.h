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
	/* Why it cannot be used, or NULL */
	char *error;
	int exit_code;
	const GString *text;
	struct config *config;
	/* A struct boot_line for each line in the order of reading, includes and all */
	GArray *lines;
	int includes;
};

/* Lasts until the program ends. With @lock, other writers wait until then. */
const struct boot_config *boot_config_load(bool lock);

/* As if the file at @path held @text. */
const struct boot_config *boot_config_from_text(char *path, const GString *text);

/* The line that decides a setting such as os_prefix, or NULL. */
const struct boot_line *boot_setting(const struct boot_config *boot, const char *name);

/* Where the firmware looks for a base tree, and for a file among the overlays */
char *boot_os_path(const struct boot_config *boot, const char *name);
char *boot_overlay_path(const struct boot_config *boot, const char *name);

/* "config.txt:12". It lasts until the next call. */
const char *boot_line_place(const struct boot_line *at);

static inline const struct boot_line *boot_line(const struct boot_config *boot, guint index)
{
	return &g_array_index(boot->lines, struct boot_line, index);
}

#endif
