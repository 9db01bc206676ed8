// SPDX-License-Identifier: GPL-2.0-only
/*
 * Host waveforms. The timings and voltages are the glass makers', as found in the drivers
 * named below: Waveshare's Python modules (e-Paper, MIT), Pimoroni's inky (MIT) and
 * Adafruit's two EPD libraries (MIT). Each waveform is tuned for one kind of glass: do not
 * use it on another.
 *
 * Each row is a group of phases: the frames in each phase, how often the group is played,
 * then the levels for pixels whose RAM bits are 00, 01, 10 and 11, and for VCOM. In a
 * partial refresh those are: stays black, turns white, turns black, stays white. Groups
 * with no frames do nothing; they are kept so that each table encodes to the same bytes as
 * in the vendor's driver.
 */
#include "commands.h"
#include "waveforms.h"

#define ALL_GROUPS_AT(hz) { [0 ... SSD16XX_MAX_GROUPS - 1] = (hz) }

/* All of these drive the gates at 20 V and the sources at +15 V and -15 V. */
#define VOLTAGES(vsh2, vcom_mv, ...)							\
	SSD16XX_SCRIPT(SSD16XX_SET(SSD16XX_GATE_VOLTAGE, SSD16XX_VGH_MV(20000)),	\
		       SSD16XX_SET(SSD16XX_SOURCE_VOLTAGE,				\
				   SSD16XX_VSH_MV(15000), vsh2, SSD16XX_VSL_MV(15000)),	\
		       SSD16XX_SET(SSD16XX_VCOM, SSD16XX_VCOM_MV(vcom_mv)), ##__VA_ARGS__)
#define END(option) SSD16XX_SET(SSD16XX_END_OPTION, SSD16XX_END_##option)

/* Waveshare epd2in13, lut_full_update. */
const struct ssd16xx_waveform ssd16xx_epd2in13_v1_full = {
	.groups = {
		{ { 30, 30 }, 1, { "-+", "0+", "-+", "0+" } },
		{ { 30, 30 }, 1, { "-+", "-+", "-+", "-+" } },
		{ { 30, 30 }, 1, { "-+", "-+", "-+", "-+" } },
		{ { 30, 30 }, 1, { "-+", "-0", "-+", "-0" } },
		{ {  1,  0 }, 1 },
	},
};

/* Waveshare epd2in13, lut_partial_update. */
const struct ssd16xx_waveform ssd16xx_epd2in13_v1_partial = {
	.groups = {
		{ { 15, 1 }, 1, { "00", "-0", "+0", "00" } },
	},
};

/* Waveshare epd1in54, lut_full_update. */
const struct ssd16xx_waveform ssd16xx_epd1in54_v1_full = {
	.groups = {
		{ { 8, 15, 4, 11 }, 1, { "--++", "0000", "000+", "0000" } },
		{ { 3,  1, 1,  5 }, 1, { "----", "0000", "++--", "0000" } },
		{ { 5,  3, 1,  5 }, 1, { "-+++", "+---", "---+", "++++" } },
		{ { 1,  5, 9,  1 }, 1, { "0++0", "----", "+++0", "+---" } },
		{ { 1,  0, 0,  0 }, 1 },
	},
};

/* Waveshare epd2in9, lut_full_update. */
const struct ssd16xx_waveform ssd16xx_epd2in9_v1_full = {
	.groups = {
		{ { 15, 15, 15, 15 }, 1, { "0-+-", "0-+-", "+-+-", "+-+-" } },
		{ { 15,  1,  0,  0 }, 1, { "+000", "0000", "+000", "0000" } },
	},
};

/* Waveshare epd1in54 and epd2in9, lut_partial_update. */
const struct ssd16xx_waveform ssd16xx_ssd1608_partial = {
	.groups = {
		{ { 3, 1, 4, 1 }, 1, { "0000", "0---", "+++0", "0000" } },
		{ { 4, 4, 2, 1 }, 1, { "0000", "---0", "++00", "0000" } },
	},
};

/* Waveshare epd2in13_V2, lut_full_update; the same in Adafruit's ssd1675. */
const struct ssd16xx_waveform ssd16xx_epd2in13_v2_full = {
	.groups = {
		{ { 3, 3 }, 3, { "-0", "0+", "-0", "0+" } },
		{ { 9, 9 }, 3, { "+-", "+-", "+-", "+-" } },
		{ { 3, 3 }, 3, { "+0", "0-", "+0", "0-" } },
	},
};

/* Waveshare epd2in13_V2, lut_partial_update. */
const struct ssd16xx_waveform ssd16xx_epd2in13_v2_partial = {
	.groups = {
		{ { 10 }, 1, { "0", "-", "+", "0" } },
	},
	.script = SSD16XX_SCRIPT(SSD16XX_SET(SSD16XX_VCOM, SSD16XX_VCOM_MV(950))),
};

/* Adafruit ssd1675b. */
const struct ssd16xx_waveform ssd16xx_bonnet_ssd1675b_full = {
	.groups = {
		{ { 15, 15 }, 1, { "--", "++", "--", "++" } },
		{ { 15, 15 }, 4, { "-+", "-+", "-+", "-+" } },
		{ { 15, 15 }, 1, { "++", "--", "++", "--" } },
	},
};

/* Pimoroni inky, "black". */
const struct ssd16xx_waveform ssd16xx_inky_black = {
	.groups = {
		{ { 16, 4, 4,  4 },  5, { "+0-0", "+0-0", "0000", "+0-0" } },
		{ { 16, 4, 4,  4 },  5, { "--00", "--00", "0000", "--++" } },
		{ {  4, 8, 8, 16 }, 17, { "0+00", "-000", "0000", "0000" } },
		{ {  0, 0, 0,  0 },  1, { "0+00", "0000", "0000", "-h-h" } },
		{ {  0, 0, 0,  0 },  1, { "0+0h", "000h", "0000", "0000" } },
	},
};

/* Pimoroni inky, "red". */
const struct ssd16xx_waveform ssd16xx_inky_red = {
	.groups = {
		{ { 64, 12, 32, 12 },  7, { "+0-0", "+0-0", "0000", "+0-0" } },
		{ { 16,  8,  4,  4 },  7, { "--00", "--00", "0000", "--++" } },
		{ {  4,  8,  8, 16 }, 17, { "0+00", "-000", "0000", "0000" } },
		{ {  2,  2,  2, 64 }, 33, { "0+00", "0000", "0000", "-h-h" } },
		{ {  2,  2,  2,  2 },  3, { "0+0h", "000h", "0000", "0000" } },
	},
};

/* Pimoroni inky, "red_ht". */
const struct ssd16xx_waveform ssd16xx_inky_red_ht = {
	.groups = {
		{ { 67, 10, 31, 10 },  5, { "+0-0", "+0-0", "0000", "+0-0" } },
		{ { 16,  8,  4,  4 },  7, { "--00", "--00", "0000", "--++" } },
		{ {  4,  8,  8, 16 }, 12, { "0+00", "-000", "0000", "0000" } },
		{ {  2,  4,  4, 64 }, 17, { "0+00", "0000", "0000", "-h-h" } },
		{ {  6,  6,  6,  2 },  3, { "0+0h", "000h", "0000", "0000" } },
		{ {  0,  0,  0,  0 },  1, { "0+00", "-000", "0000", "+0-0" } },
		{ {  0,  0,  0,  0 },  1, { "0+00", "-000", "0000", "0000" } },
	},
};

/* Pimoroni inky, "yellow". */
const struct ssd16xx_waveform ssd16xx_inky_yellow = {
	.groups = {
		{ { 64, 16, 64, 16 },  9, { "hh--", "hh--", "hh--", "hh--", "-hhh" } },
		{ {  8, 16,  4,  4 }, 17, { "-++0", "-++0", "0000", "-++0", "++-0" } },
		{ {  8,  8,  3,  8 }, 33, { "-0h0", "0-h0", "0000", "hh-0", "hhh0" } },
		{ {  8,  4,  0,  0 }, 17, { "h000", "-000", "0000", "-000", "-000" } },
		{ { 16,  8,  8,  0 }, 33, { "h+00", "h-00", "0000", "++00", "h+00" } },
		{ {  0,  0,  0,  0 },  1 },
		{ {  0,  0,  0,  0 },  1, { "0000", "0000", "0000", "h0h0", "0+0+" } },
	},
};

/* Waveshare epd1in54_V2, WF_Full_1IN54. */
const struct ssd16xx_waveform ssd16xx_epd1in54_v2_full = {
	.groups = {
		{ { 10, 0, 0, 0 }, 1, { "-000", "+000", "-000", "+000" } },
		{ {  8, 1, 8, 1 }, 3, { "+0-0", "+0-0", "+0-0", "+0-0" } },
		{ { 10, 0, 0, 0 }, 1, { "+000", "-000", "+000", "-000" } },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_VSH2_UNUSED, 800, END(NORMAL)),
};

/* Waveshare epd1in54_V2, WF_PARTIAL_1IN54_0. */
const struct ssd16xx_waveform ssd16xx_epd1in54_v2_partial = {
	.groups = {
		{ { 15, 0 }, 1, { "00", "-0", "+0", "00" } },
		{ {  1, 1 }, 1, { "+0", "-0", "+0", "-0" } },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5800), 1000, END(DEFAULT)),
};

