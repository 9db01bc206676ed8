/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The record of a panel that is lent to a program. It is a file in /run, which shows other epdctl
 * processes who has the panel, and holds all that is needed to take the panel back if the lender
 * (the `epdctl lend` process) dies.
 */
#ifndef EPDCTL_LOAN_H
#define EPDCTL_LOAN_H

#include <glib.h>
#include <stdbool.h>

/* A record for @device, such as "spi0.0", that has not been stored yet */
GKeyFile *loan_new(const char *device);

/* NULL unless @device is lent. */
GKeyFile *loan_load(const char *device);

/* The records of the lent panels that match @wanted, a value of --device; of all if it is NULL */
GPtrArray *loan_list(const char *wanted);
bool loan_exists(const char *wanted);

/* Returns false, having said why, if it fails. */
bool loan_store(GKeyFile *loan);
void loan_end(GKeyFile *loan);

/* Whether the panel has come back from a loan since boot. This needs no privileges. */
bool loan_has_ended(const char *device_name);

/* NULL or 0 if there is no such @key. The text lasts until the program ends. */
const char *loan_get(GKeyFile *loan, const char *key);
gint64 loan_get_number(GKeyFile *loan, const char *key);
void loan_set(GKeyFile *loan, const char *key, const char *value);
void loan_set_number(GKeyFile *loan, const char *key, gint64 value);

/* Records this process as the lender, which is responsible for taking the panel back. */
void loan_claim(GKeyFile *loan);
bool loan_has_lender(GKeyFile *loan);

/* Who has the panel, and how to get it back */
char *loan_describe(GKeyFile *loan);
char *loan_cure(GKeyFile *loan);

/* Dies with those two messages if a panel that matches @wanted is lent. NULL matches any panel. */
void loan_die_if_lent(const char *wanted);

#endif
