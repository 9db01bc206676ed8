/* SPDX-License-Identifier: GPL-2.0-only */
/* The installed kernels, and whether a module can be built for them. */
#ifndef EPDCTL_KERNELS_H
#define EPDCTL_KERNELS_H

#include <stdbool.h>

/* The release of the newest installed kernel with the flavour of @running, which may be itself */
char *kernel_next_boot(const char *running);

bool kernel_has_file(const char *release, const char *name);
bool kernel_has_module(const char *release);

/* A 64-bit kernel on a 32-bit system, whose compiler cannot build for it */
bool kernel_is_foreign(const char *release);

/* False where apt is known not to have linux-headers-@release. */
bool kernel_headers_are_packaged(const char *release);

#endif
