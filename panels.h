/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver knows about each panel. */
#ifndef SSD16XX_PANELS_H
#define SSD16XX_PANELS_H

#include <linux/mod_devicetable.h>
#include <linux/types.h>

struct ssd16xx_chip;
struct ssd16xx_waveform;

enum ssd16xx_colors {
	SSD16XX_BW,
	SSD16XX_BWR,
	SSD16XX_BWY,
};

/* The values of the epaper_refresh property: never renumber them. */
enum ssd16xx_mode {
	SSD16XX_AUTO,
	SSD16XX_PARTIAL,
	SSD16XX_FULL,
	SSD16XX_FAST,
	SSD16XX_GRAY,
	SSD16XX_MODE_COUNT
};

static inline bool ssd16xx_mode_flashes(enum ssd16xx_mode mode)
{
	return mode != SSD16XX_AUTO && mode != SSD16XX_PARTIAL;
}

/**
 * struct ssd16xx_update - one way to refresh a panel
 * @steps: SSD16XX_UPDATE_STEPS for a refresh that starts and ends with the
 *	drive voltage off; 0 if the panel lacks this mode
 * @preload: update steps to run before @waveform is written, or 0
 * @ram_options: first parameter of SSD16XX_RAM_OPTIONS
 * @fake_celsius: temperature to write to the chip in order to select a fast or grey waveform,
 *	which the OTP stores under that temperature; 0 to use the real temperature
 * @separate_load: load from OTP and display in two activations, not one
 * @second_ram_unread: the waveform gives the same picture whatever the second
 *	RAM holds, so that RAM can be written after the refresh
 * @powers_up_once: skip the power-up steps if the drive voltage is on already, as the vendor's
 *	driver does
 * @gray_white_is_0: white is 0 in both RAMs and black 1, not the reverse
 * @duration_ms: how long the waveform runs at room temperature, without the
 *	time to turn the drive voltage on and off; 0 if unknown
 * @waveform: host waveform, or NULL for the one in OTP
 * @script: other registers that this mode needs, or NULL
 * @borders: SSD16XX_BORDER_COUNT values to use in place of the chip's, or NULL
 */
struct ssd16xx_update {
	u8 steps;
	u8 preload;
	u8 ram_options;
	u8 fake_celsius;
	bool separate_load;
	bool second_ram_unread;
	bool powers_up_once;
	bool gray_white_is_0;
	unsigned int duration_ms;
	const struct ssd16xx_waveform *waveform;
	const u8 *script;
	const u8 *borders;
};

/* The Raspberry Pi pins of the board that a panel is sold on. */
enum ssd16xx_wiring {
	SSD16XX_WIRING_NONE,
	SSD16XX_WIRING_WAVESHARE,
	SSD16XX_WIRING_INKY,
};

/**
 * struct ssd16xx_product - one name under which a panel is sold
 * @compatible: in the devicetree
 * @name: the compatible after its comma, which is also the overlay's parameter
 * @title: maker and product, for people
 * @other_names: its maker's other names for the product, separated by spaces, or NULL
 * @wiring: the pins that the overlay uses for it by default
 * @turn: degrees anticlockwise by which its maker's library turns a picture
 *	whose width and height are swapped
 *
 * The driver uses only @compatible and @name. The other members are for the files that
 * "make panels" generates.
 */
struct ssd16xx_product {
	const char *compatible;
	const char *name;
	const char *title;
	const char *other_names;
	enum ssd16xx_wiring wiring;
	u16 turn;
};

/**
 * struct ssd16xx_panel - a glass and its controller
 * @products: the names it is sold under, ended by an empty entry
 * @name: the name of the product that the device was bound as; set at probe, in the device's
 *	copy of this structure
 * @chip: the controller
 * @width: in pixels, one per source line; 0 in the entries for unlisted panels
 * @height: in pixels, one per gate line
 * @width_mm: width of the active area
 * @height_mm: height of the active area
 * @colors: the inks
 * @max_celsius: top of the rated range, which starts at 0 on every panel
 * @max_hz: fastest write clock, if lower than the chip's
 * @gates: gates to scan; set at probe
 * @default_gates: leave the chip at its default of scanning all its gates, not only @height
 * @scan_flags: last parameter of SSD16XX_DRIVER_OUTPUT
 * @ram_offset: pixels of each RAM row before the first in use; a multiple of 8
 * @narrow_sources: set SSD16XX_NARROW_SOURCES, which puts RAM column 0 on source 8
 * @two_chips: a second controller, on the same wires, drives the right half of the glass
 * @flip_x: the first column of RAM is the rightmost
 * @flip_y: the first row of RAM is the lowest
 * @detects_break: the glass has the crack sensor that SSD16XX_DETECT_BREAK reads
 * @cleans_fast: the fast waveform is proven to remove this glass's ghosts
 * @init: script to send after the chip's, or NULL
 * @updates: how to refresh in each mode; the entry for SSD16XX_AUTO stays empty. On colour glass
 *	a partial refresh changes only black and white pixels.
 */
struct ssd16xx_panel {
	const struct ssd16xx_product *products;
	const char *name;
	const struct ssd16xx_chip *chip;
	u16 width;
	u16 height;
	u16 width_mm;
	u16 height_mm;
	enum ssd16xx_colors colors;
	u8 max_celsius;
	u32 max_hz;

	u16 gates;
	bool default_gates;
	u8 scan_flags;
	u16 ram_offset;
	bool narrow_sources;
	bool two_chips;
	bool flip_x;
	bool flip_y;
	bool detects_break;
	bool cleans_fast;

	const u8 *init;
	struct ssd16xx_update updates[SSD16XX_MODE_COUNT];
};

extern const char *const ssd16xx_mode_names[SSD16XX_MODE_COUNT];
extern const char *const ssd16xx_color_names[3];

/* The data of each entry points to a struct ssd16xx_panel. */
extern const struct of_device_id ssd16xx_of_ids[];
extern const struct spi_device_id ssd16xx_spi_ids[];

#endif
