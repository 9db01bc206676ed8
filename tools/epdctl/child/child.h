/* SPDX-License-Identifier: GPL-2.0-only */
/* Running the user's program as a child, and ending as it does. */
#ifndef EPDCTL_CHILD_H
#define EPDCTL_CHILD_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* As in the shell */
#define EXIT_CANNOT_START 126
#define EXIT_NOT_FOUND 127

/* From here on, the signals that are passed on to a child wait until they are asked for. */
void child_block_signals(void);

/* Takes the next of those signals. Returns 0 if none comes within @timeout_us. */
int child_next_signal(long timeout_us);

/* Sends signal @number to @pid, unless whoever last sent it to epdctl sent it to @pid too. */
void child_pass_signal(pid_t pid, int number);

/* Whether one of the signals taken so far asks a program to end, as SIGTERM does. */
bool child_told_to_stop(void);

/* Puts @directory first in the search path that children get in @variable. */
void child_prepend_path(const char *variable, const char *directory);

/* Lets children find this very epdctl, even if it is not installed or an older one is. */
void child_export_epdctl(void);

/*
 * The child is killed if epdctl dies. If @command cannot be started, the child says why, and exits
 * with EXIT_CANNOT_START or EXIT_NOT_FOUND. Returns -1 if fork() fails.
 */
pid_t child_start(char **command);

/* Passes signals on, as above, until @child ends. Returns the status from waitpid(). */
int child_wait(pid_t child);

/* The child's exit code. If a signal killed it, the same signal kills epdctl here. */
int child_exit_code(int status);

/* Runs one of the system's tools, from PATH. Returns whether it exited with 0. */
bool child_succeeds(const char *const *argv);

#endif
