/* SPDX-License-Identifier: GPL-2.0-only */
/* The Raspberry Pi's config.txt, split into lines without losing a byte. */
#ifndef EPDCTL_CONFIG_TXT_H
#define EPDCTL_CONFIG_TXT_H

#include <glib.h>
#include <stdbool.h>

/* The firmware silently ignores the rest of a longer line. */
#define CONFIG_LINE_LIMIT 98
#define CONFIG_BOM "\xef\xbb\xbf"

enum line_kind {
	LINE_OTHER, LINE_FILTER, LINE_OVERLAY, LINE_PARAMS, LINE_INCLUDE, LINE_GPIO, LINE_SETTING
};

/* The conditional filters in force */
struct scope {
	/* The lines are never read in an ordinary boot of this Pi. */
	bool none;
	/* The last of [pi4], [cm5] and so on, or empty */
	char model[16];
	/* A filter that only the firmware can evaluate, such as [gpio4=1], is in force. */
	bool other;
};

struct config_line {
	int number;
	/* As in the file, with its line ending */
	char *text;
	/* Without the line ending */
	size_t length;
	enum line_kind kind;
	struct scope scope;
	/* The overlay, filter, included file, GPIO list or setting */
	char *name;
	/* Only for a LINE_SETTING */
	char *value;
	GPtrArray *parameters;
	/*
	 * For a dtparam line: the preceding dtoverlay line, whose overlay gets those parameters
	 * that it defines
	 */
	const struct config_line *overlay;
	/* The line has capitals, spaces or a comment, which we accept and the firmware may not. */
	bool untidy;
};

struct config {
	bool bom;
	const char *newline;
	GPtrArray *lines;
	struct scope final_scope;
};

/* Returns NULL, and a static message in *@why, if the firmware could not read the file either. */
struct config *config_parse(const char *data, size_t length, const char **why);
void config_free(struct config *config);

void scope_apply_filter(struct scope *scope, const char *filter);
bool scope_is_unconditional(const struct scope *scope);

/* Whether @line loads the project's overlay. */
bool config_is_ours(const struct config_line *line);

/* The parameters on an overlay's line and on the dtparam lines that continue it. */
GPtrArray *config_overlay_parameters(const struct config *config, const struct config_line *line);

#endif
