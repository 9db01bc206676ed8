// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child.h"
#include "cli.h"

/* As in the shell */
#define EXIT_SIGNALLED 128

static sigset_t blocked, original_mask;
static bool told_to_stop;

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

static void note_signal(int number)
{
	struct sigaction action;

	/* Under nohup, SIGHUP is ignored and means nothing. */
	sigaction(number, NULL, &action);
	if (number != SIGUSR1 && number != SIGUSR2 && action.sa_handler != SIG_IGN)
		told_to_stop = true;
}

int child_next_signal(long timeout_us)
{
	struct timespec timeout = { timeout_us / G_USEC_PER_SEC, timeout_us % G_USEC_PER_SEC * 1000 };
	sigset_t awaited = blocked;
	int number;

	sigdelset(&awaited, SIGCHLD);
	number = sigtimedwait(&awaited, NULL, &timeout);
	if (number < 0)
		return 0;
	note_signal(number);
	return number;
}

bool child_told_to_stop(void)
{
	return told_to_stop;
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
	return child;
}

int child_wait(pid_t child)
{
	int status = W_EXITCODE(EXIT_FAILURE, 0);
	siginfo_t info;

	while (child > 0 && waitpid(child, &status, WNOHANG) != child) {
		if (sigwaitinfo(&blocked, &info) < 0 || info.si_signo == SIGCHLD)
			continue;
		note_signal(info.si_signo);
		/* A signal from the terminal has reached the child already. */
		if (info.si_code != SI_KERNEL)
			kill(child, info.si_signo);
	}
	return status;
}

int child_exit_code(int status)
{
	sigset_t fatal;

	if (!WIFSIGNALED(status))
		return WEXITSTATUS(status);

	/* A shell or systemd then sees how the program ended. The core dump is the child's. */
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
