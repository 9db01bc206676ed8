/* SPDX-License-Identifier: GPL-2.0-only */
/* Running the user's program as a child, and exiting with its status. */
#ifndef EPDCTL_CHILD_H
#define EPDCTL_CHILD_H

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

/* The shell's exit codes for these failures */
#define EXIT_CANNOT_START 126
#define EXIT_NOT_FOUND 127

/*
 * Blocks the signals that are forwarded to a child. They stay pending until child_next_signal() or
 * child_wait() accepts them.
 */
void child_block_signals(void);

/* Accepts the next blocked signal and returns its number, or 0 if none comes in @timeout_us. */
int child_next_signal(long timeout_us);

/* Forwards signal @number to @pid, unless its last sender has already sent it to @pid too. */
void child_pass_signal(pid_t pid, int number);

/* Whether any signal accepted so far was a request to terminate, such as SIGTERM. */
bool child_told_to_stop(void);

/* Puts @directory first in the search path that children get in @variable. */
void child_prepend_path(const char *variable, const char *directory);

/*
 * Sets $EPDCTL and $PATH so that children run this same epdctl binary, even if it is not installed
 * or an older one is.
 */
void child_export_epdctl(void);

/*
 * The child is killed if epdctl dies. If @command cannot be started, the child says why, and exits
 * with EXIT_CANNOT_START or EXIT_NOT_FOUND. Returns -1 if fork() fails.
 */
pid_t child_start(char **command);

/* Forwards signals to @child until it ends. Returns the status from waitpid(). */
int child_wait(pid_t child);

/* The exit code in @status. If a signal killed the child, epdctl kills itself with that signal. */
int child_exit_code(int status);

/* Runs one of the system's tools, from PATH. Returns whether it exited with 0. */
bool child_succeeds(const char *const *argv);

#endif
