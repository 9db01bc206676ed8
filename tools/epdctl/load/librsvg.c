// SPDX-License-Identifier: GPL-2.0-only
#include <dlfcn.h>

#include "cli.h"
#include "librsvg.h"

#define RSVG_LIBRARY "librsvg-2.so.2"

void *svg_function(const char *name)
{
	static void *library;
	void *function;

	library = library ?: dlopen(RSVG_LIBRARY, RTLD_LAZY);
	function = library ? dlsym(library, name) : NULL;
	if (!function)
		die(EXIT_BAD_PICTURE, "an SVG needs librsvg: sudo apt install librsvg2-common (%s)",
		    dlerror());
	return function;
}
