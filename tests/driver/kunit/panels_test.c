// SPDX-License-Identifier: GPL-2.0-only
/* Rules that every row of the panel table must keep. */
#include <kunit/test.h>
#include <linux/string.h>

#include "description/chips.h"
#include "description/commands.h"
#include "description/lut.h"
#include "description/waveforms.h"
#include "panels.h"

#define DRAW (SSD16XX_POWER_UP | SSD16XX_DISPLAY | SSD16XX_POWER_DOWN)

/* The panel of entry @index in the match table, or NULL after the last entry. */
static const struct ssd16xx_panel *row(unsigned int index)
{
	return ssd16xx_of_ids[index].data;
}

static void expect(struct kunit *test, const struct ssd16xx_panel *panel, bool holds,
		   const char *rule)
{
	KUNIT_EXPECT_TRUE_MSG(test, holds, "%s on the %s: %s", panel->products->name,
			      panel->chip->name, rule);
}

static void names_agree(struct kunit *test)
{
	unsigned int i, j;

	for (i = 0; row(i); i++) {
		const char *name = strchr(ssd16xx_of_ids[i].compatible, ',') + 1;

		KUNIT_EXPECT_STREQ(test, ssd16xx_spi_ids[i].name, name);
		KUNIT_EXPECT_EQ(test, ssd16xx_spi_ids[i].driver_data, (kernel_ulong_t)row(i));
		for (j = 0; j < i; j++)
			KUNIT_EXPECT_STRNEQ(test, ssd16xx_spi_ids[j].name, name);
	}
	KUNIT_EXPECT_GT(test, i, 0);
}

static void each_controller_serves_unlisted_panels(struct kunit *test)
{
	unsigned int i, j;

	for (i = 0; row(i); i++) {
		unsigned int unlisted = 0;

		for (j = 0; row(j); j++)
			unlisted += !row(j)->width && row(j)->chip == row(i)->chip;
		expect(test, row(i), unlisted == 1, "its controller has one row of width 0");
	}
}

static void glass_fits_its_controller(struct kunit *test)
{
	unsigned int i;

	for (i = 0; row(i); i++) {
		const struct ssd16xx_panel *p = row(i);
		const struct ssd16xx_chip *chip = p->chip;
		unsigned int sources = (p->two_chips ? 2 : 1) * chip->sources -
				       (p->narrow_sources ? 16 : 0);
		int across = p->width_mm * p->height, down = p->height_mm * p->width;

		if (!p->width)
			continue;

		expect(test, p, p->ram_offset + p->width <= sources, "enough sources");
		expect(test, p, p->ram_offset % 8 == 0, "offset in whole bytes");
		expect(test, p, !p->narrow_sources || chip->can_narrow, "the chip can narrow");
		expect(test, p, p->height >= chip->min_gates && p->height <= chip->gates,
		       "gates in range");
		expect(test, p, !p->default_gates || !p->scan_flags, "no scan flags left unsent");
		expect(test, p, !p->two_chips || (p->width % 16 == 8 && !p->ram_offset),
		       "two chips meet in the middle of a byte");
		expect(test, p, across && abs(across - down) < across / 25, "square pixels");
		expect(test, p, p->max_hz <= chip->max_hz, "clock within the chip's");
		expect(test, p, p->max_celsius >= 40, "a rated temperature");
		expect(test, p, p->colors == SSD16XX_BW || !chip->banked, "a RAM for colour");
		expect(test, p, !p->detects_break || chip->reads_status, "a status to read");
	}
}

static void check_mode(struct kunit *test, const struct ssd16xx_panel *p, enum ssd16xx_mode mode)
{
	const struct ssd16xx_update *update = &p->updates[mode];
	bool both_rams = p->colors != SSD16XX_BW || mode == SSD16XX_PARTIAL || mode == SSD16XX_GRAY;

	expect(test, p, (update->steps & DRAW) == DRAW, "power up, display, power down");
	expect(test, p, !update->waveform == !!(update->steps & SSD16XX_LOAD_LUT),
	       "a waveform from either the host or the OTP");
	expect(test, p, !(update->preload & (SSD16XX_ANALOG_ON | SSD16XX_DISPLAY)),
	       "a preload only loads");
	expect(test, p, update->duration_ms || !p->width, "a duration");
	expect(test, p, p->colors == SSD16XX_BW || mode != SSD16XX_GRAY, "no greys with colour");
	expect(test, p, p->colors == SSD16XX_BW || mode != SSD16XX_FAST || update->separate_load,
	       "fast colour is loaded in a step of its own");
	expect(test, p, !update->ram_options || p->updates[SSD16XX_FULL].ram_options,
	       "RAM options only if the full refresh has them");
	expect(test, p, !both_rams || (!update->ram_options && !update->second_ram_unread),
	       "the second RAM is read");
	expect(test, p, !!update->fake_celsius ==
	       ((mode == SSD16XX_FAST || mode == SSD16XX_GRAY) && !update->waveform),
	       "a false temperature for the OTP's fast and grey waveforms only");
	expect(test, p, !update->fake_celsius || !(update->steps & SSD16XX_LOAD_TEMPERATURE),
	       "the sensor does not replace the false temperature");
	expect(test, p, !p->chip->banked || !(update->steps & SSD16XX_MODE_2), "no initial pass");
	expect(test, p, mode != SSD16XX_GRAY || update->borders, "borders for its coding of grey");
	expect(test, p, p->chip->lut_format != SSD16XX_LUT_SSD1683 || !update->waveform ||
	       update->steps & SSD16XX_MODE_2, "the mode that reads the encoder's layout");
}

