/* SPDX-License-Identifier: GPL-2.0-only */
/* Host waveforms encoded as the bytes that are sent to a controller. Pure functions. */
#ifndef SSD16XX_LUT_H
#define SSD16XX_LUT_H

#include <linux/types.h>

struct ssd16xx_chip;
struct ssd16xx_panel;
struct ssd16xx_waveform;

#define SSD16XX_LUT_MAX_SIZE	227

/**
 * struct ssd16xx_lut - an encoded waveform
 * @table: parameters of SSD16XX_WRITE_LUT
 * @script: the voltages and frame rate that belong to it; may be empty
 */
struct ssd16xx_lut {
	u8 table[SSD16XX_LUT_MAX_SIZE];
	u8 script[32];
};

int ssd16xx_lut_encode(struct ssd16xx_lut *lut, const struct ssd16xx_chip *chip,
		       const struct ssd16xx_waveform *waveform);
int ssd16xx_lut_parse(struct ssd16xx_lut *lut, const struct ssd16xx_chip *chip,
		      const u8 *file, size_t size, char *why, size_t why_size);
unsigned int ssd16xx_lut_time_ms(const struct ssd16xx_lut *lut, const struct ssd16xx_panel *panel,
				 u8 steps);

#endif
