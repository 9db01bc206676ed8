/* SPDX-License-Identifier: GPL-2.0-only */
/* Pango and the libraries under it are loaded on first use: linking them would slow every command. */
#ifndef EPDCTL_LAZY_H
#define EPDCTL_LAZY_H

#include <dlfcn.h>
#include <stdlib.h>

#include "cli.h"

#define PANGO_LIBRARY "libpangocairo-1.0.so.0"
/* Address space for Pango, the libraries under it and their fonts */
#define PANGO_MIB 40

#define LAZY(function) ((typeof(&function))find_function(#function))

static inline void *find_function(const char *name)
{
	static void *library;
	void *function;

	library = library ?: dlopen(PANGO_LIBRARY, RTLD_LAZY);
	function = library ? dlsym(library, name) : NULL;
	if (!function)
		die(EXIT_FAILURE, "text needs Pango: sudo apt install libpangocairo-1.0-0 (%s)",
		    dlerror());
	return function;
}

#endif