static void modes_are_consistent(struct kunit *test)
{
	enum ssd16xx_mode mode;
	unsigned int i;

	for (i = 0; row(i); i++) {
		expect(test, row(i), !row(i)->updates[SSD16XX_AUTO].steps, "auto is not a mode");
		expect(test, row(i), row(i)->updates[SSD16XX_FULL].steps || !row(i)->width,
		       "a full refresh");
		for (mode = SSD16XX_PARTIAL; mode < SSD16XX_MODE_COUNT; mode++)
			if (row(i)->updates[mode].steps)
				check_mode(test, row(i), mode);
	}
}

/* The number of parameters of a command that scripts may use; 0 for any other command. */
static unsigned int parameter_count(const struct ssd16xx_chip *chip, u8 command)
{
	bool rate_in_lut = chip->lut_format >= SSD16XX_LUT_SSD1677;

	switch (command) {
	case SSD16XX_VCOM:
		return 1;
	case SSD16XX_DRIVER_OUTPUT:
		return chip->y_in_one_byte ? 2 : 3;
	case SSD16XX_GATE_VOLTAGE:
		return !chip->banked;
	case SSD16XX_SOURCE_VOLTAGE:
		return chip->banked ? 1 : 3;
	case SSD16XX_SOFT_START:
		if (chip->banked)
			return chip == &ssd16xx_ssd1608 ? 3 : 0;
		return chip == &ssd16xx_ssd1677 ? 5 : 4;
	case SSD16XX_AC_VCOM:
		return chip->banked ? 0 : 2;
	case SSD16XX_DISPLAY_OPTIONS:
		return rate_in_lut ? 10 : 0;
	case SSD16XX_DUMMY_LINES:
	case SSD16XX_LINE_TIME:
		return !rate_in_lut;
	case SSD16XX_END_OPTION:
		return chip->lut_format >= SSD16XX_LUT_SSD1680;
	case SSD16XX_ANALOG_BLOCK:
	case SSD16XX_DIGITAL_BLOCK:
		return !chip->banked && !rate_in_lut;
	default:
		return 0;
	}
}

static void check_script(struct kunit *test, const struct ssd16xx_panel *p, const u8 *script)
{
	for (; script && script[0]; script += 2 + script[1])
		KUNIT_EXPECT_TRUE_MSG(test,
				      script[1] && script[1] == parameter_count(p->chip, script[0]),
				      "%s: command %02x with %u bytes", p->products->name,
				      script[0], script[1]);
}

/* Above all, this keeps out the commands that program the OTP. */
static void scripts_only_set_registers(struct kunit *test)
{
	const struct ssd16xx_update *update;
	unsigned int i;

	for (i = 0; row(i); i++) {
		const struct ssd16xx_panel *p = row(i);

		check_script(test, p, p->chip->init);
		check_script(test, p, p->init);
		for (update = p->updates; update < p->updates + SSD16XX_MODE_COUNT; update++) {
			check_script(test, p, update->script);
			if (update->waveform)
				check_script(test, p, update->waveform->script);
		}
	}
}

static void check_waveform(struct kunit *test, const struct ssd16xx_panel *p,
			   const struct ssd16xx_update *update)
{
	const struct ssd16xx_waveform *waveform = update->waveform;
	struct ssd16xx_lut lut, parsed;
	char why[128] = "";
	int ms;

	expect(test, p, !ssd16xx_lut_encode(&lut, p->chip, waveform), "its waveform encodes");
	expect(test, p,
	       !ssd16xx_lut_parse(&parsed, p->chip, lut.table, p->chip->lut_size, why, sizeof(why)),
	       why);

	ms = ssd16xx_lut_time_ms(&lut, p, update->steps);
	KUNIT_EXPECT_LE_MSG(test, abs((int)update->duration_ms - ms), 5,
			    "%s: a waveform lasts %d ms, not %u", p->products->name, ms,
			    update->duration_ms);
}

static void waveforms_encode_and_last_as_stated(struct kunit *test)
{
	enum ssd16xx_mode mode;
	unsigned int i;

	for (i = 0; row(i); i++)
		for (mode = SSD16XX_PARTIAL; mode < SSD16XX_MODE_COUNT; mode++)
			if (row(i)->updates[mode].waveform)
				check_waveform(test, row(i), &row(i)->updates[mode]);
}

static struct kunit_case panels_cases[] = {
	KUNIT_CASE(names_agree),
	KUNIT_CASE(each_controller_serves_unlisted_panels),
	KUNIT_CASE(glass_fits_its_controller),
	KUNIT_CASE(modes_are_consistent),
	KUNIT_CASE(scripts_only_set_registers),
	KUNIT_CASE(waveforms_encode_and_last_as_stated),
	{ }
};

static struct kunit_suite panels_suite = {
	.name = "ssd16xx-panels",
	.test_cases = panels_cases,
};

kunit_test_suite(panels_suite);
