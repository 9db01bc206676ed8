// SPDX-License-Identifier: GPL-2.0-only
/* Allocation helpers that exit if memory runs out, since the program has nothing to save. */
#include "replay.h"

void *checked(void *memory)
{
	if (!memory) {
		fputs("epd-replay: out of memory\n", stderr);
		exit(2);
	}
	return memory;
}

/* Makes room for one more element after @count. The capacity is always the next power of two. */
void *grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	return checked(reallocarray(array, count ? 2 * count : 1, size));
}
