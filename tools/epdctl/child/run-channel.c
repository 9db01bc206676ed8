// SPDX-License-Identifier: GPL-2.0-only
/*
 * The channel is a datagram socket with a random name in Linux's abstract namespace. It needs no
 * disk and no inherited descriptor. The name disappears when `epdctl run` exits, so the reports of
 * a program that outlives it go nowhere.
 *
 * The environment variable VARIABLE holds "NAME:KEY". Every user can list the names of sockets, so
 * a report counts only if it begins with KEY. Two bytes follow: an enum run_stage, and the exit
 * status of a failure or 0.
 */
#include <errno.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include "cli.h"
#include "run-channel.h"

#define VARIABLE "EPDCTL_RUN_CHANNEL"
/* The key is a UUID in text form. */
#define KEY_LENGTH 36

struct report {
	char key[KEY_LENGTH];
	uint8_t stage;
	uint8_t failure;
};

static struct {
	int socket;
	char *key;
	GThread *reader;
	int closing;
	struct run_outcome outcome;
} channel;

/* Returns the length of the address. */
static socklen_t make_address(struct sockaddr_un *address, const char *name)
{
	*address = (struct sockaddr_un){ .sun_family = AF_UNIX };
	g_strlcpy(address->sun_path + 1, name, sizeof(address->sun_path) - 1);
	return offsetof(struct sockaddr_un, sun_path) + 1 + strlen(address->sun_path + 1);
}

/* A socket may queue only 10 datagrams, so this thread reads them while the program runs. */
static void *read_reports(G_GNUC_UNUSED void *unused)
{
	struct run_outcome *outcome = &channel.outcome;
	struct report report;
	ssize_t length;

	do {
		length = recv(channel.socket, &report, sizeof(report), 0);
		if (length == sizeof(report) && !memcmp(report.key, channel.key, KEY_LENGTH)) {
			outcome->stage = MAX(outcome->stage, report.stage);
			outcome->failure = outcome->failure ?: report.failure;
		}
	} while (length > 0 || !g_atomic_int_get(&channel.closing));
	return NULL;
}

void run_channel_open(void)
{
	g_autofree char *id = g_uuid_string_random();
	g_autofree char *name = g_strconcat("epdctl-run-", id, NULL);
	g_autofree char *value = NULL;
	struct sockaddr_un address;
	socklen_t length = make_address(&address, name);
	sigset_t all, before;

	channel.socket = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (channel.socket < 0 || bind(channel.socket, (struct sockaddr *)&address, length))
		die(EXIT_FAILURE, "cannot make a Unix socket: %s", g_strerror(errno));
	channel.key = g_uuid_string_random();
	value = g_strconcat(name, ":", channel.key, NULL);
	setenv(VARIABLE, value, 1);

	/* The reader thread inherits this mask, so all signals go to the main thread. */
	sigfillset(&all);
	sigprocmask(SIG_SETMASK, &all, &before);
	channel.reader = g_thread_new("reports", read_reports, NULL);
	sigprocmask(SIG_SETMASK, &before, NULL);
}

struct run_outcome run_channel_close(void)
{
	g_atomic_int_set(&channel.closing, true);
	/* After this, recv() returns the datagrams that are still queued, and then 0. */
	shutdown(channel.socket, SHUT_RD);
	g_thread_join(channel.reader);
	close(channel.socket);
	return channel.outcome;
}

void run_channel_tell_screen_used(void)
{
	g_auto(GStrv) parts = g_strsplit(getenv(VARIABLE) ?: "", ":", 2);
	struct report report = { .stage = RUN_USED_SCREEN };
	/* Sending blocks for long only if `epdctl run` is stopped and its queue is full. */
	struct timeval timeout = { .tv_sec = 1 };
	struct sockaddr_un address;
	socklen_t length;
	int fd;

	if (g_strv_length(parts) != 2 || strlen(parts[1]) != KEY_LENGTH)
		return;
	length = make_address(&address, parts[0]);
	memcpy(report.key, parts[1], KEY_LENGTH);
	fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return;
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));
	sendto(fd, &report, sizeof(report), MSG_NOSIGNAL, (struct sockaddr *)&address, length);
	close(fd);
}
