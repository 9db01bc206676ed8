// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel does not say whether a signal was sent to one process or to many. To find out, epdctl
 * starts two idle children, the witnesses, and looks which of them the signal has killed. One is in
 * epdctl's process group, and the other in a session of its own. If a witness is missing, the
 * user's program may get a signal twice, but never misses one.
 *
 * Each witness is cat(1), reading a pipe that closes when epdctl ends. A fork of epdctl would not
 * work, because `killall epdctl` and `pidof epdctl` would find it.
 */
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "witness.h"

static pid_t in_group, outside_group;
static int lifeline[2];

/* Starts a witness. Returns its process ID, or 0 on failure. */
static pid_t spawn(short flags)
{
	posix_spawn_file_actions_t files;
	posix_spawnattr_t attributes;
	sigset_t all, blocked;
	pid_t pid;

	posix_spawn_file_actions_init(&files);
	posix_spawn_file_actions_adddup2(&files, lifeline[0], STDIN_FILENO);
	posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
	posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);

	sigfillset(&all);
	sigemptyset(&blocked);
	/* Block SIGQUIT, which would make the witness dump core. */
	sigaddset(&blocked, SIGQUIT);
	posix_spawnattr_init(&attributes);
	posix_spawnattr_setsigdefault(&attributes, &all);
	posix_spawnattr_setsigmask(&attributes, &blocked);
	posix_spawnattr_setflags(&attributes,
				 flags | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);

	/*
	 * The environment is empty, because `lend` recognises the processes that borrow a panel by
	 * a variable that they inherit from epdctl.
	 */
	if (posix_spawn(&pid, "/bin/cat", &files, &attributes, (char *[]){ "cat", NULL },
			(char *[]){ NULL }))
		pid = 0;
	posix_spawnattr_destroy(&attributes);
	posix_spawn_file_actions_destroy(&files);
	return pid;
}

void witness_start(void)
{
	if (in_group || pipe2(lifeline, O_CLOEXEC))
		return;
	in_group = spawn(0);
	outside_group = spawn(POSIX_SPAWN_SETSID);
}

/* Replaces @witness if a signal has killed it. Returns that signal, or 0. */
static int replace_if_killed(pid_t *witness, short flags)
{
	int status;

	if (!*witness || waitpid(*witness, &status, WNOHANG) != *witness)
		return 0;
	*witness = WIFSIGNALED(status) ? spawn(flags) : 0;
	return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
}

enum signal_reach witness_ask(int number)
{
	int inside = replace_if_killed(&in_group, 0);
	int outside = replace_if_killed(&outside_group, POSIX_SPAWN_SETSID);

	if (inside != number)
		return REACHED_EPDCTL;
	return outside == number ? REACHED_ALL : REACHED_GROUP;
}

void witness_reset(void)
{
	replace_if_killed(&in_group, 0);
	replace_if_killed(&outside_group, POSIX_SPAWN_SETSID);
}
