/* SPDX-License-Identifier: GPL-2.0-only */
/* The model's own state, and the calls between its parts. */
#ifndef VP_CHIP_H
#define VP_CHIP_H

#include "model.h"

enum vp_opcode {
	OP_GATES = 0x01,
	OP_GATE_VOLTAGE = 0x03,
	OP_SOURCE_VOLTAGE = 0x04,
	OP_SCAN_START = 0x0f,
	OP_SLEEP = 0x10,
	OP_ENTRY_MODE = 0x11,
	OP_SOFT_RESET = 0x12,
	OP_DETECT_HV = 0x14,
	OP_DETECT_VCI = 0x15,
	OP_SENSOR = 0x18,
	OP_TEMPERATURE = 0x1a,
	OP_READ_TEMPERATURE = 0x1b,
	OP_ACTIVATE = 0x20,
	OP_RAM_OPTIONS = 0x21,
	OP_SEQUENCE = 0x22,
	OP_DETECT_BREAK = 0x23,
	OP_WRITE_NEW = 0x24,
	OP_WRITE_OLD = 0x26,
	OP_READ_RAM = 0x27,
	OP_VCOM = 0x2c,
	OP_READ_OPTIONS = 0x2d,
	OP_READ_USER_ID = 0x2e,
	OP_READ_STATUS = 0x2f,
	OP_LUT = 0x32,
	OP_OPTIONS = 0x37,
	OP_DUMMY_LINES = 0x3a,
	OP_LINE_WIDTH = 0x3b,
	OP_BORDER = 0x3c,
	OP_READ_PLANE = 0x41,
	OP_X_WINDOW = 0x44,
	OP_Y_WINDOW = 0x45,
	OP_FILL_OLD = 0x46,
	OP_FILL_NEW = 0x47,
	OP_X_COUNTER = 0x4e,
	OP_Y_COUNTER = 0x4f,
	/* Added to an opcode, this bit addresses the second chip of a cascade. */
	OP_TWIN = 0x80,
	OP_LAST_REGISTER = OP_Y_COUNTER | OP_TWIN,
};

enum vp_command_class {
	CLASS_UNDEFINED,
	CLASS_NOP,
	/* Parameters that the chip keeps. */
	CLASS_SETTING,
	/* Triggers an action. Any parameters apply to that action only. */
	CLASS_ACTION,
	CLASS_RAM,
	CLASS_READ,
	CLASS_OTP,
};

struct vp_command_spec {
	u8 class;
	/* Bytes written, or for CLASS_READ bytes read (0: any number). */
	u8 length;
};

#define VP_PARAMETERS_MAX	10

/*
 * PLANE_NEW is the RAM that command 24 writes. PLANE_OLD is the RAM that command 26 writes, or on
 * generation 1 the bank that the host cannot write at present.
 */
enum vp_plane { PLANE_NEW, PLANE_OLD };

/* One chip's image RAM. The counter's x is in bytes. */
struct vp_ram {
	u8 *plane[2];
	unsigned int x, y;
};

/* Bits of the second parameter of command 21. */
#define SSD1680_NARROW	0x80
#define SSD1683_CASCADE	0x10
#define SSD1685_NARROW	0x40

/* In the order in which they happen when due at the same time. */
enum vp_event {
	EVENT_BUSY_RISES,
	EVENT_DRIVE_STARTS,
	EVENT_GLITCH_STARTS,
	EVENT_GLITCH_ENDS,
	EVENT_BROWNOUT,
	EVENT_PAINT,
	EVENT_DRIVE_ENDS,
	EVENT_WORK_ENDS,
	EVENT_RESET_TAKES_HOLD,
	EVENT_RESET_CUTS_POWER,
	EVENT_VOLTAGE_OVERDUE,
	VP_EVENTS
};

/*
 * Moves a position x to clamp(x + shift, low, high): ink particles move until they reach a limit.
 */
struct vp_motion {
	s32 shift, low, high;
};

/* What a stretch of waveform does to a pixel. */
struct vp_drive {
	struct vp_motion whiteness, color;
	bool moves;
};

struct vp_waveform {
	/* By LUT number: 2 x (bit in PLANE_OLD) + (bit in PLANE_NEW). */
	struct vp_drive drive[4];
	u64 duration_us;
	u32 frame_us;
};

/* A pixel's ink after a refresh, indexed by the LUT number and by its ink before. */
struct vp_outcomes {
	u8 ink[4][256];
};

struct vp_chip {
	struct vp_config config;
	const struct vp_controller *controller;
	struct vp_environment environment;
	struct vp_status status;
	const struct vp_listener *listener;
	void *context;
	u64 random;

	/* Pins. */
	bool supply, reset_level, in_reset, cut_by_reset;

	/* Command decoder. */
	struct vp_command_spec specs[256];
	u8 command;
	/*
	 * in_command: a command is receiving data. dropping: data is ignored with no violation, as
	 * after a refused command. complained: report no further length or address fault for this
	 * command.
	 */
	bool in_command, dropping, complained;
	/* CS# has risen since a read command was sent. */
	bool deselected;
	size_t position;
	u64 ready_us;

	/* Registers, as the parameters of the commands that write them. */
	u8 reg[OP_LAST_REGISTER + 1][VP_PARAMETERS_MAX];
	/* written: set since the last reset. doubtful: set before a RES# pulse and not since. */
	bool written[OP_LAST_REGISTER + 1], doubtful[OP_LAST_REGISTER + 1];
	u8 lut[VP_LUT_MAX];
	enum vp_source lut_source;
	enum vp_kind otp_kind;
	bool temperature_known, temperature_sensed, clock_on;
	u8 status_flags;