/* Waveshare epd2in13_V3, lut_full_update. */
const struct ssd16xx_waveform ssd16xx_epd2in13_v3_full = {
	.groups = {
		{ { 15, 0,  0, 0 }, 1, { "-000", "+000", "-000", "+000" } },
		{ { 15, 0, 15, 0 }, 3, { "+0--", "+0--", "+0--", "+0--" } },
		{ { 15, 0,  0, 0 }, 1, { "+000", "-000", "+000", "-000" } },
		{ {  1, 0,  0, 0 }, 1 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_VSH2_UNUSED, 1350, END(NORMAL)),
};

/* Waveshare epd2in13_V3, lut_partial_update. */
const struct ssd16xx_waveform ssd16xx_epd2in13_v3_partial = {
	.groups = {
		{ { 20 }, 1, { "0", "-", "+", "0" } },
		{ {  1 }, 1, { "+", "-", "+", "-" } },
		{ {  1 }, 1 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_VSH2_UNUSED, 1350, END(NORMAL)),
};

/* Waveshare epd2in66, WF_PARTIAL; WeAct's 2.13" and 2.9" have the same timing. */
const struct ssd16xx_waveform ssd16xx_epd2in66_partial = {
	.groups = {
		{ { 10 }, 3, { "0", "-", "+", "0" } },
		{ {  1 }, 1, { "+", "-", "+", "-" } },
		{ {  1 }, 1 },
	},
	.hz = ALL_GROUPS_AT(50),
};

/* Waveshare epd2in7_V2, LUT_DATA_4Gray: white, light, dark, black. */
#define EPD2IN7_V2_GRAY_GROUPS {						\
	{ { 10, 25,  3,  8 }, 1, { "+000", "00-0", "000-", "0-00" } },		\
	{ { 20,  1, 20,  1 }, 4, { "+0-0", "+0-0", "+0-0", "+0-0" } },		\
	{ { 10,  3,  8, 25 }, 1, { "-000", "0+00", "00+0", "000+" } },		\
	{ {  1,  0,  0,  0 }, 2 },						\
}

const struct ssd16xx_waveform ssd16xx_epd2in7_v2_gray = {
	.groups = EPD2IN7_V2_GRAY_GROUPS,
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_VSH2_UNUSED, 700, END(NORMAL)),
};

