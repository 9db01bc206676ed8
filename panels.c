// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of panels, from which all other lists of panels are generated: run "make
 * panels" after changing a row. The evidence for each row is in
 * docs/contributing/panel-evidence.md.
 *
 * Register values are the panel vendor's unless a comment says otherwise. Durations of host
 * waveforms are computed. Durations of OTP waveforms are close to measurements on the same
 * or similar glass, minus the time to turn the voltage on and off. Where batches differ,
 * the duration lies between those of the batches.
 */
#include <linux/module.h>
#include <linux/units.h>

#include "description/chips.h"
#include "description/commands.h"
#include "description/waveforms.h"
#include "panels.h"

const char *const ssd16xx_mode_names[SSD16XX_MODE_COUNT] = {
	[SSD16XX_AUTO] = "auto",
	[SSD16XX_PARTIAL] = "partial",
	[SSD16XX_FULL] = "full",
	[SSD16XX_FAST] = "fast",
	[SSD16XX_GRAY] = "gray",
};

const char *const ssd16xx_color_names[3] = {
	[SSD16XX_BW] = "bw",
	[SSD16XX_BWR] = "bwr",
	[SSD16XX_BWY] = "bwy",
};

#define SOLD_AS(...)	.products = (const struct ssd16xx_product[]){ __VA_ARGS__, { } }
#define ALSO(names)	.other_names = names
#define PRODUCT(vendor, id, text, board, degrees, ...)				\
	{ .compatible = vendor "," id, .name = id, .title = text,		\
	  .wiring = SSD16XX_WIRING_##board, .turn = degrees, __VA_ARGS__ }

/* If a maker's library never rotates pictures, .turn is 90, as in Waveshare's library. */
#define WAVESHARE(id, title, ...) \
	PRODUCT("waveshare", id, "Waveshare " title, WAVESHARE, 90, __VA_ARGS__)
#define INKY(id, title)	PRODUCT("pimoroni", id, "Pimoroni Inky " title, INKY, 270)
#define BONNET(id, title) PRODUCT("adafruit", id, "Adafruit " title, INKY, 270)
/* Breakouts and FeatherWings, by the name of their class in Adafruit_EPD */
#define THINKINK(id, title) PRODUCT("adafruit", "thinkink-" id, "Adafruit " title, NONE, 270)
#define BARE(vendor, id, title) PRODUCT(vendor, id, title, NONE, 90)
#define WEACT(id, title) BARE("weact", id, "WeAct " title)
#define SEEED(id, title) BARE("seeed", id, "Seeed " title)
#define GOOD_DISPLAY(id, title) BARE("gooddisplay", id, "Good Display " title)
#define DKE(id, title)	BARE("dke", id, "DKE " title)

#define DRAW		(SSD16XX_POWER_UP | SSD16XX_DISPLAY | SSD16XX_POWER_DOWN)
#define DRAW_MODE_2	(DRAW | SSD16XX_MODE_2)
#define LOAD_ALONE	(SSD16XX_CLOCK_ON | SSD16XX_LOAD | SSD16XX_CLOCK_OFF)

#define OTP_FULL(ms)	.steps = DRAW | SSD16XX_LOAD, .duration_ms = (ms)
#define OTP_PARTIAL(ms)	.steps = DRAW_MODE_2 | SSD16XX_LOAD, .duration_ms = (ms)
#define OTP_FAST(celsius, ms) \
	.steps = DRAW | SSD16XX_LOAD_LUT, .fake_celsius = (celsius), .duration_ms = (ms)
#define OTP_FAST_IN_TWO_STEPS(celsius, ms) OTP_FAST(celsius, ms), .separate_load = true
/*
 * A partial refresh from OTP that does not read the temperature sensor. It uses the
 * temperature that the preload read on entering partial mode.
 */
#define OTP_PARTIAL_UNMEASURED(ms) \
	.steps = DRAW_MODE_2 | SSD16XX_LOAD_LUT, .preload = LOAD_ALONE, .duration_ms = (ms)
#define HOST(table, ms)	.steps = DRAW, .waveform = &ssd16xx_##table, .duration_ms = (ms)
#define HOST_MODE_2(table, ms) \
	.steps = DRAW_MODE_2, .waveform = &ssd16xx_##table, .duration_ms = (ms)

/* For black-and-white glass whose waveform would treat the second RAM as a colour plane. */
#define FIRST_RAM_ONLY	.ram_options = SSD16XX_RAM_IGNORE_SECOND

/* For modes in which the vendor's driver refreshes without writing the second RAM. */
#define FIRST_RAM_SUFFICES .second_ram_unread = true

/* For a host waveform that relies on the voltages of the OTP waveform. */
#define OTP_VOLTAGES	.preload = LOAD_ALONE

#define GRAY_FROM_WHITE	.gray_white_is_0 = true, .borders = white_is_lut_0
#define GRAY_FROM_BLACK	.borders = white_is_lut_3

#define SOURCE_MV(vsh1, vsh2, vsl)					\
	SSD16XX_SET(SSD16XX_SOURCE_VOLTAGE, SSD16XX_VSH_MV(vsh1),	\
		    SSD16XX_LOW_VSH_MV(vsh2), SSD16XX_VSL_MV(vsl))
#define GATE_MV(mv)	SSD16XX_SET(SSD16XX_GATE_VOLTAGE, SSD16XX_VGH_MV(mv))
#define VCOM_MV(mv)	SSD16XX_SET(SSD16XX_VCOM, SSD16XX_VCOM_MV(mv))
#define DUMMY_LINES(n)	SSD16XX_SET(SSD16XX_DUMMY_LINES, n)
#define LINE_TIME(code)	SSD16XX_SET(SSD16XX_LINE_TIME, code)

#define BANKED_VCOM_MV(mv) SSD16XX_SET(SSD16XX_VCOM, 5 + (mv) / 20)
/* 3260 mV is beyond the IL3895 datasheet's VCOM table, but every known driver sends it. */
#define BANKED_VCOM	BANKED_VCOM_MV(3260)

#define INKY_INIT(...) \
	SSD16XX_SCRIPT(GATE_MV(20000), __VA_ARGS__, VCOM_MV(1500), DUMMY_LINES(7), LINE_TIME(4))

/* Pimoroni's VSH1 code for yellow glass is in no datasheet's table. */
#define INKY_YELLOW_SOURCE						\
	SSD16XX_SET(SSD16XX_SOURCE_VOLTAGE, 0x07,			\
		    SSD16XX_LOW_VSH_MV(5400), SSD16XX_VSL_MV(15000))

#define SOFT_START_1608	SSD16XX_SET(SSD16XX_SOFT_START, 0xd7, 0xd6, 0x9d)

/* Of the SSD1677's five soft-start bytes, only the last differs with the glass. */
#define SOFT_START_1677(level) SSD16XX_SET(SSD16XX_SOFT_START, 0xae, 0xc7, 0xc3, 0xc0, level)

#define GATES_IN_HALVES	BIT(1)	/* scan the even gates, then the odd */

/* Values of SSD16XX_BORDER for a white, black, coloured and floating border. */
static const u8 white_is_lut_0[SSD16XX_BORDER_COUNT] = { 0x00, 0x03, 0x00, 0xc0 };
static const u8 white_is_lut_3[SSD16XX_BORDER_COUNT] = { 0x03, 0x00, 0x03, 0xc0 };
static const u8 always_floating[SSD16XX_BORDER_COUNT] = { 0xc0, 0xc0, 0xc0, 0xc0 };
static const u8 inky_red_borders[SSD16XX_BORDER_COUNT] = { 0x01, 0x00, 0x73, 0xc0 };

static const u8 ssd1608_glass_init[] = {
	SOFT_START_1608,
	BANKED_VCOM,
	DUMMY_LINES(26), LINE_TIME(8),
	0
};

static const u8 epd3in7_mode_2[] = {
	SSD16XX_SET(SSD16XX_DISPLAY_OPTIONS,
		    0x00, 0xff, 0xff, 0xff, 0xff, 0x4f, 0xff, 0xff, 0xff, 0xff),
	0
};

static const u8 epd4in2_v2_gray_start[] = {
	SSD16XX_SET(SSD16XX_SOFT_START, 0x8b, 0x9c, 0xa4, 0x0f),
	0
};

static const u8 epd5in79_gray_start[] = {
	SSD16XX_SET(SSD16XX_SOFT_START, 0x8b, 0x9c, 0xa6, 0x0f),
	0
};

static const struct ssd16xx_panel epd1in54_v1 = {
	SOLD_AS(WAVESHARE("epd1in54-v1", "1.54\" V1", ALSO("epd1in54"))),
	.chip = &ssd16xx_ssd1608,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.init = ssd1608_glass_init,
	.updates[SSD16XX_FULL] = { HOST(epd1in54_v1_full, 1110) },
	.updates[SSD16XX_PARTIAL] = { HOST(ssd1608_partial, 280) },
};

/*
 * The grey waveform is the one that GxEPD2_4G uses for the GDEY0154D67, which is only
 * inferred to be the same glass. There is no fast mode: the fast OTP waveform takes 1.9 s,
 * which is longer than the full waveform here.
 */
static const struct ssd16xx_panel epd1in54_v2 = {
	SOLD_AS(WAVESHARE("epd1in54-v2", "1.54\" V2", ALSO("epd1in54_V2"))),
	.chip = &ssd16xx_ssd1681,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { HOST(epd1in54_v2_full, 1480), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd1in54_v2_partial, 340) },
	.updates[SSD16XX_GRAY] = { HOST(gdey0154d67_gray, 5240), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel epd1in54b_v2 = {
	SOLD_AS(WAVESHARE("epd1in54b-v2", "1.54\" (B) V2", ALSO("epd1in54b_V2")),
		GOOD_DISPLAY("gdeh0154z90", "GDEH0154Z90"),
		THINKINK("154-tricolor-z90", "1.54\" with SSD1681")),
	.chip = &ssd16xx_ssd1681,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

static const struct ssd16xx_panel epd2in13_v1 = {
	SOLD_AS(WAVESHARE("epd2in13-v1", "2.13\" V1", ALSO("epd2in13")),
		GOOD_DISPLAY("gde0213b1", "GDE0213B1")),
	.chip = &ssd16xx_il3895,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 40,
	.detects_break = true,
	.init = SSD16XX_SCRIPT(BANKED_VCOM, DUMMY_LINES(26), LINE_TIME(8)),
	.updates[SSD16XX_FULL] = { HOST(epd2in13_v1_full, 3860) },
	.updates[SSD16XX_PARTIAL] = { HOST(epd2in13_v1_partial, 256) },
};

static const struct ssd16xx_panel epd2in13_v2 = {
	SOLD_AS(WAVESHARE("epd2in13-v2", "2.13\" V2", ALSO("epd2in13_V2"))),
	.chip = &ssd16xx_ssd1675a,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(GATE_MV(19000), SOURCE_MV(15000, 5000, 15000), VCOM_MV(2125),
			       DUMMY_LINES(48), LINE_TIME(10)),
	.updates[SSD16XX_FULL] = { HOST(epd2in13_v2_full, 1560), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in13_v2_partial, 173) },
};

static const struct ssd16xx_panel epd2in13_v3 = {
	SOLD_AS(WAVESHARE("epd2in13-v3", "2.13\" V3", ALSO("epd2in13_V3"))),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { HOST(epd2in13_v3_full, 2420), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in13_v3_partial, 440) },
};

static const struct ssd16xx_panel epd2in13_v4 = {
	SOLD_AS(WAVESHARE("epd2in13-v4", "2.13\" V4", ALSO("epd2in13_V4"))),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500), FIRST_RAM_SUFFICES },
};

