// SPDX-License-Identifier: GPL-2.0-only
#include <stdbool.h>
#include <stdio.h>

#include "report.h"

static bool only_problems;
static int problems;

static G_GNUC_PRINTF(2, 0) void print(const char *label, const char *format, va_list args)
{
	g_autofree char *text = g_strdup_vprintf(format, args);

	g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

	for (char **line = lines; *line; line++)
		printf("%-9s%s\n", line == lines ? label : "", *line);
}

void report_only_problems(void)
{
	only_problems = true;
}

void report_ok(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!only_problems)
		print("ok", format, args);
	va_end(args);
}

void report_note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print("note", format, args);
	va_end(args);
}

void report_problem(const char *format, ...)
{
	va_list args;

	problems++;
	va_start(args, format);
	print("PROBLEM", format, args);
	va_end(args);
}

void report_cure(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	print("  cure", format, args);
	va_end(args);
}

int report_problem_count(void)
{
	return problems;
}
