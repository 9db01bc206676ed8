// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <unistd.h>

#include "borrowers.h"
#include "child/child.h"
#include "cli.h"
#include "device/owner.h"
#include "files.h"

#define VARIABLE "EPDCTL_LENT"
#define ENVIRONMENT_LIMIT (8 << 20)
#define POLL_US (100 * G_TIME_SPAN_MILLISECOND)
#define KILL_AFTER_US (5 * G_TIME_SPAN_SECOND)

void borrowers_mark(GKeyFile *loan)
{
	setenv(VARIABLE, loan_get(loan, "device"), 1);
}

/* sudo clears the environment, so having the SPI device open counts too. */
static bool is_borrower(GKeyFile *loan, pid_t pid)
{
	g_autofree char *mark = g_strconcat(VARIABLE "=", loan_get(loan, "device"), NULL);
	g_autofree char *process = g_strdup_printf("/proc/%d", pid);
	g_autofree char *path = g_build_filename(process, "environ", NULL);

	g_autoptr(GString) variables = read_file(path, ENVIRONMENT_LIMIT);

	for (size_t at = 0; variables && at < variables->len; at += strlen(variables->str + at) + 1)
		if (g_str_equal(variables->str + at, mark))
			return true;
	return process_has_open(process, loan_get(loan, "spidev"));
}

/* The process IDs of the current borrowers, in ascending order */
static GArray *list_borrowers(GKeyFile *loan)
{
	g_auto(GStrv) processes = list_files("/proc", "*");
	GArray *pids = g_array_new(FALSE, FALSE, sizeof(pid_t));

	for (char **process = processes; *process; process++) {
		pid_t pid = atoi(basename(*process));

		if (pid > 1 && pid != getpid() && is_borrower(loan, pid) && !kill(pid, 0))
			g_array_append_val(pids, pid);
	}
	return pids;
}

/*
 * Refills @pids with the current borrowers, and returns whether there are any. An empty result is
 * checked a second time, because one scan of /proc can miss a process in fork() or exec().
 */
static bool find_all(GKeyFile *loan, GArray **pids)
{
	g_clear_pointer(pids, g_array_unref);
	*pids = list_borrowers(loan);
	if (!(*pids)->len) {
		g_usleep(POLL_US);
		g_array_unref(*pids);
		*pids = list_borrowers(loan);
	}
	return (*pids)->len;
}

/* Says "@verb ssh-agent (process 812), which 'bash' left running@advice". */
static void tell_user(GKeyFile *loan, const char *verb, const GArray *pids, const char *advice)
{
	g_autoptr(GString) names = g_string_new(NULL);

	for (guint i = 0; i < pids->len; i++) {
		pid_t pid = g_array_index(pids, pid_t, i);
		g_autofree char *process = g_strdup_printf("/proc/%d", pid);
		g_autofree char *name = read_text(process, "comm");

		g_string_append_printf(names, "%s%s (process %d)", i ? ", " : "",
				       name ?: "a program", pid);
	}
	note("%s %s, which %s left running%s", verb, names->str, loan_get(loan, "program"), advice);
}

static void pass_signal(const GArray *pids, int number)
{
	for (guint i = 0; i < pids->len; i++)
		child_pass_signal(g_array_index(pids, pid_t, i), number);
}

/* Waits until the first of @pids has ended, or epdctl is told to stop. */
static void wait_for_first(GKeyFile *loan, const GArray *pids)
{
	static pid_t last_named;
	pid_t first = g_array_index(pids, pid_t, 0);

	if (first > last_named) {
		g_autofree char *advice = g_strdup_printf(".\nTo end that and take the screen back, press Ctrl-C or run: sudo kill %d",
							  getpid());

		tell_user(loan, "waiting for", pids, advice);
		last_named = g_array_index(pids, pid_t, pids->len - 1);
	}
	while (!child_told_to_stop() && is_borrower(loan, first)) {
		int number = child_next_signal(POLL_US);

		if (number && !child_told_to_stop()) {
			g_autoptr(GArray) present = list_borrowers(loan);

			pass_signal(present, number);
		}
	}
}

void borrowers_end(GKeyFile *loan, bool patiently)
{
	g_autoptr(GArray) pids = NULL;
	gint64 kill_at;

	while (find_all(loan, &pids) && patiently && !child_told_to_stop())
		wait_for_first(loan, pids);
	if (!pids->len)
		return;

	tell_user(loan, "ending", pids, "");
	pass_signal(pids, SIGTERM);
	kill_at = g_get_monotonic_time() + KILL_AFTER_US;
	while (find_all(loan, &pids) && g_get_monotonic_time() < kill_at)
		g_usleep(POLL_US);
	if (!pids->len)
		return;

	tell_user(loan, "killing", pids, "");
	do {
		pass_signal(pids, SIGKILL);
		g_usleep(POLL_US);
	} while (find_all(loan, &pids));
}
