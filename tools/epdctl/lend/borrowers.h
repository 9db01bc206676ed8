/* SPDX-License-Identifier: GPL-2.0-only */
/* The processes that still use a lent panel after the command itself has ended. */
#ifndef EPDCTL_BORROWERS_H
#define EPDCTL_BORROWERS_H

#include "device/loan.h"

/* Puts a variable into the environment, by which the command's descendants are found later. */
void borrowers_mark(GKeyFile *loan);

/*
 * Returns when no borrower is left. Borrowers get SIGTERM, and later SIGKILL. With @patiently,
 * waits for them to end by themselves instead, unless epdctl is told to stop. Each step prints
 * their names.
 */
void borrowers_end(GKeyFile *loan, bool patiently);

#endif
