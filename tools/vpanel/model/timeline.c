// SPDX-License-Identifier: GPL-2.0-only
/* The passing of time: pending events, the BUSY line and the time counters. */
#include "chip.h"

/* Waveshare warns that leaving the high voltage on damages the glass, but names no limit. */
#define VOLTAGE_IDLE_LIMIT_US	2000000

void vp_schedule(struct vp_chip *chip, enum vp_event event, u64 when)
{
	unsigned int i;

	chip->due[event] = when;
	chip->next_due = VP_NEVER;
	for (i = 0; i < VP_EVENTS; i++)
		chip->next_due = min(chip->next_due, chip->due[i]);
}

static bool busy_level(const struct vp_chip *chip)
{
	const struct vp_status *status = &chip->status;

	if (chip->environment.busy == VP_BUSY_LOW)
		return false;
	if (!chip->environment.connected)
		return chip->environment.busy_floats_high;
	if (chip->environment.busy == VP_BUSY_STUCK)
		return true;
	if (!status->powered || chip->in_reset)
		return chip->environment.busy_floats_high;
	if (vp_hung(chip))
		return true;
	if (chip->environment.ultrachip)
		return !chip->busy_shown;
	if (status->asleep)
		return !chip->environment.sleep_busy_low;
	return chip->busy_shown && !chip->glitching;
}

void vp_update_busy(struct vp_chip *chip)
{
	bool level = busy_level(chip);

	if (level == chip->status.busy)
		return;
	chip->status.busy = level;
	if (chip->listener->busy)
		chip->listener->busy(chip->context, level);
}

/* Makes the chip busy, and returns the time at which the work begins, after any busy-delay-ms. */
u64 vp_start_work(struct vp_chip *chip, u64 duration_us)
{
	u64 start = chip->status.now_us + chip->environment.busy_delay_ms * 1000ULL;

	chip->status.working = true;
	vp_schedule(chip, EVENT_WORK_ENDS, start + duration_us);
	if (chip->environment.busy_delay_ms) {
		vp_schedule(chip, EVENT_BUSY_RISES, start);
	} else {
		chip->busy_shown = true;
		vp_update_busy(chip);
	}
	return start;
}

/* The duration of a chore: a short operation, such as a soft reset, that no datasheet times. */
u64 vp_chore_us(const struct vp_chip *chip, u32 usual_us)
{
	return div_u64((u64)usual_us * chip->environment.chore_time_percent, 100);
}

static void watch_idle_voltage(struct vp_chip *chip)
{
	chip->voltage_idle_since = chip->status.now_us;
	vp_schedule(chip, EVENT_VOLTAGE_OVERDUE, chip->status.now_us + VOLTAGE_IDLE_LIMIT_US + 1);
}

void vp_set_analog(struct vp_chip *chip, bool on)
{
	if (on == chip->status.analog_on)
		return;
	chip->status.analog_on = on;
	if (on) {
		watch_idle_voltage(chip);
	} else {
		chip->status.stats.last_analog_off_us = chip->status.now_us;
		vp_schedule(chip, EVENT_VOLTAGE_OVERDUE, VP_NEVER);
	}
}

static void end_work(struct vp_chip *chip)
{
	if (chip->stop_analog)
		vp_set_analog(chip, false);
	else if (chip->status.refreshing && chip->status.analog_on)
		watch_idle_voltage(chip);
	chip->stop_analog = false;
	chip->status.working = false;
	chip->status.refreshing = false;
	chip->busy_shown = false;
}

static void handle_event(struct vp_chip *chip, enum vp_event event)
{
	switch (event) {
	case EVENT_BUSY_RISES:
		chip->busy_shown = true;
		break;
	case EVENT_DRIVE_STARTS:
		chip->driving = true;
		break;
	case EVENT_GLITCH_STARTS:
	case EVENT_GLITCH_ENDS:
		chip->glitching = event == EVENT_GLITCH_STARTS;
		break;
	case EVENT_BROWNOUT:
		vp_brown_out(chip);
		break;
	case EVENT_PAINT:
		vp_glass_paint(chip);
		chip->status.border = chip->status.last.border;
		break;
	case EVENT_DRIVE_ENDS:
		chip->driving = false;
		if (chip->swap_planes)
			vp_ram_swap(chip);
		break;
	case EVENT_WORK_ENDS:
		end_work(chip);
		break;
	case EVENT_RESET_TAKES_HOLD:
		vp_hard_reset(chip);
		break;
	case EVENT_RESET_CUTS_POWER:
		chip->cut_by_reset = true;
		vp_update_supply(chip);
		break;
	case EVENT_VOLTAGE_OVERDUE:
		/* The host cannot be blamed for a chip that hangs. */
		if (!chip->status.refreshing && !vp_hung(chip))
			vp_frown(chip, VP_VOLTAGE_LEFT_ON,
				 "the analog supply has been on for 2 s with no refresh");
		break;
	case VP_EVENTS:
		break;
	}
	vp_update_busy(chip);
}

static void count_time(struct vp_chip *chip, u64 until)
{
	struct vp_status *status = &chip->status;
	struct vp_stats *stats = &status->stats;
	u64 elapsed;

	if (until <= status->now_us)
		return;
	elapsed = until - status->now_us;
	status->now_us = until;

	if (status->working)
		stats->busy_us += elapsed;
	if (status->refreshing)
		stats->refresh_us += elapsed;
	if (chip->driving)
		stats->drive_us += elapsed;
	if (status->analog_on)
		stats->voltage_us += elapsed;
	if (status->analog_on && !status->refreshing)
		stats->voltage_idle_max_us = max(stats->voltage_idle_max_us,
						 until - chip->voltage_idle_since);
}

void vp_advance(struct vp_chip *chip, u64 now_us)
{
	while (chip->next_due <= now_us) {
		enum vp_event event = 0;

		while (chip->due[event] != chip->next_due)
			event++;
		count_time(chip, chip->next_due);
		vp_schedule(chip, event, VP_NEVER);
		handle_event(chip, event);
	}
	count_time(chip, now_us);
}

/*
 * When vp_advance() must next be called. Events that show only in counters and reports need no
 * wake-up, because whoever reads those calls vp_advance() first.
 */
u64 vp_next_wakeup(const struct vp_chip *chip)
{
	u64 next = VP_NEVER;
	unsigned int i;

	if (chip->next_due == VP_NEVER)
		return VP_NEVER;
	for (i = 0; i < VP_EVENTS; i++)
		if (i != EVENT_DRIVE_STARTS && i != EVENT_DRIVE_ENDS && i != EVENT_VOLTAGE_OVERDUE)
			next = min(next, chip->due[i]);
	return next;
}
