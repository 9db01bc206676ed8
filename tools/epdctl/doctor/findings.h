/* SPDX-License-Identifier: GPL-2.0-only */
/* Collecting what the doctor finds, and printing it. */
#ifndef EPDCTL_FINDINGS_H
#define EPDCTL_FINDINGS_H

#include <glib.h>

/* What the next findings are about, for the JSON. @device may be NULL. */
void doctor_topic(const char *topic, const char *device);

G_GNUC_PRINTF(1, 2) void doctor_ok(const char *format, ...);
G_GNUC_PRINTF(1, 2) void doctor_note(const char *format, ...);
G_GNUC_PRINTF(1, 2) void doctor_problem(const char *format, ...);

/* Says what to do about the last finding. Every problem needs a cure. */
G_GNUC_PRINTF(1, 2) void doctor_cure(const char *format, ...);

enum finding_level { FINDING_OK, FINDING_NOTE, FINDING_PROBLEM };

int findings_count_problems(void);
void findings_print(enum finding_level least);
void findings_print_json(void);

#endif
