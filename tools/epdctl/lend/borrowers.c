// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <unistd.h>

#include "borrowers.h"
#include "child.h"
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

/* Sends signal @number, which may be 0, to each borrower. Returns one of them, or 0. */
static pid_t signal_all(GKeyFile *loan, int number)
{
	g_auto(GStrv) processes = list_files("/proc", "*");
	pid_t found = 0;

	for (char **process = processes; *process; process++) {
		pid_t pid = atoi(basename(*process));

		if (pid > 1 && pid != getpid() && is_borrower(loan, pid) && !kill(pid, number))
			found = pid;
	}
	return found;
}

/* One look can miss a process that is in the middle of fork() or exec(). */
static pid_t find_one(GKeyFile *loan)
{
	pid_t pid = signal_all(loan, 0);

	if (pid)
		return pid;
	g_usleep(POLL_US);
	return signal_all(loan, 0);
}

static void wait_for(GKeyFile *loan, pid_t pid)
{
	static bool explained;

	if (!explained)
		note("waiting for process %d, which %s left running", pid, loan_get(loan, "program"));
	explained = true;
	while (!child_told_to_stop() && is_borrower(loan, pid)) {
		int number = child_next_signal(POLL_US);

		if (number && !child_told_to_stop())
			signal_all(loan, number);
	}
}

void borrowers_end(GKeyFile *loan, bool patiently)
{
	pid_t pid = find_one(loan);
	gint64 kill_at;

	for (; pid && patiently && !child_told_to_stop(); pid = find_one(loan))
		wait_for(loan, pid);
	if (!pid)
		return;

	signal_all(loan, SIGTERM);
	kill_at = g_get_monotonic_time() + KILL_AFTER_US;
	do {
		g_usleep(POLL_US);
		if (g_get_monotonic_time() > kill_at)
			signal_all(loan, SIGKILL);
	} while (find_one(loan));
}
