/* SPDX-License-Identifier: GPL-2.0-only */
/* A screen that collects what several processes draw, and gives it to another screen at once. */
#ifndef EPDCTL_BATCH_H
#define EPDCTL_BATCH_H

#include "screen.h"

struct batch;

/*
 * Starts to collect for @screen. The batch lasts no longer than this process. @refresh is the one
 * that the user named for it, or NULL to take the strongest that a drawing asks for.
 */
struct batch *batch_begin(struct screen *screen, const char *refresh);

/* What other processes give to batch_screen() */
const char *batch_address(const struct batch *batch);

/* Lets programs that are started from now on find @batch with batch_inherited(). */
void batch_export(const struct batch *batch);

/* Ends and frees @batch, and draws what it has collected. Returns false if that is nothing. */
bool batch_commit(struct batch *batch, gint64 *frame);

/* The batch at @address, which collects for @screen. g_free() frees it. */
struct screen *batch_screen(struct screen *screen, const char *address);

/* The innermost batch for @screen that this process runs in, or else @screen itself */
struct screen *batch_inherited(struct screen *screen);

/* The key of the screen of the innermost batch that this process runs in, or NULL */
const char *batch_inherited_key(void);

#endif