static const struct ssd16xx_panel epd2in13b_v4 = {
	SOLD_AS(WAVESHARE("epd2in13b-v4", "2.13\" (B) V4", ALSO("epd2in13b_V4")),
		BONNET("bonnet2in13b", "2.13\" bonnet, current"),
		WEACT("weact2in13b", "2.13\""),
		GOOD_DISPLAY("gdey0213z98", "GDEY0213Z98"),
		THINKINK("213-tricolor-mfgnr", "2.13\" with SSD1680Z")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(14000) },
};

/*
 * No document says whether this glass starts at source line 0 or 8, so the controller's
 * default source range is left alone.
 */
static const struct ssd16xx_panel epd2in15b = {
	SOLD_AS(WAVESHARE("epd2in15b", "2.15\" (B)")),
	.chip = &ssd16xx_ssd1680,
	.width = 160, .height = 296, .width_mm = 26, .height_mm = 48,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(14000) },
};

static const struct ssd16xx_panel epd2in66 = {
	SOLD_AS(WAVESHARE("epd2in66", "2.66\"")),
	.chip = &ssd16xx_ssd1680,
	.width = 152, .height = 296, .width_mm = 31, .height_mm = 60,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in66_partial, 640) },
};

static const struct ssd16xx_panel epd2in66b = {
	SOLD_AS(WAVESHARE("epd2in66b", "2.66\" (B)"),
		GOOD_DISPLAY("gdey0266z90", "GDEY0266Z90"),
		THINKINK("266-tricolor-mfgnr", "2.66\"")),
	.chip = &ssd16xx_ssd1680,
	.width = 152, .height = 296, .width_mm = 31, .height_mm = 60,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(18000) },
};

