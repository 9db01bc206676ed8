/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The record of a panel that is lent to a program. It is a file in /run, which tells other calls
 * of epdctl where the panel is, and holds all that is needed to take it back if the lender dies.
 */
#ifndef EPDCTL_LOAN_H
#define EPDCTL_LOAN_H

#include <glib.h>
#include <stdbool.h>

/* A record for @device, such as "spi0.0", that has not been stored yet */
GKeyFile *loan_new(const char *device);

/* NULL unless @device is lent. */
GKeyFile *loan_load(const char *device);

/* The records of all panels that are lent, or of those that @wanted, a --device, names */
GPtrArray *loan_list(const char *wanted);
bool loan_exists(const char *wanted);

/* Returns false, having said why, if it fails. */
bool loan_store(GKeyFile *loan);
void loan_end(GKeyFile *loan);

/* Whether that panel has come back from a loan since the system started. Any user may ask. */
bool loan_has_ended(const char *device_name);

/* NULL or 0 if there is no such @key. The text lasts until the program ends. */
const char *loan_get(GKeyFile *loan, const char *key);
gint64 loan_get_number(GKeyFile *loan, const char *key);
void loan_set(GKeyFile *loan, const char *key, const char *value);
void loan_set_number(GKeyFile *loan, const char *key, gint64 value);

/* Makes this process the lender, which answers for taking the panel back. */
void loan_claim(GKeyFile *loan);
bool loan_has_lender(GKeyFile *loan);

/* Who has the panel, and how to get it back */
char *loan_describe(GKeyFile *loan);
char *loan_cure(GKeyFile *loan);

/* Dies, saying the above, if a panel that @wanted names is lent. NULL names any. */
void loan_die_if_lent(const char *wanted);

#endif
