/* SPDX-License-Identifier: GPL-2.0-only */
/* The processes that still use a lent panel after the command itself has ended. */
#ifndef EPDCTL_BORROWERS_H
#define EPDCTL_BORROWERS_H

#include "loan.h"

/* Puts a variable into the environment, by which the command's descendants are found later. */
void borrowers_mark(GKeyFile *loan);

/* Returns when they have ended, or when epdctl is told to stop. */
void borrowers_wait(GKeyFile *loan);

/* Sends them SIGTERM, and after a while SIGKILL. */
void borrowers_stop(GKeyFile *loan);

#endif
