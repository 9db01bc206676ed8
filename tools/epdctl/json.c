// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

#include "json.h"

#define INDENT 2

static int depth;
/* Whether the innermost object or array has nothing in it yet */
static bool empty;

static void print_quoted(const char *text)
{
	/* Messages quote the user's files, which can be in any encoding. */
	g_autofree char *valid = g_utf8_make_valid(text, -1);

	putchar('"');
	for (text = valid; *text; text++)
		if (*text == '"' || *text == '\\' || g_ascii_iscntrl(*text))
			printf("\\u%04x", *text);
		else
			putchar(*text);
	putchar('"');
}

static void begin_value(const char *key)
{
	if (depth)
		printf("%s\n%*s", empty ? "" : ",", depth * INDENT, "");
	if (key)
		printf("\"%s\": ", key);
	empty = false;
}

static void begin(const char *key, char bracket)
{
	begin_value(key);
	putchar(bracket);
	depth++;
	empty = true;
}

static void end(char bracket)
{
	depth--;
	if (!empty)
		printf("\n%*s", depth * INDENT, "");
	printf("%c%s", bracket, depth ? "" : "\n");
	empty = false;
}

void json_begin_object(const char *key)
{
	begin(key, '{');
}

void json_end_object(void)
{
	end('}');
}

void json_begin_array(const char *key)
{
	begin(key, '[');
}

void json_end_array(void)
{
	end(']');
}

void json_string(const char *key, const char *text)
{
	begin_value(key);
	if (text)
		print_quoted(text);
	else
		fputs("null", stdout);
}

void json_number(const char *key, long long number)
{
	begin_value(key);
	printf("%lld", number);
}

void json_words(const char *key, const char *words)
{
	g_auto(GStrv) list = g_strsplit(words, " ", -1);

	begin_value(key);
	putchar('[');
	for (char **word = list; *word; word++) {
		fputs(word == list ? "" : ", ", stdout);
		print_quoted(*word);
	}
	putchar(']');
}
