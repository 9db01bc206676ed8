/* SPDX-License-Identifier: GPL-2.0-only */
/* How long a refresh may take, and how short it may be. Pure functions. */
#ifndef SSD16XX_TIMING_H
#define SSD16XX_TIMING_H

#include <linux/types.h>

/**
 * struct ssd16xx_timing - what is known of the length of one kind of refresh
 * @rated_ms: from the panel table; 0 if unknown
 * @color: it is on colour glass
 * @partial: it is a partial refresh
 * @from_host: it has a host waveform, which no batch or temperature shortens
 * @learned_ms: the shortest that was accepted; 0 before the first
 * @suspect_ms: the last that was refused as too short, or 0
 */
struct ssd16xx_timing {
	unsigned int rated_ms;
	bool color;
	bool partial;
	bool from_host;
	unsigned int learned_ms;
	unsigned int suspect_ms;
};

unsigned int ssd16xx_timing_longest(const struct ssd16xx_timing *timing, bool cold);
unsigned int ssd16xx_timing_likely(const struct ssd16xx_timing *timing);
unsigned int ssd16xx_timing_shortest(const struct ssd16xx_timing *timing);
bool ssd16xx_timing_accept(struct ssd16xx_timing *timing, unsigned int at_least_ms,
			   unsigned int at_most_ms);

#endif
