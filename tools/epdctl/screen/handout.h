/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Shared memory that the processes of one user access one at a time; each access is a "turn". The
 * memory disappears when the process that created it ends.
 */
#ifndef EPDCTL_HANDOUT_H
#define EPDCTL_HANDOUT_H

#include <stddef.h>

struct handout;

/* Allocates @size zeroed bytes, and starts a thread that grants turns until handout_end(). */
struct handout *handout_begin(size_t size);
const char *handout_address(const struct handout *handout);

/* Waits for the current turn to end, and frees @handout. Returns the memory, to munmap() later. */
void *handout_end(struct handout *handout);

struct turn {
	int connection;
	void *memory;
	size_t size;
};

/* Waits for exclusive access to the @size bytes of the handout at @address. Dies on failure. */
struct turn turn_take(const char *address, size_t size);
void turn_end(struct turn *turn);

#endif
