/* SPDX-License-Identifier: GPL-2.0-only */
/* The doctor's findings. */
#ifndef EPDCTL_REPORT_H
#define EPDCTL_REPORT_H

#include <glib.h>

void report_only_problems(void);

G_GNUC_PRINTF(1, 2) void report_ok(const char *format, ...);
G_GNUC_PRINTF(1, 2) void report_note(const char *format, ...);

/* Follow each problem with its cure. */
G_GNUC_PRINTF(1, 2) void report_problem(const char *format, ...);
G_GNUC_PRINTF(1, 2) void report_cure(const char *format, ...);

int report_problem_count(void);

#endif