/* GxEPD2_4G drives the GDEY0154D67 with the same timing, at the default voltages. */
const struct ssd16xx_waveform ssd16xx_gdey0154d67_gray = {
	.groups = EPD2IN7_V2_GRAY_GROUPS,
	.hz = ALL_GROUPS_AT(50),
};

/* Waveshare epd2in9_V2, WS_20_30. */
const struct ssd16xx_waveform ssd16xx_epd2in9_v2_full = {
	.groups = {
		[0] = { { 20,  8,  0,  0 }, 3, { "-000", "0+00", "-000", "0+00" } },
		[1] = { { 10, 10, 10, 10 }, 2, { "+-+-", "+-+-", "+-+-", "+-+-" } },
		[8] = { { 20,  8,  1,  0 }, 2, { "+000", "0-00", "+000", "0-00" } },
		[9] = { {  0,  0,  0,  0 }, 2 },
	},
	.hz = ALL_GROUPS_AT(100),
	.script = VOLTAGES(SSD16XX_VSH2_UNUSED, 1350, END(NORMAL)),
};

/* Waveshare epd2in9_V2, WF_FULL, which is what its init_Fast() loads. */
const struct ssd16xx_waveform ssd16xx_epd2in9_v2_fast = {
	.groups = {
		{ { 25, 25 }, 1, { "-+", "+-", "-+", "+-" } },
	},
	.hz = { 50, 100, 100, 50, 50, 50, 50, 50, 50, 75, 75, 50 },
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5600), 1400, END(NORMAL)),
};

