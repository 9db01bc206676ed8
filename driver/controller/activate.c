// SPDX-License-Identifier: GPL-2.0-only
/* Starting a refresh and waiting for it to end. */

#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>

#include "activate.h"

/* Turning the drive voltage on takes 73 to 96 ms, on most chips even if it is on already. */
#define POWER_UP_MS	90
/* Turning it off takes 69 to 268 ms. */
#define POWER_DOWN_MS	140

static void sleep_uninterrupted(unsigned int ms)
{
	long left = msecs_to_jiffies(ms);

	while (left)
		left = schedule_timeout_idle(left);
}

/* Start the update steps. A transfer that is reported as failed may still have started them. */
static struct ssd16xx_busy_period start(struct ssd16xx_controller *ctl, u8 steps)
{
	struct ssd16xx_busy_period period = ssd16xx_busy_begin(&ctl->bus.busy);

	ssd16xx_send(ctl, SSD16XX_ACTIVATE, NULL, 0);
	period.sent = ktime_get();
	ctl->powered = !(steps & SSD16XX_ANALOG_OFF);

	return period;
}

/*
 * A missing panel and a broken BUSY wire look the same, but with a broken wire every retry
 * would flash the glass. So test BUSY by only turning the voltage on, which raises BUSY
 * just as a refresh does, and can be retried without wear.
 */
static void check_busy_wire(struct ssd16xx_controller *ctl)
{
	struct ssd16xx_busy_period period;

	ssd16xx_send_byte(ctl, SSD16XX_UPDATE_STEPS, SSD16XX_POWER_UP);
	if (ctl->fault)
		return;

	period = start(ctl, SSD16XX_POWER_UP);
	if (ssd16xx_busy_wait_high(&ctl->bus.busy, &period)) {
		ssd16xx_wait(ctl);
	} else if (!ctl->fault) {
		ctl->fault = SSD16XX_FAULT_NO_PANEL;
		ssd16xx_bus_ask_to_check_pins(&ctl->bus);
	}
}

/* Set the fault that the length of the refresh implies, if any. */
static void judge_length(struct ssd16xx_controller *ctl, struct ssd16xx_timing *timing,
			 const struct ssd16xx_busy_period *period, unsigned int overhead_ms)
{
	static const enum ssd16xx_fault faults[] = {
		[SSD16XX_ENDED_WELL] = SSD16XX_FAULT_NONE,
		[SSD16XX_ENDED_IN_DOUBT] = SSD16XX_FAULT_DOUBT,
		[SSD16XX_ENDED_EARLY] = SSD16XX_FAULT_INTERRUPTED,
	};
	unsigned int least_ms = period->at_least_ms - min(period->at_least_ms, overhead_ms);
	unsigned int most_ms = period->at_most_ms - min(period->at_most_ms, overhead_ms);

	/* A short refresh may mean a brown-out and lost registers, even if it is accepted. */
	ctl->stale |= most_ms < ssd16xx_timing_shortest(timing);
	ctl->fault = faults[ssd16xx_timing_judge(timing, least_ms, most_ms)];

	/*
	 * If colour glass ran its full waveform in place of a partial one, it has shown the
	 * old picture in the second RAM as the colour plane.
	 */
	if (ctl->mode == SSD16XX_PARTIAL && ctl->config->inks != SSD16XX_INKS_MONO &&
	    ssd16xx_lacks_partial(ctl))
		ctl->fault = SSD16XX_FAULT_DOUBT;
}

static void wait_for_refresh(struct ssd16xx_controller *ctl, struct ssd16xx_timing *timing,
			     struct ssd16xx_busy_period *period, unsigned int overhead_ms)
{
	/* Until one refresh has been timed, debounce every fall of BUSY as if it were early. */
	unsigned int shortest = timing->last_ms ? ssd16xx_timing_shortest(timing) + overhead_ms :
						  SSD16XX_REFRESH_LIMIT_MS;
	struct ssd16xx_busy *busy = &ctl->bus.busy;

	if (!ssd16xx_busy_wait_high(busy, period)) {
		if (ctl->fault)
			return;
		/* If the wire has just broken, a reset now would cut the refresh short. */
		sleep_uninterrupted(SSD16XX_REFRESH_LIMIT_MS);
		ctl->fault = SSD16XX_FAULT_NO_PANEL;
	} else if (!ssd16xx_busy_wait_low(busy, period, shortest, SSD16XX_REFRESH_LIMIT_MS)) {
		ctl->fault = SSD16XX_FAULT_BUSY_STUCK;
	} else if (!ctl->fault) {
		judge_length(ctl, timing, period, overhead_ms);
	}
}

/*
 * Carry out update steps that include SSD16XX_DISPLAY, and wait for their end.
 * Returns how long the waveform ran; that means nothing after a fault, and is 0
 * without a BUSY wire.
 */
unsigned int ssd16xx_activate(struct ssd16xx_controller *ctl, u8 steps)
{
	bool in_burst = ctl->mode == SSD16XX_PARTIAL && ctl->powered;
	struct ssd16xx_timing *timing = in_burst ? &ctl->burst_timing : &ctl->timings[ctl->mode];
	struct ssd16xx_busy *busy = &ctl->bus.busy;
	struct ssd16xx_busy_period period;
	unsigned int overhead_ms;

	/* Without BUSY we wait far longer than the refresh takes, so the chip must power down. */
	if (!ssd16xx_busy_is_wired(busy))
		steps |= SSD16XX_POWER_DOWN;
	else if (!READ_ONCE(busy->seen_high))
		check_busy_wire(ctl);

	ssd16xx_send_byte(ctl, SSD16XX_UPDATE_STEPS, steps);
	if (ctl->fault)
		return 0;

	overhead_ms = (steps & SSD16XX_ANALOG_ON ? POWER_UP_MS : 0) +
		      (steps & SSD16XX_ANALOG_OFF ? POWER_DOWN_MS : 0);
	period = start(ctl, steps);
	ctl->activated_at = period.sent;

	if (!ssd16xx_busy_is_wired(busy)) {
		sleep_uninterrupted(ssd16xx_timing_unwatched(timing));
		return 0;
	}

	atomic64_set(&ctl->slow_from, ktime_add_ms(period.sent, ssd16xx_timing_slow(timing)));
	wait_for_refresh(ctl, timing, &period, overhead_ms);
	atomic64_set(&ctl->slow_from, 0);

	return timing->last_ms;
}

/* The longest that a full refresh is expected to take if there is no fault. */
unsigned int ssd16xx_longest_refresh_ms(const struct ssd16xx_controller *ctl)
{
	const struct ssd16xx_timing *full = &ctl->timings[SSD16XX_FULL];

	if (!ssd16xx_busy_is_wired(&ctl->bus.busy))
		return ssd16xx_timing_unwatched(full);

	return min_t(unsigned int, ssd16xx_timing_slow(full), SSD16XX_REFRESH_LIMIT_MS);
}

/* Whether a refresh is under way and long past its rated time. Needs no lock. */
bool ssd16xx_is_slow(struct ssd16xx_controller *ctl)
{
	ktime_t slow_from = atomic64_read(&ctl->slow_from);

	return slow_from && ktime_after(ktime_get(), slow_from);
}

bool ssd16xx_lacks_partial(const struct ssd16xx_controller *ctl)
{
	return ssd16xx_timing_lacks_partial(&ctl->timings[SSD16XX_PARTIAL],
					    &ctl->timings[SSD16XX_FULL],
					    &ctl->timings[SSD16XX_FAST]);
}
