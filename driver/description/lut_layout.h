/* SPDX-License-Identifier: GPL-2.0-only */
/* Where things are in each controller's waveform table. For the lut*.c files only. */
#ifndef SSD16XX_LUT_LAYOUT_H
#define SSD16XX_LUT_LAYOUT_H

#include <linux/bits.h>

#include "chips.h"
#include "waveforms.h"

#define LEVEL_VSH2		3
#define HZ_PER_RATE_CODE	25

#define IL3895_PHASES		2
#define IL3895_TIMING		16	/* offset of the first frame count */
#define IL3895_FRAMES		GENMASK(4, 0)
#define IL3895_REPEAT		GENMASK(7, 5)	/* half of the count in each phase */
#define IL3895_VSH_15V		0x19

#define SSD1608_TIMING		20
#define SSD1608_VSH		GENMASK(3, 0)
#define SSD1608_VSH_17V		0x0e

/* Each of its LUTs has its own records: runs, four phases, runs of each pair. */
#define SSD1683_RECORD		7
#define SSD1683_RATE		224
#define SSD1683_FRAMES		GENMASK(5, 0)
#define SSD1683_LEVEL		GENMASK(7, 6)

/**
 * struct ssd16xx_lut_layout - what sets one format apart
 * @max_frames: longest phase
 * @max_runs: most runs of a group
 * @record_size: bytes in a group's timing record, if the LUTs share one
 * @frame_offsets: where in that record each phase's length is
 * @set_size: length of a whole waveform setting, as the OTP holds it
 * @set_registers: the registers whose values follow the LUT there
 * @min_vgh_mv: lowest gate voltage
 * @vgh_0_is_20v: gate voltage code 0 is defined
 * @min_vsl_mv: magnitude of the weakest negative source voltage
 */
struct ssd16xx_lut_layout {
	u8 max_frames;
	u16 max_runs;
	u8 record_size;
	u8 frame_offsets[SSD16XX_PHASES];
	u8 set_size;
	u8 set_registers[6];
	u16 min_vgh_mv;
	bool vgh_0_is_20v;
	u16 min_vsl_mv;
};

extern const struct ssd16xx_lut_layout ssd16xx_lut_layouts[];

static inline const struct ssd16xx_lut_layout *layout_of(const struct ssd16xx_chip *chip)
{
	return &ssd16xx_lut_layouts[chip->lut_format];
}

/* In the shared-timing formats: all levels, then the records, then any frame rates. */
static inline unsigned int record_offset(const struct ssd16xx_chip *chip, unsigned int group)
{
	return SSD16XX_LUTS * chip->lut_groups + group * layout_of(chip)->record_size;
}

static inline bool has_group_rates(const struct ssd16xx_chip *chip)
{
	return chip->lut_format == SSD16XX_LUT_SSD1677 || chip->lut_format == SSD16XX_LUT_SSD1680;
}

#endif
