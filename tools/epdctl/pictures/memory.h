/* SPDX-License-Identifier: GPL-2.0-only */
/* Checks for free memory in advance, since the out-of-memory killer may pick another program. */
#ifndef EPDCTL_MEMORY_H
#define EPDCTL_MEMORY_H

#include "render.h"

/* Bytes that the system, the container and this process's limits all still allow, without swap */
guint64 memory_free(void);

/* Dies unless there is enough free memory to decode @source (@bytes) and to render @canvas. */
void memory_require(const char *name, const struct source *source, guint64 bytes,
		    const struct canvas *canvas);

/*
 * Call this before loading a library that needs @mib of address space, since such libraries crash
 * if they hit `ulimit -v` while loading. Dies with @exit_code if less is available. @name is the
 * prefix of the error message.
 */
void memory_prepare_library(const char *name, int mib, int exit_code);

#endif
