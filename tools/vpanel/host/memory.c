// SPDX-License-Identifier: GPL-2.0-only
/* Allocation for a program that has nothing to save if it fails. */
#include "replay.h"

void *checked(void *memory)
{
	if (!memory) {
		fputs("epd-replay: out of memory\n", stderr);
		exit(2);
	}
	return memory;
}

/* Makes room for one more after @count. The capacity is always the next power of two. */
void *grow(void *array, size_t count, size_t size)
{
	if (count & (count - 1))
		return array;
	return checked(reallocarray(array, count ? 2 * count : 1, size));
}
