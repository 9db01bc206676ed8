// SPDX-License-Identifier: GPL-2.0-only
/* Runs the model on the kernel's clock, and records what it reports. */
#include <linux/crc32.h>

#include "virt.h"

static void note_violation(void *context, enum vp_violation kind, bool tolerated, const char *text)
{
	struct virt_panel *panel = context;
	u64 index = panel->violation_count++;

	if (index >= VIRT_VIOLATIONS_KEPT)
		return;
	panel->violations[index].time_us = vp_status(panel->chip)->now_us;
	panel->violations[index].kind = kind;
	strscpy(panel->violations[index].text, text, VP_TEXT_MAX);
}

static void note_refresh(void *context, const struct vp_refresh *refresh)
{
	struct virt_panel *panel = context;
	unsigned int index = panel->refresh_count++ % VIRT_REFRESHES_KEPT;

	panel->refreshes[index].start_us = refresh->start_us;
	panel->refreshes[index].end_us = refresh->end_us;
	panel->refreshes[index].kind = refresh->kind;
}

static void note_busy(void *context, bool level)
{
	struct virt_panel *panel = context;

	virt_trace_add(panel, RECORD_BUSY, &level, 1, 0);
	virt_irq_edge(panel, level);
}

static const struct vp_listener listener = {
	.violation = note_violation,
	.refresh = note_refresh,
	.busy = note_busy,
};

void virt_panel_catch_up(struct virt_panel *panel)
{
	lockdep_assert_held(&virt_lock);
	vp_advance(panel->chip, ktime_to_us(ktime_get()));
}

/* Sets the timer for the model's next event. A timer that is no longer needed is left to expire. */
void virt_panel_rearm(struct virt_panel *panel)
{
	u64 next = vp_next_wakeup(panel->chip);

	lockdep_assert_held(&virt_lock);
	if (next == VP_NEVER || next == panel->timer_us)
		return;
	panel->timer_us = next;
	hrtimer_start(&panel->timer, ns_to_ktime(next * NSEC_PER_USEC), HRTIMER_MODE_ABS);
}

static enum hrtimer_restart timer_expired(struct hrtimer *timer)
{
	struct virt_panel *panel = container_of(timer, struct virt_panel, timer);
	unsigned long flags;

	spin_lock_irqsave(&virt_lock, flags);
	if (panel->chip) {
		panel->timer_us = VP_NEVER;
		virt_panel_catch_up(panel);
		virt_panel_rearm(panel);
	}
	spin_unlock_irqrestore(&virt_lock, flags);
	return HRTIMER_NORESTART;
}

static bool pin_level(const struct virt_panel *panel, enum virt_pin pin, bool undriven)
{
	int line = panel->line[pin];

	if (line < 0 || !test_bit(line, &panel->gpio->outputs))
		return undriven;
	return test_bit(line, &panel->gpio->levels);
}

bool virt_panel_dc(const struct virt_panel *panel)
{
	return pin_level(panel, PIN_DC, false);
}

/* Passes any change of the supply or of RES# on to the model. */
void virt_panel_follow_pins(struct virt_panel *panel)
{
	bool power = pin_level(panel, PIN_ENABLE, panel->line[PIN_ENABLE] < 0) &&
		     (panel->supply_on || !panel->board.supply);
	bool reset = pin_level(panel, PIN_RESET, true);

	if (power == panel->power_level && reset == panel->reset_level)
		return;
	virt_panel_catch_up(panel);
	if (power != panel->power_level) {
		panel->power_level = power;
		virt_trace_add(panel, RECORD_POWER, &power, 1, 0);
		vp_set_power(panel->chip, power);
	}
	if (reset != panel->reset_level) {
		panel->reset_level = reset;
		virt_trace_add(panel, RECORD_RESET, &reset, 1, 0);
		vp_set_reset(panel->chip, reset);
	}
	virt_panel_rearm(panel);
}

void virt_panel_log_final_state(struct virt_panel *panel)
{
	const struct vp_status *status = vp_status(panel->chip);
	const struct vp_panel *glass = &panel->config.panel;
	bool white = true;
	unsigned int y;
	u32 crc = ~0;

	virt_panel_catch_up(panel);
	for (y = 0; y < glass->height; y++) {
		const u8 *row = vp_glass_row(panel->chip, y);

		crc = crc32_le(crc, row, glass->width);
		white &= !memchr_inv(row, VP_WHITE, glass->width);
	}
	pr_notice("epd-virt: final panel=%u analog_on=%d asleep=%d refreshing=%d refreshes=%llu violations=%llu white=%d crc32=%08x\n",
		  panel->number, status->analog_on, status->asleep, status->refreshing,
		  status->stats.refreshes, panel->violation_count, white, ~crc);
}

int virt_panel_start(struct virt_panel *panel)
{
	panel->chip = vp_create(&panel->config, &listener, panel);
	if (!panel->chip)
		return -ENOMEM;
	hrtimer_setup(&panel->timer, timer_expired, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	panel->timer_us = VP_NEVER;
	panel->power_level = true;
	panel->reset_level = true;
	return 0;
}

void virt_panel_stop(struct virt_panel *panel)
{
	struct vp_chip *chip = panel->chip;

	if (!chip)
		return;
	virt_trace_restart(panel, 0);
	spin_lock_irq(&virt_lock);
	panel->chip = NULL;
	spin_unlock_irq(&virt_lock);
	hrtimer_cancel(&panel->timer);
	vp_destroy(chip);
}
