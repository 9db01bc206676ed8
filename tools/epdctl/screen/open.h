/* SPDX-License-Identifier: GPL-2.0-only */
/* Chooses a command's screen, from its options and any enclosing `epdctl run` or `batch`. */
#ifndef EPDCTL_OPEN_H
#define EPDCTL_OPEN_H

#include "screen.h"

/*
 * With @file, opens that preview file, modelled on the panel that @words names or else on the
 * default screen. Without @file, opens the default screen: the preview of an enclosing `run` or
 * `batch`, or else an attached panel. Inside a batch for the chosen screen, returns the batch.
 */
struct screen *screen_open(const char *file, const char *words);

/*
 * Like screen_open(), for a command that starts a program. The screen becomes that program's
 * default screen. Dies if the values of --preview and --panel cannot be used for a program.
 */
struct screen *screen_open_for_program(const char *file, const char *words);

#endif
