// SPDX-License-Identifier: GPL-2.0-only
/* Waveform encoding and file checks. The expected bytes are worked out from the datasheets. */
#include <kunit/test.h>
#include <linux/limits.h>
#include <linux/string.h>

#include "description/chips.h"
#include "description/commands.h"
#include "description/lut.h"
#include "description/waveforms.h"
#include "panels.h"

#define LONGEST_FILE 233

/*
 * Each test waveform uses group 1, and differs in every LUT and phase, so that an encoder
 * that mixes up two of them produces different bytes.
 */
static const struct ssd16xx_waveform two_phases = {
	.groups[1] = { { 31, 2 }, 43, { "+0", "-+", "0-", "++" } },
};

static const struct ssd16xx_waveform three_levels = {
	.groups[1] = { { 15, 2, 3, 4 }, 1, { "+0-0", "-+00", "0-++", "++0-" } },
};

static const struct ssd16xx_waveform four_levels = {
	.groups[1] = { { 63, 2, 3, 4 }, 5, { "+0-h", "-+00", "0-++", "h+0-", "000+" } },
	.hz = { 25, 100, [9] = 75 },
};

static const struct encoding {
	const struct ssd16xx_chip *chip;
	const struct ssd16xx_waveform *waveform;
	u8 table[SSD16XX_LUT_MAX_SIZE];
} encodings[] = {
	{ &ssd16xx_il3895, &two_phases, { [2] = 0x49, 0x64, [18] = 0x5f, 0xa2 } },
	{ &ssd16xx_ssd1608, &three_levels, { [4] = 0x49, 0x64, 0x12, 0x90, [22] = 0x2f, 0x43 } },
	{ &ssd16xx_ssd1675a, &four_levels, {
		[1] = 0x4b, [8] = 0x90, [15] = 0x25, [22] = 0xd2, [29] = 0x01,
		[40] = 63, 2, 3, 4, 4,
	} },
	{ &ssd16xx_ssd1675b, &four_levels, {
		[1] = 0x4b, [11] = 0x90, [21] = 0x25, [31] = 0xd2, [41] = 0x01,
		[55] = 63, 2, 3, 4, 4,
	} },
	{ &ssd16xx_ssd1677, &four_levels, {
		[1] = 0x4b, [11] = 0x90, [21] = 0x25, [31] = 0xd2, [41] = 0x01,
		[55] = 63, 2, 3, 4, 4,
		[100] = 0x14, [104] = 0x03,
	} },
	{ &ssd16xx_ssd1680, &four_levels, {
		[1] = 0x4b, [13] = 0x90, [25] = 0x25, [37] = 0xd2, [49] = 0x01,
		[67] = 63, 2, 0, 3, 4, 0, 4,
		[144] = 0x14, [148] = 0x03,
	} },
	{ &ssd16xx_ssd1683, &four_levels, {
		[7] = 5, 0x3f, 0x02, 0x03, 0x44, 1, 1,
		[49] = 5, 0xff, 0x42, 0x03, 0x84, 1, 1,
		[91] = 5, 0x3f, 0x82, 0x43, 0x44, 1, 1,
		[133] = 5, 0xbf, 0x42, 0x03, 0x04, 1, 1,
		[175] = 5, 0x7f, 0x02, 0x83, 0xc4, 1, 1,
		[224] = 0x01,
	} },
};

static void expect_bytes(struct kunit *test, const char *name, const u8 *got, const u8 *expected,
			 size_t size)
{
	size_t i;

	for (i = 0; i < size; i++)
		KUNIT_EXPECT_EQ_MSG(test, got[i], expected[i], "%s, byte %zu", name, i);
}

static void encodes_each_format(struct kunit *test)
{
	const struct encoding *e;
	struct ssd16xx_lut lut;

	for (e = encodings; e < encodings + ARRAY_SIZE(encodings); e++) {
		memset(&lut, 0xff, sizeof(lut));
		KUNIT_ASSERT_EQ(test, ssd16xx_lut_encode(&lut, e->chip, e->waveform), 0);
		expect_bytes(test, e->chip->name, lut.table, e->table, sizeof(lut.table));
		KUNIT_EXPECT_EQ(test, lut.script[0], 0);
	}
}

