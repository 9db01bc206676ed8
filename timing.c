// SPDX-License-Identifier: GPL-2.0-only
/*
 * A controller that browns out drops BUSY just as one that has finished does,
 * and most boards cannot be read back. The one sign left is that the refresh
 * was too short. But OTP waveforms differ between batches and shorten with
 * warmth, so a short length is believed when it comes twice.
 */

#include <linux/minmax.h>

#include "timing.h"

#define UNRATED_MONO_MS		10000
#define UNRATED_COLOR_MS	30000
#define TIMEOUT_MARGIN_MS	2000
#define JITTER_MS		30

unsigned int ssd16xx_timing_longest(const struct ssd16xx_timing *timing, bool color, bool cold)
{
	unsigned int rated = timing->rated_ms ?: color ? UNRATED_COLOR_MS : UNRATED_MONO_MS;

	/* Pigment is slow in the cold, and the OTP waveforms allow for it. */
	return (cold ? 6 : 3) * rated + TIMEOUT_MARGIN_MS;
}

static unsigned int just_under(unsigned int ms)
{
	return ms - min(ms, ms / 8 + JITTER_MS);
}

unsigned int ssd16xx_timing_shortest(const struct ssd16xx_timing *timing)
{
	return timing->learned_ms ? just_under(timing->learned_ms) : timing->rated_ms * 2 / 3;
}

/* Whether a refresh whose length lay between the two bounds ran to its end. */
bool ssd16xx_timing_accept(struct ssd16xx_timing *timing, unsigned int at_least_ms,
			   unsigned int at_most_ms)
{
	if (at_most_ms < ssd16xx_timing_shortest(timing)) {
		bool repeated = timing->suspect_ms &&
				at_most_ms >= just_under(timing->suspect_ms) &&
				timing->suspect_ms >= just_under(at_least_ms);

		/* No waveform is that short: the OTP has none for this temperature. */
		if (!repeated || at_most_ms < timing->rated_ms / 4) {
			timing->suspect_ms = at_most_ms;
			return false;
		}
	}

	timing->suspect_ms = 0;
	timing->learned_ms = min_not_zero(timing->learned_ms, at_least_ms);

	return true;
}
