/* SPDX-License-Identifier: GPL-2.0-only */
/* What the length of a refresh says about it. Pure functions; times are in ms. */
#ifndef SSD16XX_TIMING_H
#define SSD16XX_TIMING_H

#include <linux/types.h>

/*
 * The timeout of a refresh. It is long because nobody has published how long one
 * takes in the cold, and the panel may be wrongly named. It cannot be much
 * longer: unbind and suspend wait for it, and the kernel's watchdogs fire at 120 s.
 */
#define SSD16XX_REFRESH_LIMIT_MS	100000

/**
 * struct ssd16xx_timing - what is known of the length of one kind of refresh
 * @rated_ms: from the panel table; 0 if unknown
 * @color: it moves colour pigment
 * @partial: it is a partial refresh
 * @from_host: it has a host waveform, whose length is known
 * @optional: it has an OTP waveform that some batches lack
 * @last_ms: the last length that was accepted; 0 before the first
 * @suspect_ms: the length of a later refresh that was too short, or 0
 * @was_quick: it has at least once been short enough to be a real partial refresh
 * @missing: it is @optional, has never succeeded, and was impossibly short twice in a row
 */
struct ssd16xx_timing {
	unsigned int rated_ms;
	bool color;
	bool partial;
	bool from_host;
	bool optional;
	unsigned int last_ms;
	unsigned int suspect_ms;
	bool was_quick;
	bool missing;
};

enum ssd16xx_ending {
	SSD16XX_ENDED_WELL,
	SSD16XX_ENDED_IN_DOUBT,
	SSD16XX_ENDED_EARLY,
};

unsigned int ssd16xx_timing_slow(const struct ssd16xx_timing *timing);
unsigned int ssd16xx_timing_unwatched(const struct ssd16xx_timing *timing);
unsigned int ssd16xx_timing_shortest(const struct ssd16xx_timing *timing);
enum ssd16xx_ending ssd16xx_timing_judge(struct ssd16xx_timing *timing, unsigned int at_least_ms,
					 unsigned int at_most_ms);
bool ssd16xx_timing_lacks_partial(const struct ssd16xx_timing *partial,
				  const struct ssd16xx_timing *full,
				  const struct ssd16xx_timing *fast);

#endif
