// SPDX-License-Identifier: GPL-2.0-only
/* batch: run a script, and show all that it draws in one refresh. */
#include <stdlib.h>

#include "child/child.h"
#include "cli.h"
#include "device/settle.h"
#include "screen/batch.h"
#include "screen/open.h"

static char *refresh, *preview, *preview_panel;

static const GOptionEntry options[] = {
	TEXT_OPTION("refresh", 'r', &refresh, "auto, partial, full, fast or gray", "MODE"),
	TEXT_OPTION("preview", 0, &preview, "Write the result as a PNG, and leave the screen alone",
		    "FILE"),
	TEXT_OPTION("panel", 0, &preview_panel, "The screen to make the preview for", "NAME"),
	{}
};

static int run_batch(char **command)
{
	const char *mode = refresh ? refresh_named(refresh) : NULL;
	struct screen *screen;
	struct batch *batch;
	sigset_t mask;
	gint64 frame;
	int status;

	if (g_str_equal(basename(command[0]), "sudo"))
		die(EXIT_USAGE, "sudo would hide the batch from the script; use 'sudo epdctl batch'");
	screen = screen_open_for_program(preview, preview_panel);
	child_export_epdctl();

	/* The batch's thread inherits this signal mask, so only child_wait() receives signals. */
	sigprocmask(SIG_SETMASK, NULL, &mask);
	child_block_signals();
	batch = batch_begin(screen, mode);
	batch_export(batch);
	status = child_wait(child_start(command));
	if (status)
		return child_exit_code(status);
	if (child_told_to_stop()) {
		note("the script was told to stop, so what it drew is not shown");
		return EXIT_SUCCESS;
	}
	sigprocmask(SIG_SETMASK, &mask, NULL);

	if (batch_commit(batch, &frame))
		screen_wait(screen, frame, "'--refresh full' does not wait");
	return EXIT_SUCCESS;
}

const struct command batch_command = {
	.name = "batch",
	.arguments = "COMMAND [ARGUMENT]...",
	.summary = "Run a script, and show all that it draws in one refresh",
	.min_arguments = 1,
	.max_arguments = ANY_NUMBER,
	.runs_program = true,
	.options = { options, no_wait_options, timeout_options, device_options },
	.run = run_batch,
};
