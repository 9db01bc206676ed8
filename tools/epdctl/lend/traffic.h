/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the borrower last sent to the controller, from the kernel's SPI trace events. BUSY is high
 * both in a refresh and in deep sleep, and only the last command tells the two apart.
 */
#ifndef EPDCTL_TRAFFIC_H
#define EPDCTL_TRAFFIC_H

#include <glib.h>
#include <stdbool.h>

/* All zero if the kernel has no tracing, or the program bypassed the kernel's SPI driver */
struct traffic {
	/* When a refresh may last have been started, as g_get_monotonic_time(); 0 if unknown */
	gint64 refresh_us;
	bool ended_with_sleep;
};

/* The kernel does the recording, so it goes on if epdctl dies. */
void traffic_start(const char *device);
struct traffic traffic_read(const char *device);
void traffic_stop(const char *device);

#endif