static const struct ssd16xx_panel epd2in7_v2 = {
	SOLD_AS(WAVESHARE("epd2in7-v2", "2.7\" V2", ALSO("epd2in7_V2")),
		GOOD_DISPLAY("gdey027t91", "GDEY027T91")),
	.chip = &ssd16xx_ssd1680,
	.width = 176, .height = 264, .width_mm = 38, .height_mm = 57,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_GRAY] = { HOST(epd2in7_v2_gray, 5240), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel epd2in7b_v2 = {
	SOLD_AS(WAVESHARE("epd2in7b-v2", "2.7\" (B) V2", ALSO("epd2in7b_V2"))),
	.chip = &ssd16xx_ssd1680,
	.width = 176, .height = 264, .width_mm = 38, .height_mm = 57,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

static const struct ssd16xx_panel epd2in9_v1 = {
	SOLD_AS(WAVESHARE("epd2in9-v1", "2.9\" V1", ALSO("epd2in9")),
		GOOD_DISPLAY("gdeh029a1", "GDEH029A1")),
	.chip = &ssd16xx_ssd1608,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.init = ssd1608_glass_init,
	.updates[SSD16XX_FULL] = { HOST(epd2in9_v1_full, 1520) },
	.updates[SSD16XX_PARTIAL] = { HOST(ssd1608_partial, 400) },
};

static const struct ssd16xx_panel epd2in9_v2 = {
	SOLD_AS(WAVESHARE("epd2in9-v2", "2.9\" V2", ALSO("epd2in9_V2"))),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { HOST(epd2in9_v2_full, 2220), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in9_v2_partial, 440) },
	.updates[SSD16XX_FAST] = { HOST(epd2in9_v2_fast, 1000), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_GRAY] = { HOST(epd2in9_v2_gray, 2280), GRAY_FROM_WHITE },
};

/*
 * This panel has not been timed, so its durations are those of the 2.13" V4. Its grey
 * waveform is in the OTP.
 */
static const struct ssd16xx_panel epd2in9_v3 = {
	SOLD_AS(WAVESHARE("epd2in9-v3", "2.9\" V3", ALSO("epd2in9_V3"))),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500) },
	.updates[SSD16XX_GRAY] = { OTP_FAST(90, 2500), GRAY_FROM_WHITE },
};

/* The partial and fast refreshes have not been timed, so their durations are low estimates. */
static const struct ssd16xx_panel epd2in9b_v4 = {
	SOLD_AS(WAVESHARE("epd2in9b-v4", "2.9\" (B) V4", ALSO("epd2in9b_V4"))),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL_UNMEASURED(400), .powers_up_once = true },
	.updates[SSD16XX_FAST] = { OTP_FAST_IN_TWO_STEPS(90, 10000) },
};

static const struct ssd16xx_panel epd3in7 = {
	SOLD_AS(WAVESHARE("epd3in7", "3.7\""),
		BARE("eink", "ed037tc1", "E Ink ED037TC1")),
	.chip = &ssd16xx_ssd1677,
	.width = 280, .height = 480, .width_mm = 47, .height_mm = 81,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0xc0),
			       GATE_MV(20000), SOURCE_MV(15000, 5000, 15000), VCOM_MV(1700)),
	.updates[SSD16XX_FULL] = { HOST_MODE_2(epd3in7_full, 760), .script = epd3in7_mode_2 },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd3in7_partial, 160), .script = epd3in7_mode_2 },
	.updates[SSD16XX_GRAY] = { HOST(epd3in7_gray, 1520), GRAY_FROM_BLACK },
};

