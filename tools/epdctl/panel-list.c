// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "panel-list.h"

const struct panel panels[] = {
	{ "epd1in54-v1", "ssd1608", 200, 200, "bw", BOARD_WAVESHARE, "Waveshare 1.54\" V1" },
	{ "epd1in54-v2", "ssd1681", 200, 200, "bw", BOARD_WAVESHARE, "Waveshare 1.54\" V2" },
	{ "epd1in54b-v2", "ssd1681", 200, 200, "bwr", BOARD_WAVESHARE, "Waveshare 1.54\" (B) V2" },
	{ "epd2in13-v1", "ssd1673", 122, 250, "bw", BOARD_WAVESHARE, "Waveshare 2.13\" V1" },
	{ "epd2in13-v2", "ssd1675a", 122, 250, "bw", BOARD_WAVESHARE, "Waveshare 2.13\" V2" },
	{ "epd2in13-v3", "ssd1680", 122, 250, "bw", BOARD_WAVESHARE, "Waveshare 2.13\" V3" },
	{ "epd2in13-v4", "ssd1680", 122, 250, "bw", BOARD_WAVESHARE, "Waveshare 2.13\" V4" },
	{ "epd2in13b-v4", "ssd1680", 122, 250, "bwr", BOARD_WAVESHARE, "Waveshare 2.13\" (B) V4" },
	{ "epd2in66", "ssd1680", 152, 296, "bw", BOARD_WAVESHARE, "Waveshare 2.66\"" },
	{ "epd2in66b", "ssd1680", 152, 296, "bwr", BOARD_WAVESHARE, "Waveshare 2.66\" (B)" },
	{ "epd2in7-v2", "ssd1680", 176, 264, "bw", BOARD_WAVESHARE, "Waveshare 2.7\" V2" },
	{ "epd2in7b-v2", "ssd1680", 176, 264, "bwr", BOARD_WAVESHARE, "Waveshare 2.7\" (B) V2" },
	{ "epd2in9-v1", "ssd1608", 128, 296, "bw", BOARD_WAVESHARE, "Waveshare 2.9\" V1" },
	{ "epd2in9-v2", "ssd1680", 128, 296, "bw", BOARD_WAVESHARE, "Waveshare 2.9\" V2" },
	{ "epd2in9b-v4", "ssd1680", 128, 296, "bwr", BOARD_WAVESHARE, "Waveshare 2.9\" (B) V4" },
	{ "epd3in7", "ssd1677", 280, 480, "bw", BOARD_WAVESHARE, "Waveshare 3.7\"" },
	{ "epd4in2-v2", "ssd1683", 400, 300, "bw", BOARD_WAVESHARE, "Waveshare 4.2\" V2" },
	{ "epd4in2b-v2", "ssd1683", 400, 300, "bwr", BOARD_WAVESHARE, "Waveshare 4.2\" (B) V2" },
	{ "epd4in26", "ssd1677", 800, 480, "bw", BOARD_WAVESHARE, "Waveshare 4.26\"" },
	{ "epd7in5-hd", "ssd1677", 880, 528, "bw", BOARD_WAVESHARE, "Waveshare 7.5\" HD" },
	{ "epd7in5b-hd", "ssd1677", 880, 528, "bwr", BOARD_WAVESHARE, "Waveshare 7.5\" (B) HD" },
	{ "epd13in3k", "ssd1677", 960, 680, "bw", BOARD_WAVESHARE, "Waveshare 13.3\" (K)" },
	{ "epd13in3b", "ssd1677", 960, 680, "bwr", BOARD_WAVESHARE, "Waveshare 13.3\" (B)" },
	{ "inky-phat-black", "ssd1675a", 104, 212, "bw", BOARD_INKY,
	  "Pimoroni Inky pHAT, original" },
	{ "inky-phat-red", "ssd1675a", 104, 212, "bwr", BOARD_INKY,
	  "Pimoroni Inky pHAT, original" },
	{ "inky-phat-red-ht", "ssd1675a", 104, 212, "bwr", BOARD_INKY,
	  "Pimoroni Inky pHAT, original, high-temperature" },
	{ "inky-phat-yellow", "ssd1675a", 104, 212, "bwy", BOARD_INKY,
	  "Pimoroni Inky pHAT, original" },
	{ "inky-what-black", "ssd1619a", 400, 300, "bw", BOARD_INKY,
	  "Pimoroni Inky wHAT, original" },
	{ "inky-what-red", "ssd1619a", 400, 300, "bwr", BOARD_INKY,
	  "Pimoroni Inky wHAT, original" },
	{ "inky-what-red-ht", "ssd1619a", 400, 300, "bwr", BOARD_INKY,
	  "Pimoroni Inky wHAT, original, high-temperature" },
	{ "inky-what-yellow", "ssd1619a", 400, 300, "bwy", BOARD_INKY,
	  "Pimoroni Inky wHAT, original" },
	{ "inky-phat-ssd1608-black", "ssd1680", 122, 250, "bw", BOARD_INKY,
	  "Pimoroni Inky pHAT, 250x122" },
	{ "inky-phat-ssd1608-red", "ssd1680", 122, 250, "bwr", BOARD_INKY,
	  "Pimoroni Inky pHAT, 250x122" },
	{ "inky-phat-ssd1608-yellow", "ssd1680", 122, 250, "bwy", BOARD_INKY,
	  "Pimoroni Inky pHAT, 250x122" },
	{ "inky-what-ssd1683-black", "ssd1683", 400, 300, "bw", BOARD_INKY,
	  "Pimoroni Inky wHAT, SSD1683" },
	{ "inky-what-ssd1683-red", "ssd1683", 400, 300, "bwr", BOARD_INKY,
	  "Pimoroni Inky wHAT, SSD1683" },
	{ "inky-what-ssd1683-yellow", "ssd1683", 400, 300, "bwy", BOARD_INKY,
	  "Pimoroni Inky wHAT, SSD1683" },
	{ "bonnet2in13-ssd1675", "ssd1675a", 122, 250, "bw", BOARD_INKY,
	  "Adafruit 2.13\" bonnet, oldest" },
	{ "bonnet2in13-ssd1675b", "ssd1675b", 122, 250, "bw", BOARD_INKY,
	  "Adafruit 2.13\" bonnet, with SSD1675B" },
	{ "bonnet2in13-legacy", "ssd1680", 122, 250, "bw", BOARD_INKY,
	  "Adafruit 2.13\" bonnet, before 2024" },
	{ "bonnet2in13", "ssd1680", 122, 250, "bw", BOARD_INKY, "Adafruit 2.13\" bonnet, current" },
	{ "bonnet2in13b", "ssd1680", 122, 250, "bwr", BOARD_INKY,
	  "Adafruit 2.13\" bonnet, current, red" },
	{ "aes200200a00", "ssd1681", 200, 200, "bw", BOARD_NONE,
	  "Orient Display AES200200A00-1.54ENRS" },
	{ "dee152152a", "ssd1675a", 152, 152, "bw", BOARD_NONE,
	  "Display Elektronik DEE 152152A-W" },
	{ "gdeh042z96", "ssd1619a", 400, 300, "bwr", BOARD_NONE, "Good Display GDEH042Z96" },
	{ "gdey042t81", "ssd1683", 400, 300, "bw", BOARD_NONE, "Good Display GDEY042T81" },
	{ "weact1in54", "ssd1681", 200, 200, "bw", BOARD_NONE, "WeAct 1.54\"" },
	{ "weact2in13", "ssd1680", 122, 250, "bw", BOARD_NONE, "WeAct 2.13\"" },
	{ "weact2in13b", "ssd1680", 122, 250, "bwr", BOARD_NONE, "WeAct 2.13\", red" },
	{ "weact2in9", "ssd1680", 128, 296, "bw", BOARD_NONE, "WeAct 2.9\"" },
	{ "weact2in9b", "ssd1680", 128, 296, "bwr", BOARD_NONE, "WeAct 2.9\", red" },
	{ "weact4in2", "ssd1683", 400, 300, "bw", BOARD_NONE, "WeAct 4.2\"" },
	{ "weact4in2b", "ssd1683", 400, 300, "bwr", BOARD_NONE, "WeAct 4.2\", red" },
	{}
};

const struct controller controllers[] = {
	{ "ssd1608", 240, 320 },
	{ "ssd1619a", 400, 300 },
	{ "ssd1673", 150, 250 },
	{ "ssd1675a", 160, 296 },
	{ "ssd1675b", 160, 296 },
	{ "ssd1677", 960, 680 },
	{ "ssd1680", 176, 296 },
	{ "ssd1681", 200, 200 },
	{ "ssd1683", 400, 300 },
	{}
};

const struct panel *panel_find(const char *name)
{
	for (const struct panel *panel = panels; panel->name; panel++)
		if (g_str_equal(panel->name, name))
			return panel;
	return NULL;
}

const struct controller *controller_find(const char *name)
{
	for (const struct controller *chip = controllers; chip->name; chip++)
		if (g_str_equal(chip->name, name))
			return chip;
	return NULL;
}
