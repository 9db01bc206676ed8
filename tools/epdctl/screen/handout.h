/* SPDX-License-Identifier: GPL-2.0-only */
/* Memory that the processes of one user take turns with, and that ends with its owner. */
#ifndef EPDCTL_HANDOUT_H
#define EPDCTL_HANDOUT_H

#include <stddef.h>

struct handout;

/* Makes @size bytes of zeros, and hands them out from a thread until handout_end(). */
struct handout *handout_begin(size_t size);
const char *handout_address(const struct handout *handout);

/* Waits for the present turn, then frees @handout. Returns its memory, for munmap(). */
void *handout_end(struct handout *handout);

struct turn {
	int connection;
	void *memory;
	size_t size;
};

/* Waits for a turn with the @size bytes at @address. Dies if it cannot have one. */
struct turn turn_take(const char *address, size_t size);
void turn_end(struct turn *turn);

#endif
