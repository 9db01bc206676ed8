// SPDX-License-Identifier: GPL-2.0-only
/* Starting a refresh and seeing it to its end. */

#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/spi/spi.h>

#include "activate.h"

/* What turning the drive voltage on adds to a refresh (GxEPD2: 73 to 100 ms). */
#define POWER_UP_MS		90

/* Carry out update steps that include SSD16XX_DISPLAY, and wait for their end. */
void ssd16xx_activate(struct ssd16xx_controller *ctl, u8 steps, bool cold)
{
	struct ssd16xx_timing *timing = &ctl->timings[ctl->mode];
	unsigned int longest = ssd16xx_timing_longest(timing, cold);
	unsigned int ramp = ctl->powered ? 0 : POWER_UP_MS;
	unsigned int shortest = ssd16xx_timing_shortest(timing) + ramp;
	struct ssd16xx_busy *busy = &ctl->bus.busy;
	struct ssd16xx_busy_spell spell;
	bool rose;

	ssd16xx_send_byte(ctl, SSD16XX_UPDATE_STEPS, steps);
	if (ctl->fault)
		return;

	/* Even a transfer that is reported as failed may have started the refresh. */
	spell = ssd16xx_busy_begin(busy);
	ssd16xx_send(ctl, SSD16XX_ACTIVATE, NULL, 0);
	spell.sent = ktime_get();
	ctl->powered = !(steps & SSD16XX_ANALOG_OFF);

	rose = ssd16xx_busy_wait_high(busy, &spell);
	if (!rose && !ctl->fault) {
		/* If only the BUSY wire is broken, a reset now would cut a refresh short. */
		schedule_timeout_idle(msecs_to_jiffies(ssd16xx_timing_likely(timing)));
		ctl->fault = SSD16XX_FAULT_NO_PANEL;
	}
	if (!rose)
		return;

	/* Until one refresh has been timed, any end may be an early one. */
	if (!ssd16xx_busy_wait_low(busy, &spell, timing->learned_ms ? shortest : longest, longest))
		ctl->fault = SSD16XX_FAULT_BUSY_STUCK;
	if (ctl->fault)
		return;

	if (!ssd16xx_timing_accept(timing, spell.at_least_ms - min(spell.at_least_ms, ramp),
				   spell.at_most_ms - min(spell.at_most_ms, ramp)))
		ctl->fault = SSD16XX_FAULT_INTERRUPTED;
	else if (spell.at_most_ms < shortest)
		dev_notice(&ctl->bus.dbi.spi->dev,
			   "taking %u ms as the true length of a %s refresh; if the picture is weak, check the supply\n",
			   spell.at_most_ms, ssd16xx_mode_names[ctl->mode]);
}
