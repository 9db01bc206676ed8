/* SPDX-License-Identifier: GPL-2.0-only */
/* How the controllers of the family differ. */
#ifndef SSD16XX_CHIPS_H
#define SSD16XX_CHIPS_H

#include <linux/types.h>

enum ssd16xx_border {
	SSD16XX_BORDER_WHITE,
	SSD16XX_BORDER_BLACK,
	SSD16XX_BORDER_COLOR,
	SSD16XX_BORDER_FLOATING,
	SSD16XX_BORDER_COUNT
};

enum ssd16xx_lut_format {
	SSD16XX_LUT_IL3895,
	SSD16XX_LUT_SSD1608,
	SSD16XX_LUT_SSD1675A,	/* also the SSD1619A */
	SSD16XX_LUT_SSD1675B,
	SSD16XX_LUT_SSD1677,
	SSD16XX_LUT_SSD1680,	/* also the SSD1681 */
	SSD16XX_LUT_SSD1683,
};

/**
 * struct ssd16xx_chip - one controller
 * @name: as shown in sysfs
 * @sources: pixels in a row of RAM
 * @gates: rows of RAM
 * @min_gates: fewest gates it can scan
 * @max_hz: fastest write clock
 * @init: script that every panel on this controller needs, or NULL
 * @banked: it has a single RAM write command, and two RAM banks that swap at each refresh
 * @x_in_pixels: an X address is two bytes long and counts pixels; otherwise it is one byte long
 *	and counts groups of 8 pixels
 * @y_in_one_byte: Y addresses and the gate count are one byte, not two
 * @separate_load: it cannot load from OTP and display in one activation
 * @can_narrow: it has SSD16XX_NARROW_SOURCES
 * @keeps_black: its panels are not known to fade in areas that partial refreshes leave unchanged
 * @internal_sensor: it has its own temperature sensor
 * @external_sensor: it can read an I2C temperature sensor
 * @reads_status: it answers SSD16XX_READ_STATUS
 * @reads_all: it also reads back RAM, temperature, user ID and display
 *	options, and detects a low supply and a missing high voltage
 * @ram_option_bytes: number of parameters of SSD16XX_RAM_OPTIONS; 0 if it is not sent
 * @temperature_bytes: number of parameters of SSD16XX_WRITE_TEMPERATURE
 * @detect_hv_bytes: number of parameters of SSD16XX_DETECT_HV
 * @option_bytes: length of the answer to SSD16XX_READ_OPTIONS
 * @version_bytes: how many bytes at the end of that answer are the waveform version
 * @power_down: update steps that turn the drive voltage off
 * @sleep_mode: parameter of SSD16XX_DEEP_SLEEP
 * @borders: SSD16XX_BORDER values for a full refresh
 * @border_hold: SSD16XX_BORDER value that leaves the border as it is
 * @vcom_min_mv: magnitude of the weakest VCOM in the datasheet
 * @vcom_max_mv: magnitude of the strongest
 * @vcom_step_mv: millivolts per step of the SSD16XX_VCOM value
 * @vcom_zero: the SSD16XX_VCOM value that would mean 0 V
 * @lut_format: layout of the waveform table
 * @lut_groups: groups of phases in it
 * @lut_size: its length in bytes; 0 if its layout is unknown
 */
struct ssd16xx_chip {
	const char *name;
	u16 sources;
	u16 gates;
	u16 min_gates;
	u32 max_hz;
	const u8 *init;

	bool banked;
	bool x_in_pixels;
	bool y_in_one_byte;
	bool separate_load;
	bool can_narrow;
	bool keeps_black;
	bool internal_sensor;
	bool external_sensor;
	bool reads_status;
	bool reads_all;

	u8 ram_option_bytes;
	u8 temperature_bytes;
	u8 detect_hv_bytes;
	u8 option_bytes;
	u8 version_bytes;
	u8 power_down;
	u8 sleep_mode;
	u8 borders[SSD16XX_BORDER_COUNT];
	u8 border_hold;

	u16 vcom_min_mv;
	u16 vcom_max_mv;
	u8 vcom_step_mv;
	u8 vcom_zero;

	enum ssd16xx_lut_format lut_format;
	u8 lut_groups;
	u8 lut_size;
};

extern const struct ssd16xx_chip ssd16xx_il3895;
extern const struct ssd16xx_chip ssd16xx_ssd1608;
extern const struct ssd16xx_chip ssd16xx_ssd1619a;
extern const struct ssd16xx_chip ssd16xx_ssd1675a;
extern const struct ssd16xx_chip ssd16xx_ssd1675b;
extern const struct ssd16xx_chip ssd16xx_ssd1677;
extern const struct ssd16xx_chip ssd16xx_ssd1680;
extern const struct ssd16xx_chip ssd16xx_ssd1681;
extern const struct ssd16xx_chip ssd16xx_ssd1683;
extern const struct ssd16xx_chip ssd16xx_ssd1685;

#endif
