// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "cli.h"
#include "witness.h"

/* As in the shell, death by a signal gives this exit code plus the signal's number. */
#define EXIT_SIGNALLED 128

static sigset_t blocked, original_mask;
static bool told_to_stop;
/* For each signal number: which processes that signal was sent to when it last arrived */
static enum signal_reach reach[NSIG];

void child_block_signals(void)
{
	static const int passed_on[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2 };

	if (sigismember(&blocked, SIGCHLD))
		return;
	sigaddset(&blocked, SIGCHLD);
	for (size_t i = 0; i < G_N_ELEMENTS(passed_on); i++)
		sigaddset(&blocked, passed_on[i]);
	signal(SIGCHLD, SIG_DFL);
	sigprocmask(SIG_BLOCK, &blocked, &original_mask);
}

static enum signal_reach find_reach(const siginfo_t *info)
{
	enum signal_reach found;
	sigset_t same;

	/*
	 * Keys such as Ctrl-C signal the whole process group, but a terminal's hang-up signals only
	 * the session leader.
	 */
	if (info->si_code == SI_KERNEL && info->si_signo != SIGHUP)
		return REACHED_GROUP;

	g_usleep(WITNESS_DELAY_US);
	found = witness_ask(info->si_signo);
	/* timeout(1) signals epdctl and then the group, so the same signal may be pending again. */
	sigemptyset(&same);
	sigaddset(&same, info->si_signo);
	if (found != REACHED_EPDCTL)
		sigtimedwait(&same, NULL, &(struct timespec){});
	return found;
}

static int note_signal(const siginfo_t *info)
{
	int number = info->si_signo;
	struct sigaction action;

	/* Under nohup, SIGHUP is ignored and means nothing. */
	sigaction(number, NULL, &action);
	if (number != SIGUSR1 && number != SIGUSR2 && action.sa_handler != SIG_IGN)
		told_to_stop = true;
	reach[number] = find_reach(info);
	return number;
}

int child_next_signal(long timeout_us)
{
	struct timespec timeout = { timeout_us / G_USEC_PER_SEC, timeout_us % G_USEC_PER_SEC * 1000 };
	sigset_t awaited = blocked;
	siginfo_t info;

	sigdelset(&awaited, SIGCHLD);
	if (sigtimedwait(&awaited, &info, &timeout) > 0)
		return note_signal(&info);
	witness_reset();
	return 0;
}

void child_pass_signal(pid_t pid, int number)
{
	if (reach[number] == REACHED_EPDCTL ||
	    (reach[number] == REACHED_GROUP && getpgid(pid) != getpgrp()))
		kill(pid, number);
}

bool child_told_to_stop(void)
{
	return told_to_stop;
}

void child_prepend_path(const char *variable, const char *directory)
{
	const char *others = getenv(variable);

	g_autofree char *path = g_strjoin(":", directory, others && *others ? others : NULL, NULL);

	setenv(variable, path, 1);
}

void child_export_epdctl(void)
{
	g_autofree char *self = realpath("/proc/self/exe", NULL);
	g_autofree char *found = g_find_program_in_path("epdctl");
	g_autofree char *resolved = found ? realpath(found, NULL) : NULL;
	g_autofree char *directory = self ? g_path_get_dirname(self) : NULL;

	if (!self)
		return;
	setenv("EPDCTL", self, 1);
	if (g_strcmp0(self, resolved) && getenv("PATH"))
		child_prepend_path("PATH", directory);
}

static G_GNUC_NORETURN void execute(char **command)
{
	int code;

	sigprocmask(SIG_SETMASK, &original_mask, NULL);
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	execvp(command[0], command);
	code = errno == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_START;
	note("cannot start %s: %s%s", command[0], g_strerror(errno),
	     g_str_has_suffix(command[0], ".py") ? "; put python3 before it" : "");
	_exit(code);
}

pid_t child_start(char **command)
{
	pid_t child;

	child_block_signals();
	child = fork();
	if (!child)
		execute(command);
	if (child < 0)
		note("cannot start a process: %s", g_strerror(errno));
	/*
	 * Start the witnesses only after the fork: a signal that was sent before it did not reach
	 * the child, so they must not report it.
	 */
	witness_start();
	return child;
}

int child_wait(pid_t child)
{
	int status = W_EXITCODE(EXIT_FAILURE, 0);
	siginfo_t info;
	int number = 0;

	while (child > 0 && waitpid(child, &status, WNOHANG) != child) {
		/*
		 * A SIGCHLD may mean that a signal has killed a witness. The same signal may be
		 * about to reach epdctl, so wait briefly for it.
		 */
		if (number == SIGCHLD)
			number = child_next_signal(WITNESS_DELAY_US);
		else if (sigwaitinfo(&blocked, &info) > 0)
			number = info.si_signo == SIGCHLD ? SIGCHLD : note_signal(&info);
		else
			continue;
		if (number && number != SIGCHLD)
			child_pass_signal(child, number);
	}
	/* The signal that ended the child may be pending here too. */
	while (child_next_signal(0))
		continue;
	return status;
}

int child_exit_code(int status)
{
	sigset_t fatal;

	if (!WIFSIGNALED(status))
		return WEXITSTATUS(status);

	/*
	 * Die of the same signal, so that a shell or systemd sees how the program ended. Dump no
	 * core, since only the child's is of interest.
	 */
	prctl(PR_SET_DUMPABLE, 0);
	signal(WTERMSIG(status), SIG_DFL);
	sigemptyset(&fatal);
	sigaddset(&fatal, WTERMSIG(status));
	sigprocmask(SIG_UNBLOCK, &fatal, NULL);
	raise(WTERMSIG(status));
	return EXIT_SIGNALLED + WTERMSIG(status);
}

bool child_succeeds(const char *const *argv)
{
	int status;

	return g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
			    &status, NULL) && !status;
}
