/* SPDX-License-Identifier: GPL-2.0-only */
/* Parsing epdctl.conf leniently, and editing it so that all other lines stay as they are. */
#ifndef EPDCTL_CONF_H
#define EPDCTL_CONF_H

#include <glib.h>
#include <stdbool.h>

enum conf_kind { CONF_EMPTY, CONF_SECTION, CONF_SETTING, CONF_GARBLED };

struct conf_line {
	/* As in the file, with its line ending */
	GString *text;
	enum conf_kind kind;
	/* The section that this line starts or belongs to; empty before the first heading */
	char *section;
	/* For a CONF_SETTING, without quotes or comment. These and @section are in lower case. */
	char *name;
	char *value;
	/* Where the value is in @text */
	size_t value_start, value_end;
};

enum conf_encoding { CONF_BYTES, CONF_UTF16_LE, CONF_UTF16_BE };

struct conf {
	enum conf_encoding encoding;
	const char *newline;
	GPtrArray *lines;
};

/* Never fails: a line that cannot be parsed becomes CONF_GARBLED. */
struct conf *conf_parse(const char *data, size_t length);
void conf_free(struct conf *conf);

/* The file's bytes, in the encoding that it came in. */
GString *conf_to_data(const struct conf *conf);

/* Ignores punctuation, so spi0-0 is spi0.0 and epd2in13_v4 is epd2in13-v4. */
bool conf_same_section(const char *one, const char *other);

/* Changes the last line of @section that sets @name, or adds one. */
void conf_set(struct conf *conf, const char *section, const char *name, const char *value);

void conf_remove_line(struct conf *conf, guint index);

#endif
