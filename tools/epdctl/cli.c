// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"

void (*message_hook)(int code, const char *text);

static G_GNUC_PRINTF(2, 0) void print_message(int code, const char *format, va_list args)
{
	if (message_hook) {
		g_autofree char *text = g_strdup_vprintf(format, args);

		message_hook(code, text);
		return;
	}
	fflush(stdout);
	fputs("epdctl: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_message(0, format, args);
	va_end(args);
}

void die(int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_message(code, format, args);
	va_end(args);
	exit(code);
}

void quit(int code)
{
	if (message_hook)
		message_hook(code, "");
	exit(code);
}

int exit_code_for(int error)
{
	return error == EACCES || error == EPERM ? EXIT_DENIED : EXIT_FAILURE;
}

static int word_index(const char *words, const char *word)
{
	g_auto(GStrv) list = g_strsplit(words, " ", -1);

	for (int i = 0; list[i]; i++)
		if (g_str_equal(list[i], word))
			return i;
	return -1;
}

int choose(const char *what, const char *value, const char *words)
{
	int index = word_index(words, value);

	if (index < 0)
		die(EXIT_USAGE, "%s cannot be '%s'; it can be: %s", what, value, words);
	return index;
}

bool has_word(const char *words, const char *word)
{
	return word_index(words, word) >= 0;
}
