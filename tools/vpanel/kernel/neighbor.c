// SPDX-License-Identifier: GPL-2.0-only
/* A second device on a panel's bus, which measures how long it is kept waiting. */
#include <linux/kthread.h>
#include <linux/slab.h>

#include "virt.h"

#define NEIGHBOR_HZ		10000000
/* Until the "set" that starts the thread has stored the period. */
#define FIRST_PERIOD_US		1000

static int chatter(void *data)
{
	struct virt_panel *panel = data;
	u8 byte = 0;

	for (;;) {
		ktime_t start = ktime_get(), pause;

		/* This copies the byte to a DMA-safe buffer. */
		spi_write_then_read(panel->neighbor, &byte, 1, NULL, 0);

		spin_lock_irq(&virt_lock);
		panel->counters.neighbor_transfers++;
		panel->counters.neighbor_wait_max_us = max_t(u64, ktime_us_delta(ktime_get(), start),
							     panel->counters.neighbor_wait_max_us);
		pause = (u64)(panel->switches.neighbor_period_us ?: FIRST_PERIOD_US) * NSEC_PER_USEC;
		spin_unlock_irq(&virt_lock);

		set_current_state(TASK_IDLE);
		if (kthread_should_stop())
			break;
		schedule_hrtimeout(&pause, HRTIMER_MODE_REL);
	}
	__set_current_state(TASK_RUNNING);
	return 0;
}

int virt_neighbor_start(struct virt_panel *panel)
{
	struct spi_board_info info = {
		.modalias = "epd-virt-neighbor",
		.max_speed_hz = NEIGHBOR_HZ,
		.chip_select = VIRT_CHIP_SELECTS + panel->board.chip_select,
	};
	struct task_struct *task;

	if (panel->neighbor)
		return 0;
	panel->neighbor = spi_new_device(panel->bus->controller, &info);
	if (!panel->neighbor)
		return -ENODEV;
	task = kthread_run(chatter, panel, "epd-neighbor/%u", panel->number);
	if (IS_ERR(task)) {
		virt_neighbor_stop(panel);
		return PTR_ERR(task);
	}
	panel->neighbor_task = task;
	return 0;
}

void virt_neighbor_stop(struct virt_panel *panel)
{
	if (panel->neighbor_task)
		kthread_stop(panel->neighbor_task);
	spi_unregister_device(panel->neighbor);
	panel->neighbor_task = NULL;
	panel->neighbor = NULL;
}
