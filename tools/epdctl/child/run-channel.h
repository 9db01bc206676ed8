/* SPDX-License-Identifier: GPL-2.0-only */
/* How the descendants of `epdctl run` report to it what the program did. */
#ifndef EPDCTL_RUN_CHANNEL_H
#define EPDCTL_RUN_CHANNEL_H

/* How far the program got. The Python package's _launcher.py has the same numbers. */
enum run_stage { RUN_NO_PYTHON, RUN_PYTHON, RUN_OTHER_LIBRARY, RUN_USED_SCREEN };

struct run_outcome {
	/* The highest stage that any process reported */
	enum run_stage stage;
	/* The exit status of the first failure, or 0 */
	int failure;
};

/* Starts listening, and puts the channel's address in the environment. Dies on failure. */
void run_channel_open(void);

/* Stops listening. Later reports are dropped. */
struct run_outcome run_channel_close(void);

/*
 * Reports that the screen was used, so that `epdctl run` does not warn that its program never drew.
 * Does nothing if this process was not started under `epdctl run`.
 */
void run_channel_tell_screen_used(void);

#endif