/* Waveshare epd2in9_V2, WF_PARTIAL_2IN9. */
const struct ssd16xx_waveform ssd16xx_epd2in9_v2_partial = {
	.groups = {
		{ { 10 }, 2, { "0", "-", "+", "0" } },
		{ {  1 }, 1, { "+", "-", "+", "-" } },
		{ {  1 }, 1 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5800), 1350, END(NORMAL)),
};

/* Waveshare epd2in9_V2, Gray4: white, light, dark, black. */
const struct ssd16xx_waveform ssd16xx_epd2in9_v2_gray = {
	.groups = {
		{ {  0,  2, 5, 20 }, 1, { "0000", "0-00", "0--0", "0---" } },
		{ { 30, 30, 0,  0 }, 2, { "+-00", "+-00", "+-00", "+-00", "-+00" } },
		{ {  0,  2, 5, 20 }, 1, { "0000", "0+00", "0++0", "0+++" } },
	},
	.hz = { 50, 100, 50, 50, 50, 50, 50, 50, 50, 75, 75, 50 },
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5600), 1000, END(NORMAL)),
};

/* Waveshare epd3in7, lut_1Gray_GC. */
const struct ssd16xx_waveform ssd16xx_epd3in7_full = {
	.groups = {
		{ { 0, 2,  3, 10 }, 1, { "0---", "00++", "0---", "00++" } },
		{ { 2, 6, 10,  5 }, 1, { "00++", "0---", "0+++", "00--" } },
	},
	.hz = ALL_GROUPS_AT(50),
};

/* Waveshare epd3in7, lut_1Gray_A2. */
const struct ssd16xx_waveform ssd16xx_epd3in7_partial = {
	.groups = {
		{ { 0, 0, 3, 5 }, 1, { "0000", "00--", "00++", "0000" } },
	},
	.hz = ALL_GROUPS_AT(50),
};

/* Waveshare epd3in7, lut_4Gray_GC: black, dark, light, white. */
const struct ssd16xx_waveform ssd16xx_epd3in7_gray = {
	.groups = {
		{ { 0, 2, 2, 10 }, 1, { "0---", "0--0", "0-00", "0++0" } },
		{ { 0, 0, 8,  8 }, 3, { "00+-", "00+-", "00+-", "00+-" } },
		{ { 0, 2, 2, 10 }, 1, { "0+++", "0++0", "0+00", "0--0" } },
	},
	.hz = ALL_GROUPS_AT(50),
};

/* Waveshare epd4in2_V2, LUT_ALL: black, dark, light, white. */
const struct ssd16xx_waveform ssd16xx_epd4in2_v2_gray = {
	.groups = {
		{ { 10, 27, 15, 3 }, 1, { "---0", "-0-0", "00-0", "0000" } },
		{ { 10,  1, 10, 1 }, 5, { "+0-0", "+0-0", "+0-0", "+0-0" } },
		{ {  8,  3,  2, 4 }, 5, { "+0+0", "+-00", "+--0", "+0--" } },
		{ {  4,  4,  2, 0 }, 1, { "00+0", "0000", "0000", "---0" } },
		{ {  0,  0,  0, 0 }, 1 },
		{ {  0,  0,  0, 0 }, 1 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5000), 1200, END(KEEP_LEVEL)),
};

/* Waveshare epd4in26, LUT_DATA_4Gray: white, light, dark, black. */
const struct ssd16xx_waveform ssd16xx_epd4in26_gray = {
	.groups = {
		[0] = { { 7, 30, 28, 2 }, 1, { "-000", "00--", "-0-0", "---0" } },
		[1] = { { 5,  1,  5, 1 }, 3, { "+0-0", "+0-0", "+0-0", "+0-0" } },
		[2] = { { 8,  1,  1, 4 }, 5, { "+0--", "+--0", "+-00", "+0++" } },
		[3] = { { 0,  2,  0, 2 }, 2, { "0-0-", "0000", "0000", "0000" } },
		[9] = { { 0,  0,  0, 0 }, 2 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5000), 1200),
};

