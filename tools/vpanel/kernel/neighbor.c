// SPDX-License-Identifier: GPL-2.0-only
/* A second device on a panel's bus, which measures how long it is kept waiting. */
#include <linux/kthread.h>
#include <linux/slab.h>

#include "virt.h"

#define NEIGHBOR_HZ		10000000
/* The period to use until the "set" that starts the thread has stored its own. */
#define FIRST_PERIOD_US		1000

static int neighbor_thread(void *data)
{
	struct virt_panel *panel = data;
	struct virt_counters *counters = &panel->counters;
	u8 byte = 0;

	for (;;) {
		ktime_t start = ktime_get(), pause;
		u64 waited_us;

		/* This copies the byte to a DMA-safe buffer. */
		spi_write_then_read(panel->neighbor, &byte, 1, NULL, 0);
		waited_us = ktime_us_delta(ktime_get(), start);

		spin_lock_irq(&virt_lock);
		counters->neighbor_transfers++;
		counters->neighbor_wait_max_us = max(counters->neighbor_wait_max_us, waited_us);
		pause = ktime_add_us(0, panel->switches.neighbor_period_us ?: FIRST_PERIOD_US);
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
	task = kthread_run(neighbor_thread, panel, "epd-neighbor/%u", panel->number);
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
