// SPDX-License-Identifier: GPL-2.0-only
/*
 * The controllers, from their datasheets. The power-down steps are those that
 * GxEPD2 uses on each generation.
 */
#include <linux/units.h>

#include "chips.h"
#include "commands.h"

/* On banked chips, the border value selects a pixel transition by its old and new bit. */
#define TRANSITION_FLOATING	0x71
#define TRANSITION_BORDERS {					\
	[SSD16XX_BORDER_WHITE] = 0x03,				\
	[SSD16XX_BORDER_BLACK] = 0x00,				\
	[SSD16XX_BORDER_COLOR] = 0x03,				\
	[SSD16XX_BORDER_FLOATING] = TRANSITION_FLOATING,	\
}

/* On the other chips, the border is driven with the LUT that a pixel of that ink would use. */
#define BORDER_AT_VCOM		0x80
#define LUT_BORDERS {						\
	[SSD16XX_BORDER_WHITE] = 0x01,				\
	[SSD16XX_BORDER_BLACK] = 0x00,				\
	[SSD16XX_BORDER_COLOR] = 0x03,				\
	[SSD16XX_BORDER_FLOATING] = 0xc0,			\
}

/* Without bit 2, the SSD1680 and SSD1681 leave the border undriven while colour is driven. */
#define SSD1680_BORDERS {					\
	[SSD16XX_BORDER_WHITE] = 0x05,				\
	[SSD16XX_BORDER_BLACK] = 0x04,				\
	[SSD16XX_BORDER_COLOR] = 0x07,				\
	[SSD16XX_BORDER_FLOATING] = 0xc0,			\
}

/* Fixed values that the SSD1619A and SSD1675 need after every reset. */
static const u8 block_control[] = {
	SSD16XX_SET(SSD16XX_ANALOG_BLOCK, 0x54),
	SSD16XX_SET(SSD16XX_DIGITAL_BLOCK, 0x3b),
	0
};

/* Also sold as the SSD1673. */
const struct ssd16xx_chip ssd16xx_il3895 = {
	.name = "il3895",
	.sources = 150,
	.gates = 250,
	.min_gates = 16,
	.max_hz = 4 * HZ_PER_MHZ,
	.banked = true,
	.y_in_one_byte = true,
	.reads_status = true,
	.temperature_bytes = 2,
	.power_down = SSD16XX_POWER_UP | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = TRANSITION_BORDERS,
	.border_hold = TRANSITION_FLOATING,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 20,
	.vcom_zero = 5,
	.lut_format = SSD16XX_LUT_IL3895,
	.lut_groups = 5,
	.lut_size = 29,
};

/*
 * Also covers the SSD1607. The datasheet gives the same VCOM step size as the IL3895's, but
 * no table of VCOM values.
 */
const struct ssd16xx_chip ssd16xx_ssd1608 = {
	.name = "ssd1608",
	.sources = 240,
	.gates = 320,
	.min_gates = 16,
	.max_hz = 4 * HZ_PER_MHZ,
	.banked = true,
	.temperature_bytes = 2,
	.power_down = SSD16XX_POWER_UP | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = TRANSITION_BORDERS,
	.border_hold = TRANSITION_FLOATING,
	.vcom_min_mv = 200,
	.vcom_max_mv = 4000,
	.vcom_step_mv = 20,
	.vcom_zero = 5,
	.lut_format = SSD16XX_LUT_SSD1608,
	.lut_groups = 5,
	.lut_size = 30,
};

const struct ssd16xx_chip ssd16xx_ssd1619a = {
	.name = "ssd1619a",
	.sources = 400,
	.gates = 300,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.init = block_control,
	.separate_load = true,
	.internal_sensor = true,
	.external_sensor = true,
	.reads_status = true,
	.reads_all = true,
	.ram_option_bytes = 1,
	.temperature_bytes = 2,
	.option_bytes = 8,
	.version_bytes = 2,
	.power_down = SSD16XX_POWER_UP | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = LUT_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1675A,
	.lut_groups = 7,
	.lut_size = 70,
};

/* From the datasheet of the IL3897, which has no user ID to read. */
const struct ssd16xx_chip ssd16xx_ssd1675a = {
	.name = "ssd1675a",
	.sources = 160,
	.gates = 296,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.init = block_control,
	.external_sensor = true,
	.reads_status = true,
	.ram_option_bytes = 1,
	.temperature_bytes = 2,
	.power_down = SSD16XX_POWER_UP | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = LUT_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1675A,
	.lut_groups = 7,
	.lut_size = 70,
};