/* The grey waveform is in the OTP like the fast one, under a different fake temperature. */
static const struct ssd16xx_panel epd3in97 = {
	SOLD_AS(WAVESHARE("epd3in97", "3.97\""),
		GOOD_DISPLAY("gdem0397t81", "GDEM0397T81")),
	.chip = &ssd16xx_ssd1677,
	.width = 800, .height = 480, .width_mm = 86, .height_mm = 52,
	.max_celsius = 50,
	.scan_flags = GATES_IN_HALVES,
	.flip_y = true,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3500), FIRST_RAM_ONLY },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(320) },
	.updates[SSD16XX_FAST] = { OTP_FAST(106, 1500), FIRST_RAM_ONLY },
	.updates[SSD16XX_GRAY] = { OTP_FAST(90, 1500), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel epd4in2_v2 = {
	SOLD_AS(WAVESHARE("epd4in2-v2", "4.2\" V2", ALSO("epd4in2_V2")),
		GOOD_DISPLAY("gdey042t81", "GDEY042T81")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_ONLY },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(400) },
	.updates[SSD16XX_FAST] = { OTP_FAST(110, 1200), FIRST_RAM_ONLY },
	.updates[SSD16XX_GRAY] = {
		HOST_MODE_2(epd4in2_v2_gray, 5200),
		GRAY_FROM_BLACK,
		.script = epd4in2_v2_gray_start,
	},
};

/*
 * Older batches of the Waveshare product have an UltraChip controller instead. The fast and
 * partial modes are those that GxEPD2 uses for the GDEY042Z98.
 */
static const struct ssd16xx_panel epd4in2b_v2 = {
	SOLD_AS(WAVESHARE("epd4in2b-v2", "4.2\" (B) V2", ALSO("epd4in2b_V2")),
		WEACT("weact4in2b", "4.2\""),
		GOOD_DISPLAY("gdey042z98", "GDEY042Z98")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL_UNMEASURED(1400) },
	.updates[SSD16XX_FAST] = { OTP_FAST_IN_TWO_STEPS(90, 10000) },
};

/*
 * The Xteink X4 e-reader cleans this glass with the fast waveform, both in its stock
 * firmware and in the CrossPoint firmware.
 */
static const struct ssd16xx_panel epd4in26 = {
	SOLD_AS(WAVESHARE("epd4in26", "4.26\""),
		GOOD_DISPLAY("gdeq0426t82", "GDEQ0426T82"),
		THINKINK("426-grayscale4-gdeq", "4.26\"")),
	.chip = &ssd16xx_ssd1677,
	.width = 800, .height = 480, .width_mm = 93, .height_mm = 56,
	.max_celsius = 50,
	.scan_flags = GATES_IN_HALVES,
	.flip_y = true,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.cleans_fast = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500), FIRST_RAM_ONLY },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(410) },
	.updates[SSD16XX_FAST] = { OTP_FAST(90, 1500), FIRST_RAM_ONLY },
	.updates[SSD16XX_GRAY] = { HOST(epd4in26_gray, 3620), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel epd5in0 = {
	SOLD_AS(WAVESHARE("epd5in0", "5\"")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 552, .width_mm = 110, .height_mm = 63,
	.max_celsius = 50,
	.scan_flags = GATES_IN_HALVES,
	.flip_y = true,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3000), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(400) },
	.updates[SSD16XX_FAST] = { OTP_FAST(106, 1500), FIRST_RAM_SUFFICES },
};

/* GxEPD2 gives 0.42 s for a partial refresh, but that includes turning the voltage on and off. */
static const struct ssd16xx_panel epd5in79 = {
	SOLD_AS(WAVESHARE("epd5in79", "5.79\""),
		GOOD_DISPLAY("gdey0579t93", "GDEY0579T93")),
	.chip = &ssd16xx_ssd1683,
	.width = 792, .height = 272, .width_mm = 139, .height_mm = 48,
	.max_celsius = 50,
	.two_chips = true,
	.default_gates = true,
	.flip_y = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_ONLY },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(190) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1900), FIRST_RAM_ONLY },
	.updates[SSD16XX_GRAY] = {
		HOST_MODE_2(epd5in79_gray, 1680),
		GRAY_FROM_BLACK,
		.script = epd5in79_gray_start,
	},
};

static const struct ssd16xx_panel epd5in79b = {
	SOLD_AS(WAVESHARE("epd5in79b", "5.79\" (B)"),
		GOOD_DISPLAY("gdey0579z93", "GDEY0579Z93")),
	.chip = &ssd16xx_ssd1683,
	.width = 792, .height = 272, .width_mm = 139, .height_mm = 48,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.two_chips = true,
	.default_gates = true,
	.flip_y = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(20000) },
};

/*
 * RAM is addressed as in GxEPD2's 750c_Z90 driver, because Waveshare's driver scans more
 * gates than the chip has.
 */
static const struct ssd16xx_panel epd7in5_hd = {
	SOLD_AS(WAVESHARE("epd7in5-hd", "7.5\" HD", ALSO("epd7in5_HD"))),
	.chip = &ssd16xx_ssd1677,
	.width = 880, .height = 528, .width_mm = 163, .height_mm = 98,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x40)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3500), FIRST_RAM_ONLY },
};

static const struct ssd16xx_panel epd7in5b_hd = {
	SOLD_AS(WAVESHARE("epd7in5b-hd", "7.5\" (B) HD", ALSO("epd7in5b_HD")),
		GOOD_DISPLAY("gdeh075z90", "GDEH075Z90")),
	.chip = &ssd16xx_ssd1677,
	.width = 880, .height = 528, .width_mm = 163, .height_mm = 98,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x40)),
	.updates[SSD16XX_FULL] = { OTP_FULL(20000) },
};

