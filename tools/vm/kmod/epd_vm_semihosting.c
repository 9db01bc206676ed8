// SPDX-License-Identifier: GPL-2.0-only
/*
 * The host's files and a way to end QEMU, for boards that have no virtio.
 *
 * The 9p transport "semihosting" talks to file_server.py through two FIFOs in
 * QEMU's working directory. A call takes one instruction, so the guest's clock
 * stands still while the host works.
 */

#include <linux/fs_context.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/reboot.h>
#include <linux/slab.h>
#include <net/9p/9p.h>
#include <net/9p/client.h>
#include <net/9p/transport.h>

#define TAG_BYTES	16

enum { SYS_OPEN = 0x01, SYS_WRITE = 0x05, SYS_READ = 0x06, SYS_EXIT_EXTENDED = 0x20 };
enum { OPEN_TO_READ = 1, OPEN_TO_WRITE = 5 };
enum { APPLICATION_EXIT = 0x20026 };

static DEFINE_MUTEX(channel_lock);
static long requests = -1, replies = -1;

static long call_host(long operation, long first, long second, long third)
{
	long arguments[] = { first, second, third };
#ifdef CONFIG_ARM64
	register long result asm("x0") = operation;
	register long *block asm("x1") = arguments;

	asm volatile("hlt #0xf000" : "+r" (result) : "r" (block) : "memory");
#else
	register long result asm("r0") = operation;
	register long *block asm("r1") = arguments;

	asm volatile("svc #0x123456" : "+r" (result) : "r" (block) : "memory", "lr");
#endif
	return result;
}

static long open_fifo(const char *name, long mode)
{
	return call_host(SYS_OPEN, (long)name, mode, strlen(name));
}

/* The host answers with the number of bytes that it did not move. */
static int move_bytes(long operation, long fifo, void *bytes, size_t count)
{
	while (count) {
		size_t left = call_host(operation, fifo, (long)bytes, count);

		if (left >= count)
			return -EIO;
		bytes += count - left;
		count = left;
	}
	return 0;
}

static int receive(struct p9_fcall *reply)
{
	__le32 size;
	int err;

	err = move_bytes(SYS_READ, replies, &size, sizeof(size));
	if (err)
		return err;
	reply->size = le32_to_cpu(size);
	if (reply->size > reply->capacity)
		return -EIO;
	memcpy(reply->sdata, &size, sizeof(size));
	return move_bytes(SYS_READ, replies, reply->sdata + sizeof(size),
			  reply->size - sizeof(size));
}

static int semihosting_request(struct p9_client *client, struct p9_req_t *req)
{
	int err;

	mutex_lock(&channel_lock);
	err = move_bytes(SYS_WRITE, requests, client->trans, TAG_BYTES) ?:
	      move_bytes(SYS_WRITE, requests, req->tc.sdata, req->tc.size) ?:
	      receive(&req->rc);
	mutex_unlock(&channel_lock);
	if (!err)
		p9_client_cb(client, req, REQ_STATUS_RCVD);
	return err;
}

static int connect_share(struct p9_client *client, const char *tag)
{
	mutex_lock(&channel_lock);
	if (requests < 0) {
		requests = open_fifo("requests", OPEN_TO_WRITE);
		replies = open_fifo("replies", OPEN_TO_READ);
	}
	mutex_unlock(&channel_lock);
	if (requests < 0 || replies < 0)
		return -ENOENT;

	client->trans = kzalloc(TAG_BYTES, GFP_KERNEL);
	if (!client->trans)
		return -ENOMEM;
	strscpy(client->trans, tag, TAG_BYTES);
	client->status = Connected;
	return 0;
}

#ifdef CREATE_TAKES_CONTEXT
static int semihosting_create(struct p9_client *client, struct fs_context *context)
{
	return connect_share(client, context->source);
}
#else
static int semihosting_create(struct p9_client *client, const char *tag, char *options)
{
	return connect_share(client, tag);
}
#endif

static void semihosting_close(struct p9_client *client)
{
	kfree(client->trans);
}

/* No request is ever left waiting. */
static int semihosting_cancel(struct p9_client *client, struct p9_req_t *req)
{
	return 1;
}

static struct p9_trans_module transport = {
	.name = "semihosting",
	.maxsize = SZ_128K,
	.owner = THIS_MODULE,
	.create = semihosting_create,
	.close = semihosting_close,
	.request = semihosting_request,
	.cancel = semihosting_cancel,
};

static int end_qemu(struct sys_off_data *data)
{
	call_host(SYS_EXIT_EXTENDED, APPLICATION_EXIT, 0, 0);

	return NOTIFY_DONE;
}

static int __init semihosting_init(void)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, "epd-vm,semihosting");

	/* QEMU's "virt" machine uses this initramfs too, and there a semihosting call is fatal. */
	if (!node)
		return 0;
	of_node_put(node);
	v9fs_register_trans(&transport);

	return PTR_ERR_OR_ZERO(register_sys_off_handler(SYS_OFF_MODE_RESTART, SYS_OFF_PRIO_HIGH,
							end_qemu, NULL));
}
module_init(semihosting_init);

MODULE_DESCRIPTION("9p and restart through QEMU's semihosting");
MODULE_LICENSE("GPL");
