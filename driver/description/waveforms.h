/* SPDX-License-Identifier: GPL-2.0-only */
/* Waveforms that the host supplies, as tables of phases. */
#ifndef SSD16XX_WAVEFORMS_H
#define SSD16XX_WAVEFORMS_H

#include <linux/types.h>

#define SSD16XX_MAX_GROUPS	12
#define SSD16XX_PHASES		4
#define SSD16XX_LUTS		5
#define SSD16XX_VCOM_LUT	4

/* Register codes from the magnitude in millivolts; not for banked chips. */
#define SSD16XX_VGH_MV(mv)	(((mv) - 8500) / 500)
#define SSD16XX_VSH_MV(mv)	(((mv) - 2000) / 200)	/* 9 V and up */
#define SSD16XX_LOW_VSH_MV(mv)	(0x76 + (mv) / 100)	/* up to 8.8 V */
#define SSD16XX_VSL_MV(mv)	(((mv) - 2500) / 250)
#define SSD16XX_VCOM_MV(mv)	((mv) / 25)
#define SSD16XX_VSH2_UNUSED	0x00

/* Parameters of SSD16XX_END_OPTION. */
#define SSD16XX_END_DEFAULT	0x02
#define SSD16XX_END_KEEP_LEVEL	0x07
#define SSD16XX_END_NORMAL	0x22

/**
 * struct ssd16xx_group - up to four phases that repeat together
 * @frames: length of each phase; the IL3895 has only two in a group
 * @runs: how often the group is played; 0 if it is not in use
 * @levels: for each LUT, a string with a character for each phase: '0' is VSS, '+' VSH1, '-' VSL
 *	and 'h' VSH2; missing characters are '0'. A pixel is driven by the string at index 2 *
 *	(its bit in the second, or old, RAM) + (its bit in the first, or new, RAM). The last
 *	string is for VCOM.
 */
struct ssd16xx_group {
	u8 frames[SSD16XX_PHASES];
	u8 runs;
	char levels[SSD16XX_LUTS][SSD16XX_PHASES + 1];
};

/**
 * struct ssd16xx_waveform - how to drive one kind of glass in one mode
 * @groups: played in order
 * @hz: frame rate of each group, a multiple of 25, on chips whose LUT holds it
 * @table: raw LUT bytes that replace @groups and @hz, or NULL. This is for a waveform in which
 *	each kind of pixel has its own timing, which only the SSD1683 supports.
 * @script: the voltages and line timing that differ from the panel's, or NULL
 */
struct ssd16xx_waveform {
	struct ssd16xx_group groups[SSD16XX_MAX_GROUPS];
	u8 hz[SSD16XX_MAX_GROUPS];
	const u8 *table;
	const u8 *script;
};

extern const struct ssd16xx_waveform ssd16xx_epd2in13_v1_full;
extern const struct ssd16xx_waveform ssd16xx_epd2in13_v1_partial;
extern const struct ssd16xx_waveform ssd16xx_epd1in54_v1_full;
extern const struct ssd16xx_waveform ssd16xx_epd2in9_v1_full;
extern const struct ssd16xx_waveform ssd16xx_ssd1608_partial;
extern const struct ssd16xx_waveform ssd16xx_epd2in13_v2_full;
extern const struct ssd16xx_waveform ssd16xx_epd2in13_v2_partial;
extern const struct ssd16xx_waveform ssd16xx_bonnet_ssd1675b_full;
extern const struct ssd16xx_waveform ssd16xx_inky_black;
extern const struct ssd16xx_waveform ssd16xx_inky_red;
extern const struct ssd16xx_waveform ssd16xx_inky_red_ht;
extern const struct ssd16xx_waveform ssd16xx_inky_yellow;
extern const struct ssd16xx_waveform ssd16xx_epd1in54_v2_full;
extern const struct ssd16xx_waveform ssd16xx_epd1in54_v2_partial;
extern const struct ssd16xx_waveform ssd16xx_epd2in13_v3_full;
extern const struct ssd16xx_waveform ssd16xx_epd2in13_v3_partial;
extern const struct ssd16xx_waveform ssd16xx_epd2in66_partial;
extern const struct ssd16xx_waveform ssd16xx_epd2in7_v2_gray;
extern const struct ssd16xx_waveform ssd16xx_gdey0154d67_gray;
extern const struct ssd16xx_waveform ssd16xx_epd2in9_v2_full;
extern const struct ssd16xx_waveform ssd16xx_epd2in9_v2_fast;
extern const struct ssd16xx_waveform ssd16xx_epd2in9_v2_partial;
extern const struct ssd16xx_waveform ssd16xx_epd2in9_v2_gray;
extern const struct ssd16xx_waveform ssd16xx_epd3in7_full;
extern const struct ssd16xx_waveform ssd16xx_epd3in7_partial;
extern const struct ssd16xx_waveform ssd16xx_epd3in7_gray;
extern const struct ssd16xx_waveform ssd16xx_epd4in2_v2_gray;
extern const struct ssd16xx_waveform ssd16xx_epd4in26_gray;
extern const struct ssd16xx_waveform ssd16xx_epd13in3k_partial;
extern const struct ssd16xx_waveform ssd16xx_epd13in3k_gray;
extern const struct ssd16xx_waveform ssd16xx_epd5in79_gray;
extern const struct ssd16xx_waveform ssd16xx_gdeh116t91_partial;
extern const struct ssd16xx_waveform ssd16xx_thinkink_290_full;

#endif