/* Waveshare epd13in3k, Lut_Partial. */
const struct ssd16xx_waveform ssd16xx_epd13in3k_partial = {
	.groups = {
		[0] = { {  0, 1, 1, 1 }, 1, { "0+++", "0---", "0+++", "0000" } },
		[1] = { { 10, 0, 5, 0 }, 1, { "0000", "-0-0", "+0+0", "00-0" } },
		[9] = { {  0, 0, 0, 1 }, 2 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5000), 600),
};

/* Waveshare epd13in3k, LUT_DATA_4Gray: white, light, dark, black. */
const struct ssd16xx_waveform ssd16xx_epd13in3k_gray = {
	.groups = {
		[0] = { { 7, 35, 23, 2 }, 1, { "-000", "00--", "-0-0", "---0" } },
		[1] = { { 5,  1,  5, 1 }, 3, { "+0-0", "+0-0", "+0-0", "+0-0" } },
		[2] = { { 8,  2,  1, 4 }, 5, { "+0--", "+--0", "+-00", "+0++" } },
		[3] = { { 0,  2,  0, 2 }, 2, { "0-0-", "0000", "0000", "0000" } },
		[9] = { { 0,  0,  0, 0 }, 2 },
	},
	.hz = ALL_GROUPS_AT(50),
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5000), 1200),
};

/*
 * Waveshare epd5in79, LUT_DATA_4Gray. VCOM is not pulsed. Each grey level gets one pulse,
 * then 16 cycles of two frames in each polarity, then the opposite pulse. In a phase byte,
 * 0x40 is the positive level and 0x80 the negative.
 */
static const u8 epd5in79_gray_table[227] = {
	/* White, light, dark, black */
	[42] =  1, 0x4a, 0, 0, 0, 1, 0,   1, 0x82, 0x42, 0, 0, 16, 0,   1, 0x8a, 0, 0, 0, 1, 0,
	[84] =  1, 0x41, 0, 0, 0, 1, 0,   1, 0x82, 0x42, 0, 0, 16, 0,   1, 0x81, 0, 0, 0, 1, 0,
	[126] = 1, 0x81, 0, 0, 0, 1, 0,   1, 0x82, 0x42, 0, 0, 16, 0,   1, 0x41, 0, 0, 0, 1, 0,
	[168] = 1, 0x8a, 0, 0, 0, 1, 0,   1, 0x82, 0x42, 0, 0, 16, 0,   1, 0x4a, 0, 0, 0, 1, 0,
	/* 50 Hz */
	[224] = 2,
};

const struct ssd16xx_waveform ssd16xx_epd5in79_gray = {
	.table = epd5in79_gray_table,
	.script = VOLTAGES(SSD16XX_LOW_VSH_MV(5000), 1600, END(NORMAL)),
};

/* Waveshare epd3in7, lut_1Gray_DU, which GxEPD2 plays on the GDEH116T91. */
const struct ssd16xx_waveform ssd16xx_gdeh116t91_partial = {
	.groups = {
		{ { 0, 0, 5, 5 }, 1, { "0000", "000+", "00--", "0000" } },
		{ { 5, 3, 5, 5 }, 1, { "0000", "0---", "++++", "0000" } },
	},
	.hz = ALL_GROUPS_AT(50),
};

/* Adafruit ThinkInk_290_Grayscale4_EAAMFGN, ti_290mfgn_monofull_lut_code. */
const struct ssd16xx_waveform ssd16xx_thinkink_290_full = {
	.groups = {
		[0] = { { 20,  8,  0,  0 }, 2, { "-000", "0+00", "-000", "0+00" } },
		[1] = { { 10, 10, 10, 10 }, 2, { "+-+-", "+-+-", "+-+-", "+-+-" } },
		[8] = { { 20,  8,  1,  0 }, 2, { "+000", "0-00", "+000", "0-00" } },
		[9] = { {  0,  0,  0,  0 }, 2 },
	},
	.hz = ALL_GROUPS_AT(100),
	.script = VOLTAGES(SSD16XX_VSH2_UNUSED, 1350, END(NORMAL)),
};
