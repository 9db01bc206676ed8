// SPDX-License-Identifier: GPL-2.0-only
/*
 * A 9p transport, "polled", that is virtio without the sleeping.
 *
 * When QEMU counts time in instructions, an idle guest's clock jumps to its next timer. A program
 * that slept until the host had read a file would find that seconds had passed, and that its
 * timeouts had expired.
 */

#include <linux/module.h>
#include <linux/sched.h>
#include <net/9p/9p.h>
#include <net/9p/client.h>
#include <net/9p/transport.h>

static struct p9_trans_module *virtio;
static struct p9_trans_module polled;

static int polled_request(struct p9_client *client, struct p9_req_t *req)
{
	int err = virtio->request(client, req);

	while (!err && READ_ONCE(req->status) < REQ_STATUS_RCVD) {
		cpu_relax();
		cond_resched();
	}

	return err;
}

static int __init polled_init(void)
{
	virtio = v9fs_get_trans_by_name("virtio");
	if (!virtio)
		return -ENODEV;

	polled = *virtio;
	polled.name = "polled";
	polled.def = 0;
	polled.owner = THIS_MODULE;
	polled.request = polled_request;
	/* Zero-copy requests sleep inside the virtio transport. */
	polled.zc_request = NULL;
	v9fs_register_trans(&polled);

	return 0;
}
module_init(polled_init);

MODULE_DESCRIPTION("9p over virtio that does not let the guest's clock jump");
MODULE_LICENSE("GPL");
