/* SPDX-License-Identifier: GPL-2.0-only */
/* How the processes below `epdctl run` tell it what the program did. */
#ifndef EPDCTL_RUN_CHANNEL_H
#define EPDCTL_RUN_CHANNEL_H

/* How far the program got. The Python package's _launcher.py has the same numbers. */
enum run_stage { RUN_NO_PYTHON, RUN_PYTHON, RUN_OTHER_LIBRARY, RUN_USED_SCREEN };

struct run_outcome {
	/* The highest that any process reported */
	enum run_stage stage;
	/* The exit status of the first failure, or 0 */
	int failure;
};

/* Starts listening, and names the channel in the environment. Dies on failure. */
void run_channel_open(void);

/* Stops listening. Later reports are dropped. */
struct run_outcome run_channel_close(void);

/* Keeps `epdctl run` from saying that its program never drew. Does nothing outside it. */
void run_channel_tell_screen_used(void);

#endif
