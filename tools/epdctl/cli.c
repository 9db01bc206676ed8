// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"

static G_GNUC_PRINTF(1, 0) void print_message(const char *format, va_list args)
{
	fflush(stdout);
	fputs("epdctl: ", stderr);
	vfprintf(stderr, format, args);
	fputc('\n', stderr);
}

void note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_message(format, args);
	va_end(args);
}

void (*quit_hook)(int code);

void quit(int code)
{
	if (quit_hook)
		quit_hook(code);
	exit(code);
}

void die(int code, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print_message(format, args);
	va_end(args);
	quit(code);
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
