/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixed properties of a controller, and of a panel built on one. */
#ifndef VP_CATALOG_H
#define VP_CATALOG_H

#include "port.h"

enum vp_controller_id {
	VP_IL3895,
	VP_SSD1608,
	VP_SSD1675A,
	VP_SSD1619A,
	VP_SSD1675B,
	VP_SSD1677,
	VP_SSD1680,
	VP_SSD1681,
	VP_SSD1683,
	VP_SSD1685,
	VP_CONTROLLERS
};

struct vp_controller {
	enum vp_controller_id id;
	const char *name;
	/* The devicetree's name for it, after "solomon,". */
	const char *chip;
	/*
	 * Generation 1 has two RAM banks, both written through command 24. Generation 2 adds
	 * command 26 for the second RAM. Generation 3 also has the frame rate in the LUT.
	 */
	u8 generation;
	u16 sources, gates;
	u32 max_clock_hz;
	u8 lut_bytes, lut_groups;
	bool has_sensor, sleep_keeps_ram, otp_sets_vcom;
	/* Which parameter of command 37 holds the ping-pong bit; 0 for none. */
	u8 pingpong_byte;
	/* Reset values of commands 03, 3A and 3B. */
	u8 default_vgh, default_dummy_lines, default_line_width;
	/* The highest codes of commands 03, 04 and 2C. */
	u8 max_vgh, max_vsh, max_vsl, max_vcom;
	/* See vp_panel.swing_ms. */
	u16 swing_ms;
	/* How long the analog supply takes to start and to stop. */
	u16 analog_on_ms, analog_off_ms;
};

enum vp_colors { VP_BW, VP_BWR, VP_BWY };

/* Bits of the last parameter of command 01. */
#define VP_SCAN_BOTTOM_UP	BIT(0)
#define VP_SCAN_INTERLACED	BIT(1)
#define VP_SCAN_ODD_FIRST	BIT(2)

/* The values of command 22 whose BUSY times the catalogue gives. */
#define VP_TIMED_SEQUENCE(partial)	((partial) ? 0xfc : 0xf7)

/* The factory's waveforms. A time of 0 means that there is none. */
struct vp_otp {
	/* BUSY times of sequence F7, which starts and stops the analog supply. */
	u32 full_ms, fast_ms, gray_ms;
	/* BUSY time of sequence FC, which starts the analog supply and leaves it on. */
	u32 partial_ms;
	/* The false temperatures, in degrees, that select the fast and the grey waveform. */
	u8 fast_from, fast_to, gray_at;
	/* Display mode 2 holds the full waveform as well. */
	bool full_in_mode2;
};

/* What the vendor's driver proves about the preset of vp_panel.narrow. */
enum vp_narrow_proof {
	/* The driver always sends command 21, which overrides the preset. */
	VP_NARROW_UNKNOWN,
	VP_NARROW_KNOWN,
	/*
	 * The driver's picture is right in two cases: the glass starts at source line S8 and the
	 * bit is preset, or it starts at S0 and the bit is not.
	 */
	VP_NARROW_OR_S0,
};

struct vp_panel {
	/* NULL for glass that is not in the catalogue. */
	const char *vendor, *name;
	const struct vp_controller *controller;
	u16 width, height, offset;
	enum vp_colors colors;
	bool gates_reversed, sources_reversed;
	/* The scan order that the glass is wired for. */
	u8 scan;
	/* The OTP presets the bit of command 21 that puts RAM byte 0 on S8. */
	bool narrow;
	enum vp_narrow_proof narrow_proof;
	/* A second chip, mounted the other way round, drives the right half. */
	bool cascade;
	bool pingpong, sleep_loses_ram;
	/* 0: the controller's. */
	u32 max_clock_hz;
	/*
	 * Time from black to white at 15 V; 0: the controller's. It is fitted so
	 * that the vendor's waveforms for this glass give their stated shades.
	 */
	u16 swing_ms;
	/* 0: the controller's. */
	u16 analog_off_ms;
	struct vp_otp otp;
};

/* A twin is another product with the same glass as the catalogue entry named by @row. */
struct vp_twin {
	const char *vendor, *name, *row;
	/* This product's driver relies on the narrow preset, and that of @row does not. */
	bool narrow;
};

extern const struct vp_controller vp_controllers[VP_CONTROLLERS];
extern const struct vp_panel vp_catalog[];
extern const unsigned int vp_catalog_size;
extern const struct vp_twin vp_twins[];
extern const unsigned int vp_twin_count;
extern const char * const vp_color_names[3];

const struct vp_controller *vp_find_controller(const char *name);
const struct vp_twin *vp_find_twin(const char *name);
bool vp_find_panel(const char *name, struct vp_panel *panel);
void vp_guess_unlisted(struct vp_panel *panel);
void vp_choose_otp(struct vp_panel *panel, bool full, bool fast, bool partial, bool gray);

/* variations.c */
#define VP_OTP_LIST_MAX	sizeof("full,fast,partial,gray")
const char *vp_list_otp(const struct vp_otp *otp, char list[VP_OTP_LIST_MAX]);
/*
 * Calls @show for each variation that applies to @panel. @values is a space-separated list. A key
 * that is @fixed cannot change once the panel exists.
 */
void vp_each_variation(const struct vp_panel *panel,
		       void (*show)(void *context, const char *key, bool fixed, const char *values),
		       void *context);

static inline u32 vp_max_clock_hz(const struct vp_panel *panel)
{
	return panel->max_clock_hz ?: panel->controller->max_clock_hz;
}

#endif
