/* SPDX-License-Identifier: GPL-2.0-only */
/* The processes that still use a lent panel after the command itself has ended. */
#ifndef EPDCTL_BORROWERS_H
#define EPDCTL_BORROWERS_H

#include "device/loan.h"

/* Puts a variable into the environment, by which the command's descendants are found later. */
void borrowers_mark(GKeyFile *loan);

/*
 * Returns when there are none. They get SIGTERM and later SIGKILL: at once, or with @patiently
 * only if epdctl is told to stop. The user is told their names at each step.
 */
void borrowers_end(GKeyFile *loan, bool patiently);

#endif