static void encodes_voltages(struct kunit *test)
{
	static const u8 expected[] = {
		0x03, 1, 0x17, 0x04, 3, 0x41, 0xb0, 0x32, 0x2c, 1, 0x28, 0x3f, 1, 0x02, 0
	};
	struct ssd16xx_lut lut;

	KUNIT_ASSERT_EQ(test, 0,
			ssd16xx_lut_encode(&lut, &ssd16xx_ssd1681, &ssd16xx_epd1in54_v2_partial));
	expect_bytes(test, "script", lut.script, expected, sizeof(expected));
}

static void refuses_what_a_format_cannot_hold(struct kunit *test)
{
	static const struct {
		const struct ssd16xx_chip *chip;
		unsigned int index;
		struct ssd16xx_group group;
	} cases[] = {
		{ &ssd16xx_il3895, 0, { { 32 }, 1 } },
		{ &ssd16xx_il3895, 0, { { 1 }, 65 } },
		{ &ssd16xx_il3895, 0, { { 1, 1, 1 }, 1 } },
		{ &ssd16xx_il3895, 0, { { 1 }, 1, { "h" } } },
		{ &ssd16xx_il3895, 5, { { 1 }, 1 } },
		{ &ssd16xx_ssd1608, 0, { { 16 }, 1 } },
		{ &ssd16xx_ssd1608, 0, { { 1 }, 2 } },
		{ &ssd16xx_ssd1608, 0, { { 1 }, 1, { [SSD16XX_VCOM_LUT] = "+" } } },
		{ &ssd16xx_ssd1675a, 7, { { 1 }, 1 } },
		{ &ssd16xx_ssd1680, 0, { { 1 }, 1, { "?" } } },
		{ &ssd16xx_ssd1683, 0, { { 64 }, 1 } },
		{ &ssd16xx_ssd1683, 6, { { 1 }, 1 } },
	};
	static const u8 long_script[33] = { SSD16XX_DISPLAY_OPTIONS, 30 };
	struct ssd16xx_waveform waveform;
	struct ssd16xx_lut lut;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		memset(&waveform, 0, sizeof(waveform));
		waveform.groups[cases[i].index] = cases[i].group;
		KUNIT_EXPECT_EQ_MSG(test, ssd16xx_lut_encode(&lut, cases[i].chip, &waveform),
				    -EINVAL, "case %u", i);
	}

	waveform = four_levels;
	waveform.script = long_script;
	KUNIT_EXPECT_EQ(test, ssd16xx_lut_encode(&lut, &ssd16xx_ssd1680, &waveform), -EINVAL);
}

/* The register values that follow the LUT in a valid file, and the script they should produce. */
static const struct setting {
	const struct ssd16xx_chip *chip;
	size_t size;
	u8 rest[7];
	u8 script[18];
} settings[] = {
	{ &ssd16xx_il3895, 32, { 0x1a, 0x19, 0x08 },
	  { 0x3a, 1, 0x1a, 0x04, 1, 0x19, 0x3b, 1, 0x08 } },
	{ &ssd16xx_ssd1608, 32, { 0xfa, 0x55 },
	  { 0x04, 1, 0x0a } },
	{ &ssd16xx_ssd1675a, 76, { 0x15, 0x41, 0xa8, 0x32, 0x30, 0x0a },
	  { 0x03, 1, 0x15, 0x04, 3, 0x41, 0xa8, 0x32, 0x3a, 1, 0x30, 0x3b, 1, 0x0a } },
	{ &ssd16xx_ssd1675b, 107, { 0x15, 0x41, 0xa8, 0x32, 0x50, 0x2c, 0x0b },
	  { 0x03, 1, 0x15, 0x04, 3, 0x41, 0xa8, 0x32, 0x2c, 1, 0x50, 0x3a, 1, 0x2c, 0x3b, 1,
	    0x0b } },
	{ &ssd16xx_ssd1677, 112, { 0x00, 0x41, 0xa8, 0x32, 0xa0, 0x30, 0x36 },
	  { 0x03, 1, 0x00, 0x04, 3, 0x41, 0xa8, 0x32, 0x2c, 1, 0xa0 } },
	{ &ssd16xx_ssd1680, 159, { 0x22, 0x17, 0x4b, 0x8e, 0x3a, 0x78 },
	  { 0x3f, 1, 0x22, 0x03, 1, 0x17, 0x04, 3, 0x4b, 0x8e, 0x3a, 0x2c, 1, 0x78 } },
	{ &ssd16xx_ssd1683, 233, { 0x07, 0x03, 0x23, 0xce, 0x0a, 0x08 },
	  { 0x3f, 1, 0x07, 0x03, 1, 0x03, 0x04, 3, 0x23, 0xce, 0x0a, 0x2c, 1, 0x08 } },
};

