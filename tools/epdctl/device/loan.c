// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"
#include "loan.h"

#define GROUP "loan"
#define RECORD_NAME "epdctl-%s.lent"
#define ENDED_NAME "epdctl-%s.returned"
/* In /proc/PID/stat, counted from the field after the name */
#define STAT_STATE 0
#define STAT_START_TIME 19

static char *record_path(const char *device)
{
	return system_path("/run/" RECORD_NAME, device);
}

GKeyFile *loan_new(const char *device)
{
	GKeyFile *loan = g_key_file_new();

	loan_set(loan, "device", device);
	return loan;
}

static GKeyFile *load_file(const char *path)
{
	g_autoptr(GKeyFile) loan = g_key_file_new();

	if (!g_key_file_load_from_file(loan, path, 0, NULL) || !loan_get(loan, "device"))
		return NULL;
	return g_steal_pointer(&loan);
}

GKeyFile *loan_load(const char *device)
{
	g_autofree char *path = record_path(device);

	return load_file(path);
}

/* The panel's device files do not exist while it is lent, so they can only be matched by name. */
static bool is_named_by(GKeyFile *loan, const char *wanted)
{
	g_autofree char *links = g_strdup_printf("%s-*", loan_get(loan, "device"));
	const char *name = basename(wanted);

	return has_word(loan_get(loan, "names") ?: "", name) || has_word("card fb", name) ||
	       g_pattern_match_simple(links, name);
}

GPtrArray *loan_list(const char *wanted)
{
	g_autofree char *pattern = g_strdup_printf(RECORD_NAME, "*");
	g_autofree char *run = system_path("/run");

	g_auto(GStrv) paths = list_files(run, pattern);
	GPtrArray *loans = g_ptr_array_new_with_free_func((GDestroyNotify)g_key_file_unref);

	for (char **path = paths; *path; path++) {
		g_autoptr(GKeyFile) loan = load_file(*path);

		if (loan && (!wanted || is_named_by(loan, wanted)))
			g_ptr_array_add(loans, g_steal_pointer(&loan));
	}
	return loans;
}

bool loan_exists(const char *wanted)
{
	g_autoptr(GPtrArray) loans = loan_list(wanted);

	return loans->len;
}

bool loan_store(GKeyFile *loan)
{
	g_autofree char *path = record_path(loan_get(loan, "device"));
	g_autofree char *text = g_key_file_to_data(loan, NULL, NULL);

	return !try_replace_file(path, text, strlen(text));
}

void loan_end(GKeyFile *loan)
{
	g_autofree char *path = record_path(loan_get(loan, "device"));
	g_autofree char *ended = system_path("/run/" ENDED_NAME, loan_get(loan, "device"));

	if (rename(path, ended))
		unlink(path);
}

bool loan_has_ended(const char *device_name)
{
	g_autofree char *ended = system_path("/run/" ENDED_NAME, device_name);

	return file_exists(ended, NULL);
}

const char *loan_get(GKeyFile *loan, const char *key)
{
	g_autofree char *value = g_key_file_get_string(loan, GROUP, key, NULL);

	return g_intern_string(value);
}

gint64 loan_get_number(GKeyFile *loan, const char *key)
{
	return g_key_file_get_int64(loan, GROUP, key, NULL);
}

void loan_set(GKeyFile *loan, const char *key, const char *value)
{
	g_autofree char *valid = g_utf8_make_valid(value, -1);

	g_key_file_set_string(loan, GROUP, key, valid);
}

void loan_set_number(GKeyFile *loan, const char *key, gint64 value)
{
	g_key_file_set_int64(loan, GROUP, key, value);
}

/*
 * A process's start time, which distinguishes it from a later one with the same ID. NULL if the
 * process has ended.
 */
static char *start_time(int pid)
{
	g_autofree char *path = system_path("/proc/%d/stat", pid);
	g_autofree char *text = read_text(path, NULL);
	const char *name_end = text ? g_strrstr(text, ") ") : NULL;

	g_auto(GStrv) fields = g_strsplit(name_end ? name_end + 2 : "", " ", -1);

	if (g_strv_length(fields) <= STAT_START_TIME || g_str_equal(fields[STAT_STATE], "Z"))
		return NULL;
	return g_strdup(fields[STAT_START_TIME]);
}

void loan_claim(GKeyFile *loan)
{
	g_autofree char *started = start_time(getpid());

	loan_set_number(loan, "lender", getpid());
	loan_set(loan, "lender-started", started ?: "");
}

bool loan_has_lender(GKeyFile *loan)
{
	g_autofree char *started = start_time(loan_get_number(loan, "lender"));

	return started && !g_strcmp0(started, loan_get(loan, "lender-started"));
}

char *loan_describe(GKeyFile *loan)
{
	return g_strdup_printf("%s is lent to %s%s", loan_get(loan, "device"),
			       loan_get(loan, "program") ?: "a program", loan_has_lender(loan) ? "" :
			       ", and 'epdctl lend' ended without taking it back");
}

char *loan_cure(GKeyFile *loan)
{
	if (loan_has_lender(loan))
		return g_strdup_printf("It comes back when that ends. To stop it: sudo kill %d",
				       (int)loan_get_number(loan, "lender"));
	return g_strdup_printf("Run 'sudo epdctl lend --end --device %s'.",
			       loan_get(loan, "device"));
}

void loan_die_if_lent(const char *wanted)
{
	g_autoptr(GPtrArray) loans = loan_list(wanted);

	if (loans->len)
		die(EXIT_IN_USE, "%s.\n%s", loan_describe(loans->pdata[0]),
		    loan_cure(loans->pdata[0]));
}
