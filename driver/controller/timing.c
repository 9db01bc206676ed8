// SPDX-License-Identifier: GPL-2.0-only
/*
 * A controller that browns out drops BUSY just as one that has finished does,
 * and most boards cannot be read back. The one sign left is that the refresh
 * was too short. But OTP waveforms differ between batches and shorten with
 * warmth, so a short refresh is only in doubt, and the next one decides.
 */

#include <linux/minmax.h>

#include "timing.h"

#define JITTER_MS		30
#define MARGIN_MS		1000
/* How many times its rating an OTP waveform is given when it cannot be watched. */
#define COLD_FACTOR		8
/* Glass with no partial waveform plays its full one, of up to 4 s. */
#define UNWATCHED_LEAST_MS	5000U

/* The rated length, or without one that of the slowest known glass. */
static unsigned int nominal(const struct ssd16xx_timing *timing)
{
	if (timing->rated_ms)
		return timing->rated_ms;

	return timing->color ? 30000 : 10000;
}

/* A refresh that lasts longer than this is reported as slow. */
unsigned int ssd16xx_timing_slow(const struct ssd16xx_timing *timing)
{
	return 2 * nominal(timing) + MARGIN_MS;
}

/* How long to wait on a board that has no BUSY wire. */
unsigned int ssd16xx_timing_unwatched(const struct ssd16xx_timing *timing)
{
	if (timing->from_host)
		return nominal(timing) * 3 / 2 + MARGIN_MS;

	return clamp_t(unsigned int, COLD_FACTOR * nominal(timing) + MARGIN_MS, UNWATCHED_LEAST_MS,
		       SSD16XX_REFRESH_LIMIT_MS);
}

/* Under this, the waveform of the panel that was named did not run to its end. */
static unsigned int impossible(const struct ssd16xx_timing *timing)
{
	/* A fast waveform is not much longer than turning the voltage on and off. */
	bool strict = timing->from_host || (timing->optional && !timing->partial);

	if (timing->rated_ms)
		return timing->rated_ms / (strict ? 2 : 3);
	if (timing->partial)
		return 50;

	return timing->color ? 2000 : 300;
}

/* Under this, a refresh is in doubt. */
unsigned int ssd16xx_timing_shortest(const struct ssd16xx_timing *timing)
{
	unsigned int last_ms = timing->last_ms;
	/* Real glass has been timed at half its rating; a host waveform's length is known. */
	unsigned int ms = timing->from_host ? timing->rated_ms * 2 / 3 : timing->rated_ms * 2 / 5;

	if (last_ms)
		ms = last_ms - min(last_ms, last_ms / 8 + JITTER_MS);

	return max(ms, impossible(timing));
}

/* Two short refreshes in a row mean quick glass, unless the second is far shorter still. */
static bool confirms_suspect(const struct ssd16xx_timing *timing, unsigned int ms)
{
	return timing->suspect_ms && ms >= impossible(timing) &&
	       ms + JITTER_MS >= timing->suspect_ms * 3 / 5;
}

/* Judge a refresh whose length lay between the two bounds. */
enum ssd16xx_ending ssd16xx_timing_judge(struct ssd16xx_timing *timing, unsigned int at_least_ms,
					 unsigned int at_most_ms)
{
	bool failed_again = timing->suspect_ms && at_most_ms < impossible(timing);

	timing->missing = failed_again && timing->optional && !timing->last_ms;
	if (at_most_ms >= ssd16xx_timing_shortest(timing) || confirms_suspect(timing, at_most_ms)) {
		timing->last_ms = at_least_ms;
		timing->suspect_ms = 0;
		return SSD16XX_ENDED_WELL;
	}

	timing->suspect_ms = max(at_most_ms, 1U);

	/* A full refresh makes up for an optional one, however often that fails. */
	return failed_again && !timing->optional ? SSD16XX_ENDED_EARLY : SSD16XX_ENDED_IN_DOUBT;
}

/* An OTP with no partial waveform plays nothing, or else the one that was loaded before. */
bool ssd16xx_timing_lacks_partial(const struct ssd16xx_timing *partial,
				  const struct ssd16xx_timing *full,
				  const struct ssd16xx_timing *fast)
{
	if (!partial->optional || !partial->last_ms)
		return partial->missing;
	if (partial->last_ms >= fast->last_ms * 3 / 4 &&
	    partial->last_ms <= fast->last_ms * 9 / 8)
		return true;
	/* On colour glass a miss would leave a wrong picture, so even the quickest counts. */
	if (full->color)
		return partial->last_ms >= nominal(full) / 2;

	return partial->last_ms >= (full->last_ms ?: nominal(full)) * 3 / 4;
}