static const struct ssd16xx_panel epd13in3k = {
	SOLD_AS(WAVESHARE("epd13in3k", "13.3\" (K)")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 680, .width_mm = 275, .height_mm = 195,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3500), FIRST_RAM_SUFFICES },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd13in3k_partial, 400) },
	.updates[SSD16XX_GRAY] = { HOST(epd13in3k_gray, 3720), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel epd13in3b = {
	SOLD_AS(WAVESHARE("epd13in3b", "13.3\" (B)")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 680, .width_mm = 275, .height_mm = 195,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(20000) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(500) },
};

/* As GxEPD2 and GxEPD2_4G drive the GDEY0154D67. */
static const struct ssd16xx_panel aes200200a00 = {
	SOLD_AS(BARE("orientdisplay", "aes200200a00", "Orient Display AES200200A00-1.54ENRS"),
		GOOD_DISPLAY("gdey0154d67", "GDEY0154D67")),
	.chip = &ssd16xx_ssd1681,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500) },
	.updates[SSD16XX_GRAY] = { HOST(gdey0154d67_gray, 5240), GRAY_FROM_WHITE },
};

/* The rated refresh time of 2.1 s may assume 296 gates; with 152 it would be half as long. */
static const struct ssd16xx_panel dee152152a = {
	SOLD_AS(BARE("display-elektronik", "dee152152a", "Display Elektronik DEE 152152A-W")),
	.chip = &ssd16xx_ssd1675a,
	.width = 152, .height = 152, .width_mm = 28, .height_mm = 28,
	.max_celsius = 50,
	.max_hz = 4 * HZ_PER_MHZ,
	.init = SSD16XX_SCRIPT(SSD16XX_SET(SSD16XX_SOFT_START, 0x8b, 0x9c, 0x96, 0x0f)),
	.updates[SSD16XX_FULL] = { OTP_FULL(1500), FIRST_RAM_ONLY },
};

/* Set up as in the CalEPD library. The datasheet allows a refresh to take up to 33 s. */
static const struct ssd16xx_panel gdeh042z96 = {
	SOLD_AS(GOOD_DISPLAY("gdeh042z96", "GDEH042Z96")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = SSD16XX_SCRIPT(SSD16XX_SET(SSD16XX_AC_VCOM, 0x04, 0x63),
			       SSD16XX_SET(SSD16XX_SOFT_START, 0x8b, 0x9c, 0x96, 0x0f)),
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

/* The rows from here up to the Inky panels follow the GxEPD2 library. */
static const struct ssd16xx_panel gdep015oc1 = {
	SOLD_AS(GOOD_DISPLAY("gdep015oc1", "GDEP015OC1")),
	.chip = &ssd16xx_ssd1608,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1608, BANKED_VCOM_MV(3000),
			       DUMMY_LINES(26), LINE_TIME(8)),
	.updates[SSD16XX_FULL] = { HOST(epd2in9_v1_full, 1065) },
	.updates[SSD16XX_PARTIAL] = { HOST(ssd1608_partial, 280) },
};

static const struct ssd16xx_panel gdem0213b74 = {
	SOLD_AS(GOOD_DISPLAY("gdem0213b74", "GDEM0213B74"),
		SEEED("seeed2in13", "2.13\"")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3000) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(600) },
};

static const struct ssd16xx_panel gdey0266t90 = {
	SOLD_AS(GOOD_DISPLAY("gdey0266t90", "GDEY0266T90")),
	.chip = &ssd16xx_ssd1680,
	.width = 152, .height = 296, .width_mm = 31, .height_mm = 60,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500) },
};

static const struct ssd16xx_panel gdem029t94 = {
	SOLD_AS(GOOD_DISPLAY("gdem029t94", "GDEM029T94"),
		SEEED("seeed2in9", "2.9\"")),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3000) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
};

static const struct ssd16xx_panel gdey029t94 = {
	SOLD_AS(GOOD_DISPLAY("gdey029t94", "GDEY029T94")),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(270) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500) },
};

static const struct ssd16xx_panel gdey029t71h = {
	SOLD_AS(GOOD_DISPLAY("gdey029t71h", "GDEY029T71H")),
	.chip = &ssd16xx_ssd1685,
	.width = 168, .height = 384, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.ram_offset = 8,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_ONLY },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL_UNMEASURED(270) },
	.updates[SSD16XX_FAST] = { OTP_FAST_IN_TWO_STEPS(110, 1500), FIRST_RAM_ONLY },
};

static const struct ssd16xx_panel gdem102t91 = {
	SOLD_AS(GOOD_DISPLAY("gdem102t91", "GDEM102T91")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 640, .width_mm = 215, .height_mm = 144,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0xff)),
	.updates[SSD16XX_FULL] = { OTP_FULL(4500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(650) },
};

static const struct ssd16xx_panel gdeh116t91 = {
	SOLD_AS(GOOD_DISPLAY("gdeh116t91", "GDEH116T91")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 640, .width_mm = 245, .height_mm = 163,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x40)),
	.updates[SSD16XX_FULL] = { OTP_FULL(5500) },
	.updates[SSD16XX_PARTIAL] = {
		HOST_MODE_2(gdeh116t91_partial, 560),
		OTP_VOLTAGES,
		.borders = always_floating,
	},
};

static const struct ssd16xx_panel gdey116z91 = {
	SOLD_AS(GOOD_DISPLAY("gdey116z91", "GDEY116Z91")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 640, .width_mm = 245, .height_mm = 163,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.default_gates = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(20000) },
};

static const struct ssd16xx_panel gdem133t91 = {
	SOLD_AS(GOOD_DISPLAY("gdem133t91", "GDEM133T91")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 680, .width_mm = 275, .height_mm = 195,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(450) },
};

static const struct ssd16xx_panel gdem133z91 = {
	SOLD_AS(GOOD_DISPLAY("gdem133z91", "GDEM133Z91")),
	.chip = &ssd16xx_ssd1677,
	.width = 960, .height = 680, .width_mm = 275, .height_mm = 195,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(20000) },
};

/*
 * This panel seems to have no partial waveform in its OTP, so we send one: under GxEPD2, a
 * partial refresh lasts as long as the waveform that GxEPD2 sends.
 */
