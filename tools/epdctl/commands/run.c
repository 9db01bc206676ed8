// SPDX-License-Identifier: GPL-2.0-only
/* run: start a program with the fake hardware modules of tools/python on its PYTHONPATH. */
#include <stdlib.h>
#include <sys/wait.h>

#include "child/child.h"
#include "child/run-channel.h"
#include "cli.h"
#include "files.h"
#include "pictures/preview.h"
#include "screen/open.h"

static char *refresh, *preview, *preview_panel;

static const GOptionEntry options[] = {
	TEXT_OPTION("refresh", 'r', &refresh, "Let the driver choose each refresh, for fewer flashes",
		    "auto"),
	TEXT_OPTION("preview", 0, &preview, "Write each picture to a PNG file, not to the screen",
		    "FILE"),
	TEXT_OPTION("panel", 0, &preview_panel, "The screen to make the preview for", "NAME"),
	{}
};

static void export_refresh(void)
{
	if (refresh)
		choose("--refresh", refresh, "auto");
	setenv("EPDCTL_RUN_REFRESH", refresh ?: "", 1);
}

static void export_package(void)
{
	g_autofree char *self = realpath("/proc/self/exe", NULL);
	g_autofree char *directory = g_path_get_dirname(self ?: PREFIX "/bin/epdctl");
	/* A link to the sources, beside an epdctl that has been built but not installed */
	g_autofree char *built = g_build_filename(directory, "python-package", NULL);
	g_autofree char *installed = g_canonicalize_filename("../share/epdctl/python", directory);
	const char *package = file_exists(built, "sitecustomize.py") ? built : installed;

	if (!file_exists(package, "sitecustomize.py"))
		die(EXIT_FAILURE, "%s is missing; install epdctl again", installed);
	child_prepend_path("PYTHONPATH", package);
}

/* @status is from waitpid(). */
static void explain_unused_screen(enum run_stage stage, int status, const char *command)
{
	/* The child, or its shell, has said why it could not start the program. */
	if (WEXITSTATUS(status) == EXIT_CANNOT_START || WEXITSTATUS(status) == EXIT_NOT_FOUND)
		return;
	if (stage == RUN_NO_PYTHON)
		note("the program never used the screen, and 'epdctl run' reached no Python in it.\n"
		     "If it is in another language, use: sudo epdctl lend -- %s ...\n"
		     "If it is Python, start it without sudo, 'su -' and the options -E, -I and -S.",
		     command);
	else if (stage == RUN_OTHER_LIBRARY)
		note("the program never used the screen. Its library needs the real SPI device, so\n"
		     "use: sudo epdctl lend -- %s ...", command);
	else if (!status)
		note("the program never used the screen");
}

static int run_program(char **command)
{
	struct run_outcome outcome;
	int status;

	if (g_str_equal(basename(command[0]), "sudo"))
		die(EXIT_USAGE, "sudo would hide epdctl from the program. Leave it out, or if the\n"
		    "program needs root for something else, use 'sudo epdctl run ...'");
	export_refresh();
	screen_open_for_program(preview, preview_panel);
	if (preview && preview_has_picture(preview, preview_panel))
		note("drawing over the picture in %s; delete that file to start from white",
		     preview);
	export_package();
	child_export_epdctl();
	run_channel_open();
	status = child_wait(child_start(command));
	outcome = run_channel_close();

	if (outcome.stage < RUN_USED_SCREEN && !outcome.failure)
		explain_unused_screen(outcome.stage, status, command[0]);
	/* The program may have caught a failure of the screen, and exited with 0 anyway. */
	return child_exit_code(status) ?: outcome.failure;
}

const struct command run_command = {
	.name = "run",
	.arguments = "COMMAND [ARGUMENT]...",
	.summary = "Run a program written for Waveshare's or Pimoroni's library",
	.min_arguments = 1,
	.max_arguments = ANY_NUMBER,
	.runs_program = true,
	.options = { options, device_options },
	.run = run_program,
};
