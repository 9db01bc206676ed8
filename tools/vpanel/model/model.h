/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A controller and its glass, seen from the pins.
 *
 * The model has no clock and no lock. Its user serialises all calls, and moves
 * time on with vp_advance() before each. Times are in microseconds.
 */
#ifndef VP_MODEL_H
#define VP_MODEL_H

#include "catalog.h"

#define VP_NEVER	(~0ULL)
#define VP_LUT_MAX	227
#define VP_TEXT_MAX	112

enum vp_ink {
	VP_BLACK = 0,
	VP_RED = 1,
	VP_YELLOW = 2,
	VP_DARK = 85,
	VP_SMUDGED = 128,
	VP_LIGHT = 170,
	VP_WHITE = 255,
};

enum vp_violation {
	VP_COMMAND_WHILE_BUSY,
	VP_COMMAND_WHILE_ASLEEP,
	VP_COMMAND_WHILE_OFF,
	VP_UNDEFINED_COMMAND,
	VP_PARAMETER_COUNT,
	VP_PARAMETER_VALUE,
	VP_STRAY_DATA,
	VP_GATE_COUNT,
	VP_ADDRESS_RANGE,
	VP_VOLTAGE_RANGE,
	VP_OTP_WRITE,
	VP_NO_WAVEFORM,
	VP_NO_TEMPERATURE,
	VP_ANALOG_OFF,
	VP_VOLTAGE_LEFT_ON,
	VP_RESET_IN_REFRESH,
	VP_REGISTER_AFTER_RESET,
	VP_TOO_SOON,
	VP_CLOCK_TOO_FAST,
	VP_BAD_READ,
	VP_CHIP_SELECT,
	/* The violations below are detected by the code that uses the model, not by the chip. */
	VP_ENDLESS_WAIT,
	VP_DMA_UNSAFE,
	VP_SPI_MODE,
	VP_PIN_CONFLICT,
	VP_VIOLATION_KINDS
};

enum vp_kind { VP_BLANK, VP_FULL, VP_FAST, VP_PARTIAL, VP_GRAY, VP_KINDS };
enum vp_source { VP_NO_LUT, VP_HOST_LUT, VP_OTP_LUT };
enum vp_initial { VP_INITIAL_NOISE, VP_INITIAL_WHITE, VP_INITIAL_BLACK };
enum vp_busy_fault { VP_BUSY_NORMAL, VP_BUSY_STUCK, VP_BUSY_STUCK_UNTIL_RESET, VP_BUSY_LOW };
/* What is loaded after the OTP was asked for a waveform that it lacks. */
enum vp_otp_missing { VP_MISSING_KEEP, VP_MISSING_BLANK, VP_MISSING_FULL };

extern const char * const vp_violation_names[VP_VIOLATION_KINDS];
extern const char * const vp_kind_names[VP_KINDS];
extern const char * const vp_source_names[3];

/* The settings that are fixed when a panel is created. */
struct vp_config {
	struct vp_panel panel;
	enum vp_initial initial;
	u32 seed;
	bool three_wire;
	/* An earlier program has left the chip in deep sleep. */
	bool asleep;
	/* Registers survive RES# while awake, as several vendor drivers assume. */
	bool lenient_reset;
	/* Bits for the waveforms that otp= asked for, or -1. */
	int otp_choice;
};

/* The surroundings and faults, which may change at any time. */
struct vp_environment {
	s32 temperature, external_temperature;
	bool external_sensor, external_differs;
	/* The OTP has waveforms for otp_range[0] < temperature <= otp_range[1], in degrees. */
	s32 otp_range[2];
	s32 vci_mv;
	bool hv_ready, broken;
	struct {
		bool active, value;
		u8 plane;
		u16 x, y;
	} stuck_bit;
	u8 user_id[10], waveform_version[4];
	bool reset_cuts_power, connected, ultrachip;
	enum vp_busy_fault busy;
	s32 busy_delay_ms, busy_glitch_us, brownout_percent;

