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
#define IL3895_REPEAT		GENMASK(7, 5)	/* each phase holds 3 of the count's 6 bits */
#define IL3895_VSH_15V		0x19

#define SSD1608_TIMING		20
#define SSD1608_VSH		GENMASK(3, 0)
#define SSD1608_VSH_17V		0x0e

/*
 * On the SSD1683 each LUT has its own records. A record is 7 bytes: a repeat count, four
 * phases, and a repeat count for each pair of phases.
 */
#define SSD1683_RECORD		7
#define SSD1683_RATE		224
#define SSD1683_FRAMES		GENMASK(5, 0)
#define SSD1683_LEVEL		GENMASK(7, 6)

/**
 * struct ssd16xx_lut_layout - the limits and layout of one waveform format
 * @max_frames: the most frames that a phase can last
 * @max_runs: the most times that a group can be played
 * @record_size: bytes in a group's timing record, if the LUTs share one
 * @frame_offsets: where in that record each phase's length is
 * @set_size: length of a whole waveform setting, as the OTP holds it
 * @set_registers: the registers whose values follow the LUT in a waveform setting
 * @min_vgh_mv: lowest gate voltage
 * @vgh_0_is_20v: gate voltage code 0 is valid, and means 20 V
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

/*
 * The offset of a group's timing record. Formats whose LUTs share their timing store the
 * levels of all LUTs first, then a timing record for each group, then any frame rates.
 */
static inline unsigned int record_offset(const struct ssd16xx_chip *chip, unsigned int group)
{
	return SSD16XX_LUTS * chip->lut_groups + group * layout_of(chip)->record_size;
}

static inline bool has_group_rates(const struct ssd16xx_chip *chip)
{
	return chip->lut_format == SSD16XX_LUT_SSD1677 || chip->lut_format == SSD16XX_LUT_SSD1680;
}

#endif