static const struct ssd16xx_panel depg0150bn = {
	SOLD_AS(DKE("depg0150bn", "DEPG0150BN")),
	.chip = &ssd16xx_ssd1681,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in66_partial, 640), OTP_VOLTAGES },
};

static const struct ssd16xx_panel depg0266bn = {
	SOLD_AS(DKE("depg0266bn", "DEPG0266BN")),
	.chip = &ssd16xx_ssd1680,
	.width = 152, .height = 296, .width_mm = 31, .height_mm = 60,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in66_partial, 640), OTP_VOLTAGES },
};

static const struct ssd16xx_panel inky_phat_black = {
	SOLD_AS(INKY("inky-phat-black", "pHAT, original")),
	.chip = &ssd16xx_ssd1675a,
	.width = 104, .height = 212, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.init = INKY_INIT(SOURCE_MV(15000, 5400, 15000)),
	.updates[SSD16XX_FULL] = { HOST(inky_black, 4300), FIRST_RAM_ONLY },
};

static const struct ssd16xx_panel inky_phat_red = {
	SOLD_AS(INKY("inky-phat-red", "pHAT, original")),
	.chip = &ssd16xx_ssd1675a,
	.width = 104, .height = 212, .width_mm = 24, .height_mm = 49,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = INKY_INIT(SOURCE_MV(15000, 5400, 15000)),
	.updates[SSD16XX_FULL] = { HOST(inky_red, 19320), .borders = inky_red_borders },
};

static const struct ssd16xx_panel inky_phat_red_ht = {
	SOLD_AS(INKY("inky-phat-red-ht", "pHAT, original, high-temperature")),
	.chip = &ssd16xx_ssd1675a,
	.width = 104, .height = 212, .width_mm = 24, .height_mm = 49,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = INKY_INIT(SOURCE_MV(15000, 5400, 15000)),
	.updates[SSD16XX_FULL] = { HOST(inky_red_ht, 12350), .borders = inky_red_borders },
};

static const struct ssd16xx_panel inky_phat_yellow = {
	SOLD_AS(INKY("inky-phat-yellow", "pHAT, original")),
	.chip = &ssd16xx_ssd1675a,
	.width = 104, .height = 212, .width_mm = 24, .height_mm = 49,
	.colors = SSD16XX_BWY,
	.max_celsius = 40,
	.init = INKY_INIT(INKY_YELLOW_SOURCE),
	.updates[SSD16XX_FULL] = { HOST(inky_yellow, 19920) },
};

