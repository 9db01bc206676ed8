// SPDX-License-Identifier: GPL-2.0-only
/*
 * The owner listens on an abstract Unix socket, and sends a memfd to one connection at a time. So
 * there is no file to clean up or to go stale, and no descriptor for a script to pass on. Anybody
 * can connect to such a socket, or bind its name later, so each end checks the other's user ID.
 */
#include <errno.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "cli.h"
#include "handout.h"

/* Debian 12's headers are older than this flag. */
#ifndef MFD_NOEXEC_SEAL
#define MFD_NOEXEC_SEAL 0x0008U
#endif

#define ENDED "the batch that this call belongs to has ended, so the call has no effect"

struct handout {
	/* The owner's user ID, a dash and a random word */
	char *address;
	int listener;
	int file;
	size_t size;
	GThread *thread;
};

/* A one-byte message that carries a file descriptor (SCM_RIGHTS) */
struct parcel {
	struct msghdr message;
	struct iovec data;
	char byte;

	_Alignas(long) char control[CMSG_SPACE(sizeof(int))];
};

static void parcel_init(struct parcel *parcel)
{
	*parcel = (struct parcel){
		.message = { .msg_iov = &parcel->data, .msg_iovlen = 1,
			     .msg_control = parcel->control,
			     .msg_controllen = sizeof(parcel->control) },
		.data = { &parcel->byte, 1 },
	};
}

static void require(bool ok)
{
	if (!ok)
		die(EXIT_FAILURE, "cannot share the batch: %s", g_strerror(errno));
}

static int open_socket(const char *address, struct sockaddr_un *name)
{
	int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);

	require(fd >= 0);
	*name = (struct sockaddr_un){ .sun_family = AF_UNIX };
	g_snprintf(name->sun_path + 1, sizeof(name->sun_path) - 1, "epdctl-batch-%s", address);
	return fd;
}

static uid_t peer_uid(int connection)
{
	struct ucred peer = { .uid = -1 };
	socklen_t size = sizeof(peer);

	getsockopt(connection, SOL_SOCKET, SO_PEERCRED, &peer, &size);
	return peer.uid;
}

static void give_turn(const struct handout *handout, int connection)
{
	struct cmsghdr *header;
	struct parcel parcel;

	parcel_init(&parcel);
	header = CMSG_FIRSTHDR(&parcel.message);
	*header = (struct cmsghdr){ .cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET,
				    .cmsg_type = SCM_RIGHTS };
	memcpy(CMSG_DATA(header), &handout->file, sizeof(int));
	/* The turn lasts until the other end closes the connection. */
	if (sendmsg(connection, &parcel.message, MSG_NOSIGNAL) == 1)
		TEMP_FAILURE_RETRY(recv(connection, &parcel.byte, 1, 0));
}

static void *give_turns(void *data)
{
	const struct handout *handout = data;
	int connection;

	while ((connection = TEMP_FAILURE_RETRY(accept4(handout->listener, NULL, NULL,
							SOCK_CLOEXEC))) >= 0) {
		uid_t user = peer_uid(connection);

		if (user == geteuid() || !user)
			give_turn(handout, connection);
		close(connection);
	}
	return NULL;
}

static void *map(int file, size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);

	require(memory != MAP_FAILED);
	close(file);
	return memory;
}

struct handout *handout_begin(size_t size)
{
	struct handout *handout = g_new(struct handout, 1);
	struct sockaddr_un name;

	/* Linux 6.6 logs a warning without MFD_NOEXEC_SEAL, but 6.1 rejects the flag. */
	handout->file = memfd_create("batch", MFD_CLOEXEC | MFD_NOEXEC_SEAL);
	if (handout->file < 0 && errno == EINVAL)
		handout->file = memfd_create("batch", MFD_CLOEXEC);
	require(handout->file >= 0 && !ftruncate(handout->file, size));
	handout->size = size;

	handout->address = g_strdup_printf("%u-%08x%08x", geteuid(), g_random_int(),
					   g_random_int());
	handout->listener = open_socket(handout->address, &name);
	require(!bind(handout->listener, (struct sockaddr *)&name, sizeof(name)) &&
		!listen(handout->listener, SOMAXCONN));
	handout->thread = g_thread_new("batch", give_turns, handout);
	return handout;
}

const char *handout_address(const struct handout *handout)
{
	return handout->address;
}

void *handout_end(struct handout *handout)
{
	void *memory;

	shutdown(handout->listener, SHUT_RDWR);
	g_thread_join(handout->thread);
	close(handout->listener);
	memory = map(handout->file, handout->size);
	g_free(handout->address);
	g_free(handout);
	return memory;
}

struct turn turn_take(const char *address, size_t size)
{
	uid_t owner = strtoul(address, NULL, 10);
	struct sockaddr_un name;
	int connection = open_socket(address, &name), file;
	struct parcel parcel;
	struct stat status;

	if (connect(connection, (struct sockaddr *)&name, sizeof(name)) ||
	    peer_uid(connection) != owner)
		die(EXIT_FAILURE, ENDED);
	parcel_init(&parcel);
	if (TEMP_FAILURE_RETRY(recvmsg(connection, &parcel.message, MSG_CMSG_CLOEXEC)) != 1 ||
	    !CMSG_FIRSTHDR(&parcel.message)) {
		if (geteuid() && geteuid() != owner)
			die(EXIT_DENIED, "only the user who began a batch can draw into it");
		die(EXIT_FAILURE, ENDED);
	}
	memcpy(&file, CMSG_DATA(CMSG_FIRSTHDR(&parcel.message)), sizeof(file));
	require(!fstat(file, &status));
	if ((size_t)status.st_size != size)
		die(EXIT_USAGE, "the batch is for a screen of another size, or of another epdctl");
	return (struct turn){ connection, map(file, size), size };
}

void turn_end(struct turn *turn)
{
	munmap(turn->memory, turn->size);
	close(turn->connection);
}