struct fixture {
	const struct setting *setting;
	u8 file[LONGEST_FILE + 1];
	struct ssd16xx_lut lut;
	char why[128];
};

static int make_fixture(struct kunit *test)
{
	test->priv = kunit_kzalloc(test, sizeof(struct fixture), GFP_KERNEL);
	return test->priv ? 0 : -ENOMEM;
}

static struct fixture *good_file(struct kunit *test, const struct ssd16xx_chip *chip)
{
	struct fixture *f = test->priv;
	unsigned int i = 0;

	/* settings[] and encodings[] list the same chips in the same order. */
	while (settings[i].chip != chip)
		i++;

	memset(f, 0, sizeof(*f));
	f->setting = &settings[i];
	memcpy(f->file, encodings[i].table, chip->lut_size);
	memcpy(f->file + chip->lut_size, settings[i].rest, settings[i].size - chip->lut_size);
	return f;
}

static int parse(struct fixture *f, size_t size)
{
	return ssd16xx_lut_parse(&f->lut, f->setting->chip, f->file, size, f->why, sizeof(f->why));
}

static void expect_refusal(struct kunit *test, struct fixture *f, size_t size, const char *text)
{
	KUNIT_EXPECT_EQ_MSG(test, parse(f, size), -EINVAL, "%s: %s", f->setting->chip->name, text);
	KUNIT_EXPECT_TRUE_MSG(test, strstr(f->why, text), "\"%s\" lacks \"%s\"", f->why, text);
	KUNIT_EXPECT_NULL(test, memchr_inv(&f->lut, 0, sizeof(f->lut)));
}

static void parses_both_lengths(struct kunit *test)
{
	const struct setting *s;

	for (s = settings; s < settings + ARRAY_SIZE(settings); s++) {
		struct fixture *f = good_file(test, s->chip);

		KUNIT_ASSERT_EQ_MSG(test, parse(f, s->size), 0, "%s", f->why);
		expect_bytes(test, s->chip->name, f->lut.table, f->file, s->chip->lut_size);
		expect_bytes(test, s->chip->name, f->lut.script, s->script, sizeof(s->script));

		memset(f->lut.table, 0, sizeof(f->lut.table));
		KUNIT_ASSERT_EQ_MSG(test, parse(f, s->chip->lut_size), 0, "%s", f->why);
		expect_bytes(test, s->chip->name, f->lut.table, f->file, s->chip->lut_size);
		/* A file with only the LUT leaves the previous script in place. */
		expect_bytes(test, s->chip->name, f->lut.script, s->script, sizeof(s->script));
	}
}

static void refuses_other_lengths(struct kunit *test)
{
	const struct setting *s;
	char lengths[32];
	size_t size;

	for (s = settings; s < settings + ARRAY_SIZE(settings); s++) {
		snprintf(lengths, sizeof(lengths), "%u (the LUT) or %zu", s->chip->lut_size,
			 s->size);
		for (size = 0; size <= LONGEST_FILE + 1; size++)
			if (size != s->chip->lut_size && size != s->size)
				expect_refusal(test, good_file(test, s->chip), size, lengths);
	}
}