static const struct ssd16xx_panel inky_what_black = {
	SOLD_AS(INKY("inky-what-black", "wHAT, original")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.max_celsius = 50,
	.init = INKY_INIT(SOURCE_MV(15000, 5400, 15000)),
	.updates[SSD16XX_FULL] = { HOST(inky_black, 6020), FIRST_RAM_ONLY },
};

static const struct ssd16xx_panel inky_what_red = {
	SOLD_AS(INKY("inky-what-red", "wHAT, original")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = INKY_INIT(SOURCE_MV(11600, 5400, 11000)),
	.updates[SSD16XX_FULL] = { HOST(inky_red, 27080), .borders = inky_red_borders },
};

static const struct ssd16xx_panel inky_what_red_ht = {
	SOLD_AS(INKY("inky-what-red-ht", "wHAT, original, high-temperature")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.init = INKY_INIT(SOURCE_MV(11600, 5400, 11000)),
	.updates[SSD16XX_FULL] = { HOST(inky_red_ht, 17320), .borders = inky_red_borders },
};

static const struct ssd16xx_panel inky_what_yellow = {
	SOLD_AS(INKY("inky-what-yellow", "wHAT, original")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWY,
	.max_celsius = 40,
	.init = INKY_INIT(INKY_YELLOW_SOURCE),
	.updates[SSD16XX_FULL] = { HOST(inky_yellow, 27930) },
};

/* Despite their name, these panels accept commands that a real SSD1608 lacks. */
static const struct ssd16xx_panel inky_phat_ssd1608_red = {
	SOLD_AS(INKY("inky-phat-ssd1608-red", "pHAT, later"),
		THINKINK("213-tricolor-rw", "2.13\" with SSD1680")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.ram_offset = 8,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

static const struct ssd16xx_panel inky_phat_ssd1608_yellow = {
	SOLD_AS(INKY("inky-phat-ssd1608-yellow", "pHAT, later")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.colors = SSD16XX_BWY,
	.max_celsius = 40,
	.ram_offset = 8,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

static const struct ssd16xx_panel inky_what_ssd1683_black = {
	SOLD_AS(INKY("inky-what-ssd1683-black", "wHAT, SSD1683")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_ONLY },
};

static const struct ssd16xx_panel inky_what_ssd1683_red = {
	SOLD_AS(INKY("inky-what-ssd1683-red", "wHAT, SSD1683"),
		THINKINK("420-tricolor-mfgnr", "4.2\" with SSD1683")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

static const struct ssd16xx_panel inky_what_ssd1683_yellow = {
	SOLD_AS(INKY("inky-what-ssd1683-yellow", "wHAT, SSD1683")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWY,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(15000) },
};

/* The full and partial waveforms and VCOM are those of GxEPD2's 213_B72 driver. */
static const struct ssd16xx_panel bonnet2in13_ssd1675 = {
	SOLD_AS(BONNET("bonnet2in13-ssd1675", "2.13\" bonnet, oldest"),
		GOOD_DISPLAY("gdeh0213b72", "GDEH0213B72"),
		THINKINK("213-mono-b72", "2.13\" with SSD1675")),
	.chip = &ssd16xx_ssd1675a,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(GATE_MV(19000), SOURCE_MV(15000, 5000, 15000), VCOM_MV(2800),
			       DUMMY_LINES(48), LINE_TIME(10)),
	.updates[SSD16XX_FULL] = { HOST(epd2in13_v2_full, 1560) },
	.updates[SSD16XX_PARTIAL] = { HOST(epd2in13_v2_partial, 173) },
};

/*
 * The partial waveform has the pulse and VCOM of GxEPD2's 213_B73 driver. GxEPD2 also
 * drives the unchanged pixels, always in the same direction; this waveform leaves them
 * undriven.
 */
static const struct ssd16xx_panel bonnet2in13_ssd1675b = {
	SOLD_AS(BONNET("bonnet2in13-ssd1675b", "2.13\" bonnet, with SSD1675B"),
		GOOD_DISPLAY("gdeh0213b73", "GDEH0213B73"),
		THINKINK("213-mono-b73", "2.13\" with SSD1675B")),
	.chip = &ssd16xx_ssd1675b,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(GATE_MV(19000), SOURCE_MV(15000, 5000, 15000), VCOM_MV(2000),
			       DUMMY_LINES(44), LINE_TIME(11)),
	.updates[SSD16XX_FULL] = { HOST(bonnet_ssd1675b_full, 3600) },
	.updates[SSD16XX_PARTIAL] = { HOST(epd2in13_v2_partial, 200) },
};

static const struct ssd16xx_panel bonnet2in13_legacy = {
	SOLD_AS(BONNET("bonnet2in13-legacy", "2.13\" bonnet, before 2024"),
		THINKINK("213-mono-bn", "2.13\" with SSD1680")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.ram_offset = 8,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
};

/*
 * Driven as GxEPD2 drives the GDEY0213B74. For greys, GxEPD2_4G and Adafruit use the same
 * waveform as Waveshare's 2.7" V2.
 */
static const struct ssd16xx_panel bonnet2in13 = {
	SOLD_AS(BONNET("bonnet2in13", "2.13\" bonnet, current"),
		GOOD_DISPLAY("gdey0213b74", "GDEY0213B74"),
		THINKINK("213-mono-gdey0213b74", "2.13\" with GDEY0213B74"),
		THINKINK("213-grayscale4-mfgn", "2.13\", ribbon FPC-A002 or FPC-7528B")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
	.updates[SSD16XX_FAST] = { OTP_FAST(100, 1500) },
	.updates[SSD16XX_GRAY] = {
		HOST(epd2in7_v2_gray, 5240),
		GRAY_FROM_WHITE,
		/* Both libraries scan 296 gates in grey mode; Adafruit says that is required. */
		.script = SSD16XX_SCRIPT(SSD16XX_SET(SSD16XX_DRIVER_OUTPUT, 0x27, 0x01, 0x00)),
	},
};

static const struct ssd16xx_panel thinkink_154_mono_d27 = {
	SOLD_AS(THINKINK("154-mono-d27", "1.54\" with SSD1608")),
	.chip = &ssd16xx_ssd1608,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.init = SSD16XX_SCRIPT(BANKED_VCOM_MV(2140), DUMMY_LINES(27), LINE_TIME(11)),
	.updates[SSD16XX_FULL] = { HOST(epd1in54_v1_full, 1580) },
};

static const struct ssd16xx_panel thinkink_154_grayscale4_m05 = {
	SOLD_AS(THINKINK("154-grayscale4-m05", "1.54\", ribbon P154030-MF1-B")),
	.chip = &ssd16xx_ssd1681,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_GRAY] = { HOST(epd2in7_v2_gray, 5240), GRAY_FROM_WHITE },
};

/* Adafruit's driver waits 13 s, but with only 152 gates a refresh may be shorter. */
static const struct ssd16xx_panel thinkink_154_tricolor_rw = {
	SOLD_AS(THINKINK("154-tricolor-rw", "1.54\" with SSD1680")),
	.chip = &ssd16xx_ssd1680,
	.width = 152, .height = 152, .width_mm = 28, .height_mm = 28,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.ram_offset = 8,
	.updates[SSD16XX_FULL] = { OTP_FULL(7000) },
};

static const struct ssd16xx_panel thinkink_266_grayscale4_mfgn = {
	SOLD_AS(THINKINK("266-grayscale4-mfgn", "2.66\", ribbon FPC-A003")),
	.chip = &ssd16xx_ssd1680,
	.width = 152, .height = 296, .width_mm = 31, .height_mm = 60,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_GRAY] = { HOST(epd2in9_v2_gray, 2280), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel thinkink_290_grayscale4_eaamfgn = {
	SOLD_AS(THINKINK("290-grayscale4-eaamfgn", "2.9\", EAAMFGN screen")),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { HOST(thinkink_290_full, 1940) },
	.updates[SSD16XX_GRAY] = { HOST(epd2in9_v2_gray, 2280), GRAY_FROM_WHITE },
};

static const struct ssd16xx_panel thinkink_290_mono_bn = {
	SOLD_AS(THINKINK("290-mono-bn", "2.9\" with SSD1680")),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
};

static const struct ssd16xx_panel thinkink_420_grayscale4_mfgn = {
	SOLD_AS(THINKINK("420-grayscale4-mfgn", "4.2\" with SSD1683")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_ONLY },
	.updates[SSD16XX_GRAY] = {
		HOST_MODE_2(epd4in2_v2_gray, 5200),
		GRAY_FROM_BLACK,
		.script = epd4in2_v2_gray_start,
	},
};

static const struct ssd16xx_panel thinkink_420_mono_bn = {
	SOLD_AS(THINKINK("420-mono-bn", "4.2\" with SSD1619")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
};

static const struct ssd16xx_panel thinkink_420_tricolor_rw = {
	SOLD_AS(THINKINK("420-tricolor-rw", "4.2\" with SSD1619")),
	.chip = &ssd16xx_ssd1619a,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.updates[SSD16XX_FULL] = { OTP_FULL(13000) },
};

static const struct ssd16xx_panel seeed3in97 = {
	SOLD_AS(SEEED("seeed3in97", "3.97\"")),
	.chip = &ssd16xx_ssd1677,
	.width = 800, .height = 480, .width_mm = 86, .height_mm = 52,
	.max_celsius = 50,
	.scan_flags = GATES_IN_HALVES,
	.flip_y = true,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(320) },
};

static const struct ssd16xx_panel seeed4in26 = {
	SOLD_AS(SEEED("seeed4in26", "4.26\"")),
	.chip = &ssd16xx_ssd1677,
	.width = 800, .height = 480, .width_mm = 93, .height_mm = 56,
	.max_celsius = 50,
	.scan_flags = GATES_IN_HALVES,
	.flip_y = true,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(410) },
};

/* flip_x gives the same orientation as the maker's driver, which mirrors each row. */
static const struct ssd16xx_panel pixpaper_426m = {
	SOLD_AS(BARE("mayqueen", "pixpaper-426m", "Mayqueen PIXPAPER-426-M")),
	.chip = &ssd16xx_ssd1677,
	.width = 800, .height = 480, .width_mm = 93, .height_mm = 56,
	.max_celsius = 50,
	.scan_flags = GATES_IN_HALVES,
	.flip_x = true,
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(3500), FIRST_RAM_ONLY },
};

static const struct ssd16xx_panel weact1in54 = {
	SOLD_AS(WEACT("weact1in54", "1.54\""),
		GOOD_DISPLAY("gdeh0154d67", "GDEH0154D67"),
		THINKINK("154-mono-d67", "1.54\" with SSD1681"),
		SEEED("seeed1in54", "1.54\"")),
	.chip = &ssd16xx_ssd1681,
	.width = 200, .height = 200, .width_mm = 27, .height_mm = 27,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(370) },
};

static const struct ssd16xx_panel weact2in13 = {
	SOLD_AS(WEACT("weact2in13", "2.13\""),
		DKE("depg0213bn", "DEPG0213BN"),
		INKY("inky-phat-ssd1608-black", "pHAT, later")),
	.chip = &ssd16xx_ssd1680,
	.width = 122, .height = 250, .width_mm = 24, .height_mm = 49,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in66_partial, 640), OTP_VOLTAGES },
};

static const struct ssd16xx_panel weact2in9 = {
	SOLD_AS(WEACT("weact2in9", "2.9\""),
		DKE("depg0290bs", "DEPG0290BS")),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.max_celsius = 50,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(3500) },
	.updates[SSD16XX_PARTIAL] = { HOST_MODE_2(epd2in66_partial, 640), OTP_VOLTAGES },
};

static const struct ssd16xx_panel weact2in9b = {
	SOLD_AS(WEACT("weact2in9b", "2.9\""),
		GOOD_DISPLAY("gdem029c90", "GDEM029C90"),
		THINKINK("290-tricolor-rh", "2.9\", RH screen"),
		THINKINK("290-tricolor-z94", "2.9\", Z94 screen")),
	.chip = &ssd16xx_ssd1680,
	.width = 128, .height = 296, .width_mm = 29, .height_mm = 67,
	.colors = SSD16XX_BWR,
	.max_celsius = 40,
	.narrow_sources = true,
	.updates[SSD16XX_FULL] = { OTP_FULL(22000) },
};

static const struct ssd16xx_panel weact4in2 = {
	SOLD_AS(WEACT("weact4in2", "4.2\""),
		SEEED("seeed4in2", "4.2\"")),
	.chip = &ssd16xx_ssd1683,
	.width = 400, .height = 300, .width_mm = 85, .height_mm = 64,
	.max_celsius = 50,
	.updates[SSD16XX_FULL] = { OTP_FULL(2500), FIRST_RAM_ONLY },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(400) },
};

/*
 * Rows for unlisted panels: the devicetree supplies the size and colours, and durations are
 * unknown. No known panel has an OTP waveform on a banked chip, or a partial OTP waveform
 * on an SSD1619A or SSD1675.
 */
#define UNLISTED_ON(controller, id, title)			\
	SOLD_AS(BARE("solomon", id, title)),			\
	.chip = &ssd16xx_##controller, .max_celsius = 50

static const struct ssd16xx_panel unlisted_il3895 = {
	UNLISTED_ON(il3895, "ssd1673", "SSD1673 or IL3895"),
};

static const struct ssd16xx_panel unlisted_ssd1608 = {
	UNLISTED_ON(ssd1608, "ssd1608", "SSD1608"),
};

static const struct ssd16xx_panel unlisted_ssd1619a = {
	UNLISTED_ON(ssd1619a, "ssd1619a", "SSD1619A"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1675a = {
	UNLISTED_ON(ssd1675a, "ssd1675a", "SSD1675A or IL3897"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1675b = {
	UNLISTED_ON(ssd1675b, "ssd1675b", "SSD1675B"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1677 = {
	UNLISTED_ON(ssd1677, "ssd1677", "SSD1677"),
	.init = SSD16XX_SCRIPT(SOFT_START_1677(0x80)),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1680 = {
	UNLISTED_ON(ssd1680, "ssd1680", "SSD1680"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1681 = {
	UNLISTED_ON(ssd1681, "ssd1681", "SSD1681"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1683 = {
	UNLISTED_ON(ssd1683, "ssd1683", "SSD1683"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(0) },
};

static const struct ssd16xx_panel unlisted_ssd1685 = {
	UNLISTED_ON(ssd1685, "ssd1685", "SSD1685"),
	.updates[SSD16XX_FULL] = { OTP_FULL(0) },
	.updates[SSD16XX_PARTIAL] = { OTP_PARTIAL(0) },
};

#include "panel_ids.h"