	/* Behaviour that no datasheet or vendor driver settles: see variations.c. */
	s32 otp_time_percent, host_time_percent, analog_time_percent, chore_time_percent;
	/*
	 * For each kind of OTP waveform: a command 22 sequence that plays it, and that sequence's
	 * BUSY time. A time of 0 selects the catalogue's.
	 */
	struct vp_otp_length {
		s32 ms;
		u8 sequence;
	} otp_length[VP_KINDS];
	s32 host_extra_ms, reset_busy_ms, reset_min_us;
	enum vp_otp_missing otp_missing;
	bool analog_on_skipped, options_hide_otp, red_lut_empty, absent_sensor_zero;
	bool reset_keeps_registers, reset_swaps_back, sleep_loses_ram, decrement_mirrors;
	bool soft_reset_busy, sleep_busy_low, busy_floats_high, data_floats_high;
	bool write_rewinds, deselect_ends_read;

	/* One-off events, which vp_set_environment() acts on and clears. */
	bool power_cut, bus_error;
};

struct vp_voltages {
	int vgh_mv, vsh1_mv, vsh2_mv, vsl_mv, vcom_mv;
};

struct vp_refresh {
	enum vp_kind kind;
	enum vp_source source;
	/* The times of command 20, the waveform's end and BUSY's fall; the waveform's length. */
	u64 start_us, drawn_us, end_us, drive_us;
	/* The frame time of the first phase that runs; 0 for an OTP waveform. */
	u32 frame_us;
	/* Command 22, command 3C, and the ink that the border is left with. */
	u8 sequence, border_register, border;
	u16 gates;
	/* Millidegrees in the temperature register. */
	int temperature;
	struct vp_voltages voltages;
	u8 lut_bytes, lut[VP_LUT_MAX];
};

struct vp_stats {
	u64 refreshes, by_kind[VP_KINDS], aborted;
	u64 partials_since_full, partials_since_full_max;
	u64 busy_us, refresh_us, drive_us, voltage_us, voltage_idle_max_us;
	u64 bytes, commands, ram_bytes, read_bytes, pad_commands;
	u64 resets, soft_resets, sleeps, power_cuts;
	u64 last_analog_off_us, last_sleep_us;
};

struct vp_status {
	u64 now_us;
	bool powered, asleep, analog_on, refreshing;
	/* busy is the level of the BUSY line, and working is whether the chip is really busy. */
	bool busy, working;
	u8 border;
	struct vp_refresh last;
	struct vp_stats stats;
};

/* Any of these may be NULL. They run inside the call that caused them. */
struct vp_listener {
	/* @tolerated: field-proven drivers do this and get away with it. */
	void (*violation)(void *context, enum vp_violation kind, bool tolerated, const char *text);
	void (*refresh)(void *context, const struct vp_refresh *refresh);
	void (*busy)(void *context, bool level);
};

struct vp_chip;

/* chip.c */
struct vp_chip *vp_create(const struct vp_config *config, const struct vp_listener *listener,
			  void *context);
void vp_destroy(struct vp_chip *chip);
void vp_set_power(struct vp_chip *chip, bool on);
void vp_set_reset(struct vp_chip *chip, bool level);
const struct vp_environment *vp_environment(const struct vp_chip *chip);
void vp_set_environment(struct vp_chip *chip, const struct vp_environment *environment);

/* timeline.c */
void vp_advance(struct vp_chip *chip, u64 now_us);
u64 vp_next_wakeup(const struct vp_chip *chip);

/* command.c, readback.c */
void vp_check_clock(struct vp_chip *chip, u32 hz, bool read);
void vp_command(struct vp_chip *chip, u8 code);
void vp_data(struct vp_chip *chip, const u8 *bytes, size_t count);
bool vp_deselect(struct vp_chip *chip);
void vp_read(struct vp_chip *chip, u8 *bytes, size_t count);

/* glass.c */
const u8 *vp_glass_row(const struct vp_chip *chip, unsigned int y);

/* report.c */
const struct vp_status *vp_status(const struct vp_chip *chip);
void vp_clear_stats(struct vp_chip *chip);
void vp_each_counter(const struct vp_stats *stats,
		     void (*show)(void *context, const char *name, u64 value), void *context);
__printf(3, 4) void vp_violate(struct vp_chip *chip, enum vp_violation kind, const char *text, ...);

#endif
