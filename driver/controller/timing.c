// SPDX-License-Identifier: GPL-2.0-only
/*
 * A controller that browns out drops BUSY just as one that has finished does,
 * and most boards cannot be read back. The one sign left is that the refresh
 * was too short. But OTP waveforms differ between batches and shorten with
 * warmth, so a short length is believed when it comes twice.
 */

#include <linux/minmax.h>

#include "timing.h"

#define TIMEOUT_MARGIN_MS	2000
/* Unbind and suspend may wait this out, and the kernel's watchdogs bite at 120 s. */
#define TIMEOUT_LIMIT_MS	100000U
#define JITTER_MS		30

/* As rated, or else as on the slowest known glass. */
static unsigned int nominal(const struct ssd16xx_timing *timing)
{
	if (timing->rated_ms)
		return timing->rated_ms;

	return timing->color ? 30000 : 10000;
}

unsigned int ssd16xx_timing_longest(const struct ssd16xx_timing *timing, bool cold)
{
	/* Pigment is slow in the cold, and the OTP waveforms allow for it. */
	return min((cold ? 6 : 3) * nominal(timing) + TIMEOUT_MARGIN_MS, TIMEOUT_LIMIT_MS);
}

/* When a refresh that cannot be watched is probably over. */
unsigned int ssd16xx_timing_likely(const struct ssd16xx_timing *timing)
{
	return nominal(timing) * 3 / 2 + TIMEOUT_MARGIN_MS / 4;
}

static unsigned int just_under(unsigned int ms)
{
	return ms - min(ms, ms / 8 + JITTER_MS);
}

/* Under this, no waveform ran: the OTP may have none for the temperature. */
static unsigned int impossible(const struct ssd16xx_timing *timing)
{
	if (timing->from_host && timing->learned_ms)
		return just_under(timing->learned_ms);
	if (timing->rated_ms)
		return timing->rated_ms / (timing->from_host ? 2 : 4);
	if (timing->partial)
		return 50;

	return timing->color ? 2000 : 300;
}

unsigned int ssd16xx_timing_shortest(const struct ssd16xx_timing *timing)
{
	return max(impossible(timing),
		   timing->learned_ms ? just_under(timing->learned_ms) : timing->rated_ms * 2 / 3);
}

/* Whether a refresh whose length lay between the two bounds ran to its end. */
bool ssd16xx_timing_accept(struct ssd16xx_timing *timing, unsigned int at_least_ms,
			   unsigned int at_most_ms)
{
	if (at_most_ms < ssd16xx_timing_shortest(timing)) {
		bool repeated = timing->suspect_ms &&
				at_most_ms >= just_under(timing->suspect_ms) &&
				timing->suspect_ms >= just_under(at_least_ms);

		if (!repeated || at_most_ms < impossible(timing)) {
			timing->suspect_ms = at_most_ms;
			return false;
		}
	}

	timing->suspect_ms = 0;
	timing->learned_ms = min_not_zero(timing->learned_ms, at_least_ms);

	return true;
}