static void refuses_a_lut_of_no_frames(struct kunit *test)
{
	const struct setting *s;
	struct fixture *f;

	for (s = settings; s < settings + ARRAY_SIZE(settings); s++) {
		f = good_file(test, s->chip);
		memset(f->file, 0, s->chip->lut_size);
		f->file[0] = 0x12;
		expect_refusal(test, f, s->size, "no frames");
	}

	/* Repeat counts without any phase length still make a LUT with no frames. */
	f = good_file(test, &ssd16xx_il3895);
	f->file[18] = 0xe0;
	f->file[19] = 0xe0;
	expect_refusal(test, f, 29, "no frames");

	/* The SSD1683 skips a pair of phases that runs 0 times. */
	f = good_file(test, &ssd16xx_ssd1683);
	memset(f->file, 0, 224);
	memcpy(f->file, "\x01\x0a\x0a\x00\x00\x00\x01", 7);
	expect_refusal(test, f, 227, "no frames");
}

static void refuses_codes_out_of_range(struct kunit *test)
{
	static const struct {
		const struct ssd16xx_chip *chip;
		u8 offset;
		u8 value;
		const char *text;
	} cases[] = {
		{ &ssd16xx_il3895, 9, 0x30, "byte 9 is 0x30, not a valid set of levels" },
		{ &ssd16xx_il3895, 10, 0x01, "reserved" },
		{ &ssd16xx_il3895, 26, 0x01, "reserved" },
		{ &ssd16xx_il3895, 29, 0x80, "dummy line" },
		{ &ssd16xx_il3895, 30, 0x1a, "source voltage" },
		{ &ssd16xx_il3895, 31, 0x10, "line time" },
		{ &ssd16xx_ssd1608, 19, 0x03, "levels" },
		{ &ssd16xx_ssd1608, 30, 0x0f, "source voltage" },
		{ &ssd16xx_ssd1675a, 70, 0x00, "gate voltage" },
		{ &ssd16xx_ssd1675a, 73, 0x18, "VSL" },
		{ &ssd16xx_ssd1675b, 100, 0x06, "gate voltage" },
		{ &ssd16xx_ssd1675b, 104, 0x79, "VCOM" },
		{ &ssd16xx_ssd1677, 106, 0xce, "VSH1" },
		{ &ssd16xx_ssd1677, 109, 0xa1, "VCOM" },
		{ &ssd16xx_ssd1680, 153, 0x23, "end option" },
		{ &ssd16xx_ssd1680, 154, 0x02, "gate voltage" },
		{ &ssd16xx_ssd1680, 154, 0x18, "gate voltage" },
		{ &ssd16xx_ssd1680, 155, 0x22, "VSH1" },
		{ &ssd16xx_ssd1680, 155, 0x4c, "VSH1" },
		{ &ssd16xx_ssd1680, 156, 0x00, "VSH2" },
		{ &ssd16xx_ssd1680, 156, 0x8d, "VSH2" },
		{ &ssd16xx_ssd1680, 156, 0xcf, "VSH2" },
		{ &ssd16xx_ssd1680, 157, 0x08, "VSL" },
		{ &ssd16xx_ssd1680, 157, 0x31, "VSL" },
		{ &ssd16xx_ssd1680, 157, 0x3c, "VSL" },
		{ &ssd16xx_ssd1680, 158, 0x07, "VCOM" },
		{ &ssd16xx_ssd1680, 158, 0x79, "VCOM" },
		{ &ssd16xx_ssd1683, 224, 0x00, "frame rate" },
		{ &ssd16xx_ssd1683, 224, 0x06, "frame rate" },
		{ &ssd16xx_ssd1683, 224, 0x0d, "frame rate" },
		{ &ssd16xx_ssd1683, 230, 0x00, "VSH2" },
		{ &ssd16xx_ssd1683, 230, 0x24, "VSH2" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fixture *f = good_file(test, cases[i].chip);

		f->file[cases[i].offset] = cases[i].value;
		expect_refusal(test, f, f->setting->size, cases[i].text);
	}
}

static void accepts_vsh2_of_0_if_unused(struct kunit *test)
{
	struct fixture *f = good_file(test, &ssd16xx_ssd1680);

	f->file[1] = 0x48;
	f->file[37] = 0x52;
	f->file[2] = 0xff;	/* in a group of no frames */
	f->file[156] = 0x00;
	KUNIT_EXPECT_EQ_MSG(test, parse(f, 159), 0, "%s", f->why);
}

static unsigned int time_ms(struct fixture *f, size_t size, u8 steps)
{
	const struct ssd16xx_panel panel = { .chip = f->setting->chip, .height = 200 };

	return parse(f, size) ? 0 : ssd16xx_lut_time_ms(&f->lut, &panel, steps);
}

static void times_each_format(struct kunit *test)
{
	/* Frames x (gates + dummy lines) x line time, or frames / rate. */
	static const unsigned int expected_us[] = {
		33 * 43 * (200 + 26) * 58,
		24 * (200 + 2) * 62,
		72 * 5 * (200 + 48) * 58,
		72 * 5 * (200 + 44) * 68,
		72 * 5 * 10000,
		72 * 5 * 10000,
		72 * 5 * 40000,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(settings); i++)
		KUNIT_EXPECT_EQ_MSG(test, expected_us[i] / 1000,
				    time_ms(good_file(test, settings[i].chip), settings[i].size,
					    SSD16XX_MODE_2),
				    "%s", settings[i].chip->name);
}

static void times_what_only_a_file_can_hold(struct kunit *test)
{
	struct fixture *f = good_file(test, &ssd16xx_ssd1680);

	/* Repeats of each pair of phases. */
	f->file[69] = 1;
	f->file[72] = 2;
	KUNIT_EXPECT_EQ(test, time_ms(f, 153, 0), (65 * 2 + 7 * 3) * 5 * 10);

	/* Frame-rate codes 8 and 9: 200 and 37.5 Hz. */
	f->file[144] = 0x28;
	KUNIT_EXPECT_EQ(test, time_ms(f, 153, 0), (65 * 2 + 7 * 3) * 5 * 5);
	f->file[144] = 0x89;
	KUNIT_EXPECT_EQ(test, time_ms(f, 153, 0), (65 * 2 + 7 * 3) * 5 * 26666 / 1000);

	/* The longest waveform that the format can express. */
	memset(f->file + 60, 0xff, 84);
	memset(f->file + 144, 0x11, 6);
	KUNIT_EXPECT_EQ(test, time_ms(f, 153, 0), UINT_MAX);

	/* In the colour layout, two of the five records belong to one LUT. The rate is 62.5 Hz. */
	f = good_file(test, &ssd16xx_ssd1683);
	f->file[224] = 0x0a;
	KUNIT_EXPECT_EQ(test, time_ms(f, 227, 0), 2 * 72 * 5 * 16);
}

static struct kunit_case lut_cases[] = {
	KUNIT_CASE(encodes_each_format),
	KUNIT_CASE(encodes_voltages),
	KUNIT_CASE(refuses_what_a_format_cannot_hold),
	KUNIT_CASE(parses_both_lengths),
	KUNIT_CASE(refuses_other_lengths),
	KUNIT_CASE(refuses_a_lut_of_no_frames),
	KUNIT_CASE(refuses_codes_out_of_range),
	KUNIT_CASE(accepts_vsh2_of_0_if_unused),
	KUNIT_CASE(times_each_format),
	KUNIT_CASE(times_what_only_a_file_can_hold),
	{ }
};

static struct kunit_suite lut_suite = {
	.name = "ssd16xx-lut",
	.init = make_fixture,
	.test_cases = lut_cases,
};

kunit_test_suite(lut_suite);
