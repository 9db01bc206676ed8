// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "files.h"
#include "traffic.h"

#define INSTANCE "/sys/kernel/tracing/instances/epdctl-%s"
#define EVENT "events/spi/spi_transfer_start/"

#define SSD_DEEP_SLEEP 0x10
#define SSD_ACTIVATE 0x20
#define UC_DEEP_SLEEP 0x07
#define UC_DEEP_SLEEP_KEY 0xa5
#define UC_REFRESH 0x12

void traffic_start(const char *device)
{
	g_autofree char *instance = g_strdup_printf(INSTANCE, device);
	g_autofree char *filter = NULL;
	int bus, chip_select;

	rmdir(instance);
	if (sscanf(device, "spi%d.%d", &bus, &chip_select) != 2 || mkdir(instance, 0700))
		return;
	/* A command is a transfer of one byte, because D/C changes before and after it. */
	filter = g_strdup_printf("bus_num == %d && chip_select == %d && len == 1", bus,
				 chip_select);
	if (write_text(instance, "buffer_size_kb", "8") ||
	    write_text(instance, "trace_clock", "mono") ||
	    write_text(instance, EVENT "filter", filter) ||
	    write_text(instance, EVENT "enable", "1"))
		rmdir(instance);
}

struct traffic traffic_read(const char *device)
{
	g_autofree char *instance = g_strdup_printf(INSTANCE, device);
	g_autofree char *text = read_text(instance, "trace") ?: g_strdup("");

	g_autoptr(GRegex) event = g_regex_new(" ([\\d.]+): spi_transfer_start: .* tx=\\[(..)\\]",
					      G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;
	struct traffic traffic = {};
	int previous = -1;

	for (g_regex_match(event, text, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_autofree char *seconds = g_match_info_fetch(match, 1);
		g_autofree char *digits = g_match_info_fetch(match, 2);
		int byte = g_ascii_strtoll(digits, NULL, 16);

		if (byte == SSD_ACTIVATE || byte == UC_REFRESH)
			traffic.refresh_us = g_ascii_strtod(seconds, NULL) * G_USEC_PER_SEC;
		traffic.ended_with_sleep = (previous == SSD_DEEP_SLEEP && (byte & 1)) ||
					   (previous == UC_DEEP_SLEEP && byte == UC_DEEP_SLEEP_KEY);
		previous = byte;
	}
	return traffic;
}

void traffic_stop(const char *device)
{
	g_autofree char *instance = g_strdup_printf(INSTANCE, device);

	rmdir(instance);
}