const struct ssd16xx_chip ssd16xx_ssd1675b = {
	.name = "ssd1675b",
	.sources = 160,
	.gates = 296,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.init = block_control,
	.internal_sensor = true,
	.external_sensor = true,
	.reads_status = true,
	.reads_all = true,
	.ram_option_bytes = 1,
	.temperature_bytes = 2,
	.detect_hv_bytes = 1,
	.option_bytes = 11,
	.version_bytes = 4,
	.power_down = SSD16XX_POWER_UP | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = LUT_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1675B,
	.lut_groups = 10,
	.lut_size = 100,
};

const struct ssd16xx_chip ssd16xx_ssd1677 = {
	.name = "ssd1677",
	.sources = 960,
	.gates = 680,
	.min_gates = 300,
	.max_hz = 20 * HZ_PER_MHZ,
	.x_in_pixels = true,
	.keeps_black = true,
	.internal_sensor = true,
	.external_sensor = true,
	.reads_status = true,
	.reads_all = true,
	.ram_option_bytes = 1,
	.temperature_bytes = 2,
	.detect_hv_bytes = 1,
	.option_bytes = 11,
	.version_bytes = 4,
	.power_down = SSD16XX_CLOCK_ON | SSD16XX_POWER_DOWN,
	.sleep_mode = 3,
	.borders = LUT_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 4000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1677,
	.lut_groups = 10,
	.lut_size = 105,
};

const struct ssd16xx_chip ssd16xx_ssd1680 = {
	.name = "ssd1680",
	.sources = 176,
	.gates = 296,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.can_narrow = true,
	.internal_sensor = true,
	.external_sensor = true,
	.reads_status = true,
	.reads_all = true,
	.ram_option_bytes = 2,
	.temperature_bytes = 2,
	.detect_hv_bytes = 1,
	.option_bytes = 11,
	.version_bytes = 4,
	.power_down = SSD16XX_CLOCK_ON | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = SSD1680_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1680,
	.lut_groups = 12,
	.lut_size = 153,
};

const struct ssd16xx_chip ssd16xx_ssd1681 = {
	.name = "ssd1681",
	.sources = 200,
	.gates = 200,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.internal_sensor = true,
	.external_sensor = true,
	.reads_status = true,
	.reads_all = true,
	.ram_option_bytes = 1,
	.temperature_bytes = 2,
	.detect_hv_bytes = 1,
	.option_bytes = 11,
	.version_bytes = 4,
	.power_down = SSD16XX_CLOCK_ON | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = SSD1680_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1680,
	.lut_groups = 12,
	.lut_size = 153,
};

const struct ssd16xx_chip ssd16xx_ssd1683 = {
	.name = "ssd1683",
	.sources = 400,
	.gates = 300,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.keeps_black = true,
	.internal_sensor = true,
	.external_sensor = true,
	.reads_status = true,
	.reads_all = true,
	.ram_option_bytes = 2,
	.temperature_bytes = 1,
	.detect_hv_bytes = 1,
	.option_bytes = 11,
	.version_bytes = 4,
	.power_down = SSD16XX_CLOCK_ON | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = LUT_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
	.lut_format = SSD16XX_LUT_SSD1683,
	.lut_groups = 6,
	.lut_size = 227,
};

/*
 * No datasheet was available, so these values come from GxEPD2, and the VCOM steps from the
 * related chips. The driver never reads from this chip or sends it a host waveform.
 */
const struct ssd16xx_chip ssd16xx_ssd1685 = {
	.name = "ssd1685",
	.sources = 200,
	.gates = 384,
	.min_gates = 16,
	.max_hz = 20 * HZ_PER_MHZ,
	.keeps_black = true,
	.internal_sensor = true,
	.ram_option_bytes = 2,
	.temperature_bytes = 2,
	.power_down = SSD16XX_CLOCK_ON | SSD16XX_POWER_DOWN,
	.sleep_mode = 1,
	.borders = SSD1680_BORDERS,
	.border_hold = BORDER_AT_VCOM,
	.vcom_min_mv = 200,
	.vcom_max_mv = 3000,
	.vcom_step_mv = 25,
};
