// SPDX-License-Identifier: GPL-2.0-only
/*
 * A work-around: refuse Plymouth, by the name of its process.
 *
 * Plymouth 24 draws on every card and framebuffer that udev knows, whatever its
 * seat, and so would wipe the picture at each boot and power-off. It has no
 * setting to leave one out, and it runs as root from before there is a service
 * manager to confine it. It does skip a device that it cannot open.
 *
 * The check can go once the supported distributions ship a Plymouth that skips
 * the devices of other seats, since the udev rule keeps the panel off seat0.
 */

#include <linux/moduleparam.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "splash.h"

static bool splash = true;
module_param(splash, bool, 0644);
MODULE_PARM_DESC(splash, "Let Plymouth's splash screen open the panels (default: true)");

int ssd16xx_splash_check(void)
{
	char name[TASK_COMM_LEN];

	get_task_comm(name, current);

	return READ_ONCE(splash) || strcmp(name, "plymouthd") ? 0 : -EPERM;
}

int ssd16xx_splash_open(struct drm_device *drm, struct drm_file *file)
{
	return ssd16xx_splash_check();
}
