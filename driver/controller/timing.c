// SPDX-License-Identifier: GPL-2.0-only
/*
 * A controller that browns out drops BUSY just as one that has finished does, and most
 * boards cannot be read back. The one sign left is that the refresh was too short. But OTP
 * waveforms differ between batches and shorten with warmth, so a short refresh is only "in
 * doubt": it is repeated, and the length of the repeat decides whether there is a fault.
 */

#include <linux/minmax.h>

#include "timing.h"

#define JITTER_MS		30
#define MARGIN_MS		1000
/* Without BUSY, an OTP waveform is allowed this many times its rated length, for the cold. */
#define COLD_FACTOR		8
/*
 * The shortest wait for an OTP waveform without BUSY. Glass with no partial waveform plays
 * its full one instead, which takes up to 4 s.
 */
#define UNWATCHED_LEAST_MS	5000U
/* The slowest partial that has been measured on black-and-white glass took 1,050 ms. */
#define LONGEST_PARTIAL_MS	1100U
/* The quickest full refresh that has been measured took 1,585 ms; warmth may halve that. */
#define SHORTEST_FULL_MS	600U

/* The rated length or, if there is none, the length on the slowest known glass. */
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

/* A refresh shorter than this cannot have run the named panel's waveform to its end. */
static unsigned int min_possible(const struct ssd16xx_timing *timing)
{
	/*
	 * Be stricter for a host waveform, whose length is known, and for a fast OTP
	 * waveform, for which the looser limit would be close to the time of powering up
	 * and down alone.
	 */
	bool strict = timing->from_host || (timing->optional && !timing->partial);

	if (timing->rated_ms && !strict && !timing->color)
		return min(timing->rated_ms / 3, SHORTEST_FULL_MS);
	if (timing->rated_ms)
		return timing->rated_ms / (strict ? 2 : 3);
	if (timing->partial)
		return 50;

	return timing->color ? 2000 : 300;
}

/* A refresh shorter than this is in doubt. */
unsigned int ssd16xx_timing_shortest(const struct ssd16xx_timing *timing)
{
	unsigned int last_ms = timing->last_ms;
	/* Real glass has been timed at half its rating; a host waveform's length is known. */
	unsigned int ms = timing->from_host ? timing->rated_ms * 2 / 3 : timing->rated_ms * 2 / 5;

	if (last_ms)
		ms = last_ms - min(last_ms, last_ms / 8 + JITTER_MS);

	return max(ms, min_possible(timing));
}

/*
 * A second short refresh shows that the glass is simply quick, unless it is far shorter
 * than the first.
 */
static bool confirms_suspect(const struct ssd16xx_timing *timing, unsigned int ms)
{
	return timing->suspect_ms && ms >= min_possible(timing) &&
	       ms + JITTER_MS >= timing->suspect_ms * 3 / 5;
}

/* Judge a refresh whose length lay between the two bounds. */
enum ssd16xx_ending ssd16xx_timing_judge(struct ssd16xx_timing *timing, unsigned int at_least_ms,
					 unsigned int at_most_ms)
{
	bool failed_again = timing->suspect_ms && at_most_ms < min_possible(timing);

	timing->missing = failed_again && timing->optional && !timing->last_ms;
	if (at_most_ms >= ssd16xx_timing_shortest(timing) || confirms_suspect(timing, at_most_ms)) {
		timing->last_ms = at_least_ms;
		timing->suspect_ms = 0;
		timing->was_quick |= at_least_ms <= LONGEST_PARTIAL_MS;
		return SSD16XX_ENDED_WELL;
	}

	timing->suspect_ms = max(at_most_ms, 1U);

	/* A short optional waveform is never an error, since it is repeated as a full refresh. */
	return failed_again && !timing->optional ? SSD16XX_ENDED_EARLY : SSD16XX_ENDED_IN_DOUBT;
}

/*
 * Whether the timings show that the OTP has no partial waveform. Such a chip plays either
 * nothing or the waveform that was loaded before.
 */
bool ssd16xx_timing_lacks_partial(const struct ssd16xx_timing *partial,
				  const struct ssd16xx_timing *full,
				  const struct ssd16xx_timing *fast)
{
	if (!partial->optional || !partial->last_ms)
		return partial->missing;
	if (partial->last_ms <= LONGEST_PARTIAL_MS)
		return false;
	/*
	 * A partial refresh as long as a fast one is probably the fast waveform. But not if
	 * it has ever been quick: cold slows a partial refresh down, and leaves a fast one
	 * unchanged.
	 */
	if (!partial->was_quick && partial->last_ms >= fast->last_ms * 3 / 4 &&
	    partial->last_ms <= fast->last_ms * 9 / 8)
		return true;
	/*
	 * On colour glass, a full waveform that runs undetected in place of a partial one
	 * spoils the picture, so use a lower threshold.
	 */
	if (full->color)
		return partial->last_ms >= nominal(full) / 2;

	return partial->last_ms >= (full->last_ms ?: nominal(full)) * 3 / 4;
}
