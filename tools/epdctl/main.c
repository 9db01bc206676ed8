// SPDX-License-Identifier: GPL-2.0-only
/* Find the command, parse its options and run it. */
#include <errno.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "files.h"

static const struct command *const commands[] = {
	&show_command, &text_command, &clear_command, &test_command, &batch_command,
	&screenshot_command, &refresh_command, &wait_command, &status_command, &check_command,
	&set_command, &restore_command, &keep_command, &console_command, &desktop_command,
	&panels_command, &setup_command, &doctor_command, &report_command, &run_command,
	&lend_command, &serve_command,
};

static void print_usage(FILE *stream)
{
	fputs("Usage: epdctl COMMAND [OPTION]... [ARGUMENT]...\n"
	      "Show pictures on SSD16xx e-paper panels, and set them up.\n\n", stream);
	for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
		fprintf(stream, "  %-11s %s\n", commands[i]->name, commands[i]->summary);
	fputs("\n'epdctl help COMMAND' lists a command's options; 'man epdctl' has the rest.\n",
	      stream);
}

static const struct command *find_command(const char *name)
{
	for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
		if (g_str_equal(name, commands[i]->name))
			return commands[i];
	die(EXIT_USAGE, "'%s' is not a command; see 'epdctl --help'", name);
}

/*
 * GLib leaves "--" in argv when an argument after it starts with a dash: remove it. A "--" after
 * the name of another program belongs to that program, and stays.
 */
static int drop_separator(const struct command *command, int argc, char **argv)
{
	for (int i = 1; i < argc; i++) {
		if (g_str_equal(argv[i], "--")) {
			memmove(argv + i, argv + i + 1, (argc - i - 1) * sizeof(*argv));
			return argc - 1;
		}
		if (command->runs_program)
			break;
	}
	return argc;
}

static bool takes_value(const GOptionEntry *option, const char *word)
{
	for (; option->long_name; option++)
		if (g_str_has_prefix(word, "--") ? g_str_equal(word + 2, option->long_name) :
		    word[0] == '-' && word[1] && word[1] == option->short_name && !word[2])
			return option->arg != G_OPTION_ARG_NONE;
	return false;
}

/*
 * GLib would take text such as "-5" or "- milk" for options. Advance each such argument past its
 * dash, and note it in @hidden so that the dash can be put back after parsing.
 */
static void hide_dashes(const struct command *command, int argc, char **argv, GPtrArray *hidden)
{
	for (int i = 1; i < argc; i++) {
		bool value_follows = takes_value(root_options, argv[i]);

		for (int j = 0; command->options[j]; j++)
			value_follows |= takes_value(command->options[j], argv[i]);
		if (value_follows)
			i++;
		else if (argv[i][0] == '-' && strspn(argv[i] + 1, "0123456789. "))
			g_ptr_array_add(hidden, ++argv[i]);
	}
}

static int run(const struct command *command, int argc, char **argv)
{
	g_autoptr(GOptionContext) context = g_option_context_new(command->arguments);
	g_autoptr(GPtrArray) hidden = g_ptr_array_new();
	g_autoptr(GError) error = NULL;
	g_autofree char *name = g_strconcat("epdctl ", command->name, NULL);

	g_set_prgname(name);
	g_option_context_set_summary(context, command->summary);
	g_option_context_set_strict_posix(context, command->runs_program);
	for (int i = 0; command->options[i]; i++)
		g_option_context_add_main_entries(context, command->options[i], NULL);
	g_option_context_add_main_entries(context, root_options, NULL);
	if (command->takes_text)
		hide_dashes(command, argc, argv, hidden);
	if (!g_option_context_parse(context, &argc, &argv, &error))
		die(EXIT_USAGE, "%s; see '%s --help'", error->message, name);
	for (int i = 1; i < argc; i++)
		if (g_ptr_array_find(hidden, argv[i], NULL))
			argv[i]--;

	argc = drop_separator(command, argc, argv);
	if (argc - 1 < command->min_arguments || argc - 1 > command->max_arguments)
		die(EXIT_USAGE, "usage: %s [OPTION]... %s", name, command->arguments ?: "");
	argv[argc] = NULL;
	return command->run(argv + 1);
}

/* Options may precede the command, as in "epdctl -d spi0.1 clear". Move the command to argv[1]. */
static void hoist_command(int argc, char **argv)
{
	int at = 1;
	char *name;

	while (at < argc && argv[at][0] == '-')
		at += has_word("-d --device --root", argv[at]) ? 2 : 1;
	if (at >= argc)
		return;
	name = argv[at];
	memmove(argv + 2, argv + 1, (at - 1) * sizeof(*argv));
	argv[1] = name;
}

static int dispatch(int argc, char **argv)
{
	if (argc < 2) {
		print_usage(stderr);
		return EXIT_USAGE;
	}
	hoist_command(argc, argv);
	if (g_str_equal(argv[1], "help") && argc > 2 && !has_word("--help -h help", argv[2]))
		return run(find_command(argv[2]), 2, (char *[]){ argv[2], "--help", NULL });
	if (has_word("--help -h help", argv[1])) {
		print_usage(stdout);
		return EXIT_SUCCESS;
	}
	if (g_str_equal(argv[1], "--version")) {
		puts("epdctl " EPDCTL_VERSION);
		return EXIT_SUCCESS;
	}
	return run(find_command(argv[1]), argc - 1, argv + 1);
}

int main(int argc, char **argv)
{
	int code;

	setlocale(LC_CTYPE, "");
	code = dispatch(argc, argv);
	if (fflush(stdout))
		die(EXIT_FAILURE, "cannot write the output: %s", g_strerror(errno));
	return code;
}
