/* SPDX-License-Identifier: GPL-2.0-only */
/* Which screen a command works on, by its options and by the `run` or `batch` around it. */
#ifndef EPDCTL_OPEN_H
#define EPDCTL_OPEN_H

#include "screen.h"

/*
 * The preview @file if that is not NULL, for the panel @words or else for the usual screen. The usual
 * screen is the preview of `run` or `batch`, or else a panel. Inside a batch for it, it is the batch.
 */
struct screen *screen_open(const char *file, const char *words);

/*
 * The same for a command that starts a program, which then finds that screen as its usual one.
 * Dies unless the options --preview and --panel are fit for that.
 */
struct screen *screen_open_for_program(const char *file, const char *words);

#endif
