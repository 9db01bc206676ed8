/* SPDX-License-Identifier: GPL-2.0-only */
/* What every command shares: options, messages and exit codes. */
#ifndef EPDCTL_CLI_H
#define EPDCTL_CLI_H

#include <glib.h>
#include <stdbool.h>

/* Scripts depend on these numbers; they are listed in the manual page. */
enum exit_code {
	EXIT_USAGE = 2,
	EXIT_NO_PANEL = 3,
	EXIT_IN_USE = 4,
	EXIT_BAD_PICTURE = 5,
	EXIT_PANEL_FAILED = 6,
	EXIT_TIMEOUT = 7,
	EXIT_DENIED = 8,
};

struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	int min_arguments;
	int max_arguments;
	/* The arguments are another program's command line, so no options follow the first. */
	bool runs_program;
	/* The arguments are free text, in which "-5" and "- milk" are not options. */
	bool takes_text;
	/* Arrays of options, ended by NULL */
	const GOptionEntry *options[8];
	/* Gets the arguments that are not options, ended by NULL; returns the exit code. */
	int (*run)(char **arguments);
};

#define ANY_NUMBER G_MAXINT

#define FLAG_OPTION(name, letter, variable, help) \
	{ name, letter, 0, G_OPTION_ARG_NONE, variable, help, NULL }
/* G_OPTION_ARG_FILENAME, because GLib converts other strings from the locale, which can fail. */
#define TEXT_OPTION(name, letter, variable, help, placeholder) \
	{ name, letter, 0, G_OPTION_ARG_FILENAME, variable, help, placeholder }

extern const struct command show_command, clear_command, test_command, batch_command;
extern const struct command refresh_command, wait_command, status_command, check_command;
extern const struct command set_command, restore_command, console_command;
extern const struct command panels_command, setup_command, doctor_command;
extern const struct command text_command, screenshot_command, run_command, serve_command;
extern const struct command desktop_command, report_command, keep_command, lend_command;

/* Both print "epdctl: " and a line on standard error; die() then exits with @code. */
G_GNUC_PRINTF(1, 2) void note(const char *format, ...);
G_GNUC_PRINTF(2, 3) G_GNUC_NORETURN void die(int code, const char *format, ...);

/* Exits like die() but prints nothing, for a failure that note() has already explained. */
G_GNUC_NORETURN void quit(int code);

/* If set, messages go to this function instead of standard error. @code is 0 for a note. */
extern void (*message_hook)(int code, const char *text);

/* The exit code for a system call that failed with @error. */
int exit_code_for(int error);

/* The index of @value among the space-separated @words; dies if it is none of them. */
int choose(const char *what, const char *value, const char *words);

/* Whether @word is among the space-separated @words. */
bool has_word(const char *words, const char *word);

#endif
