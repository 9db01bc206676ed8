/* SPDX-License-Identifier: GPL-2.0-only */
/* A screen that collects what several processes draw, and passes it on as a single drawing. */
#ifndef EPDCTL_BATCH_H
#define EPDCTL_BATCH_H

#include "screen.h"

struct batch;

/*
 * Starts to collect drawings for @screen. The batch lasts no longer than this process. @refresh is
 * the mode that the user named for the batch, or NULL for the strongest that a drawing asks for.
 */
struct batch *batch_begin(struct screen *screen, const char *refresh);

/* The address that other processes pass to batch_screen() to draw into @batch */
const char *batch_address(const struct batch *batch);

/* Lets programs that are started from now on find @batch with batch_inherited(). */
void batch_export(const struct batch *batch);

/* Ends and frees @batch, and draws what it has collected. Returns false if it was empty. */
bool batch_commit(struct batch *batch, gint64 *frame);

/* A screen that draws into the batch at @address, which was begun for @screen. g_free() it. */
struct screen *batch_screen(struct screen *screen, const char *address);

/* The innermost batch for @screen that this process runs in, or else @screen itself */
struct screen *batch_inherited(struct screen *screen);

/* The key of the innermost batch's screen, or NULL if this process does not run in a batch */
const char *batch_inherited_key(void);

#endif