	struct vp_ram ram[2];
	unsigned int ram_count, row_bytes, rows;
	/* The planes have changed places an odd number of times. */
	bool swapped;

	/* Work in progress. */
	u64 due[VP_EVENTS], next_due;
	bool busy_shown, glitching, driving, activation_hung, lookalike_on;
	bool swap_planes, stop_analog;
	u64 voltage_idle_since;
	struct vp_outcomes outcomes;
	bool lut_moves[4], border_moves;

	/* Glass: a byte a pixel, in rows of whole words. */
	u64 *glass;
	unsigned int glass_words;
};

/* chip.c */
u64 vp_random(struct vp_chip *chip);
void vp_enter_sleep(struct vp_chip *chip, u8 mode);
void vp_hard_reset(struct vp_chip *chip);
void vp_soft_reset(struct vp_chip *chip);
void vp_brown_out(struct vp_chip *chip);
void vp_update_supply(struct vp_chip *chip);

/* command_table.c, registers.c */
void vp_load_command_specs(struct vp_chip *chip);
void vp_reset_registers(struct vp_chip *chip);
void vp_check_register(struct vp_chip *chip, u8 code);
unsigned int vp_gate_count(const struct vp_chip *chip);
u8 vp_scan_order(const struct vp_chip *chip);
unsigned int vp_y_address(const struct vp_chip *chip, u8 code, unsigned int index);
unsigned int vp_x_address(const struct vp_chip *chip, u8 code, unsigned int index);

/* voltage.c */
void vp_decode_voltages(const struct vp_chip *chip, struct vp_voltages *voltages);
void vp_check_voltage(struct vp_chip *chip, u8 code, unsigned int index);

/* ram.c */
void vp_ram_scramble(struct vp_chip *chip);
void vp_ram_apply_fault(struct vp_chip *chip);
void vp_ram_swap(struct vp_chip *chip);
void vp_ram_start_write(struct vp_chip *chip);
void vp_ram_write(struct vp_chip *chip, const u8 *bytes, size_t count);
u8 vp_ram_read(struct vp_chip *chip);
void vp_ram_fill(struct vp_chip *chip, enum vp_plane plane, u8 pattern);

/* ink.c */
extern const struct vp_drive vp_drive_none;
struct vp_drive vp_drive_pulse(const struct vp_panel *panel, int millivolts, u64 duration_us);
struct vp_drive vp_drive_to(enum vp_ink ink);
struct vp_drive vp_drive_then(struct vp_drive first, struct vp_drive second);
struct vp_drive vp_drive_repeat(struct vp_drive drive, unsigned int times);
struct vp_drive vp_drive_repeat_pair(struct vp_drive pair, unsigned int times);
u8 vp_drive_outcome(const struct vp_panel *panel, const struct vp_drive *drive, u8 ink);
void vp_drive_outcomes(const struct vp_panel *panel, const struct vp_drive *drive, u8 *inks);

/* lut.c, otp.c */
void vp_decode_lut(const struct vp_chip *chip, const struct vp_voltages *voltages, bool mode2,
		   struct vp_waveform *waveform);
int vp_level_mv(const struct vp_voltages *voltages, unsigned int level);
int vp_temperature(const struct vp_chip *chip);
void vp_sense_temperature(struct vp_chip *chip);
void vp_load_otp(struct vp_chip *chip, bool mode2);
void vp_load_otp_vcom(struct vp_chip *chip);
struct vp_otp_length vp_otp_length(const struct vp_chip *chip);
void vp_otp_waveform(const struct vp_chip *chip, bool mode2, u64 usual_us,
		     struct vp_waveform *waveform);

/* glass.c */
void vp_glass_init(struct vp_chip *chip);
void vp_glass_paint(struct vp_chip *chip);

/* update.c */
void vp_activate(struct vp_chip *chip);
void vp_abort_work(struct vp_chip *chip);

/* timeline.c */
void vp_schedule(struct vp_chip *chip, enum vp_event event, u64 when);
u64 vp_start_work(struct vp_chip *chip, u64 duration_us);
u64 vp_chore_us(const struct vp_chip *chip, u32 usual_us);
void vp_set_analog(struct vp_chip *chip, bool on);
void vp_update_busy(struct vp_chip *chip);

/* readback.c, lookalike.c */
void vp_detect(struct vp_chip *chip, u8 code);
void vp_lookalike_command(struct vp_chip *chip, u8 code);

/* report.c: reports a tolerated violation, one that field-proven drivers commit without harm. */
__printf(3, 4) void vp_frown(struct vp_chip *chip, enum vp_violation kind, const char *text, ...);

static inline bool vp_is(const struct vp_chip *chip, enum vp_controller_id id)
{
	return chip->controller->id == id;
}

/*
 * On these controllers, display mode 1 is for three colours and mode 2 for black and white, and
 * each LUT has its own timing.
 */
static inline bool vp_like_ssd1683(const struct vp_controller *controller)
{
	return controller->id == VP_SSD1683 || controller->id == VP_SSD1685;
}

/* The RAM of the chip that command @code is for. */
static inline struct vp_ram *vp_ram_of(struct vp_chip *chip, u8 code)
{
	return &chip->ram[code & OP_TWIN ? 1 : 0];
}

static inline u8 vp_mirror(u8 bits)
{
	bits = bits >> 4 | bits << 4;
	bits = (bits & 0xcc) >> 2 | (bits & 0x33) << 2;
	return (bits & 0xaa) >> 1 | (bits & 0x55) << 1;
}

static inline bool vp_hung(const struct vp_chip *chip)
{
	return chip->environment.busy == VP_BUSY_STUCK ||
	       chip->environment.busy == VP_BUSY_STUCK_UNTIL_RESET;
}

#endif
