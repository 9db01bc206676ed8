// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which commands each controller has, and their lengths, from the command
 * tables of the datasheets. The SSD1685 is given the SSD1683's set, with
 * the lengths that GxEPD2 sends.
 */
#include "chip.h"

#define IL3895		BIT(VP_IL3895)
#define SSD1608		BIT(VP_SSD1608)
#define SSD1675A	BIT(VP_SSD1675A)
#define SSD1619A	BIT(VP_SSD1619A)
#define SSD1675B	BIT(VP_SSD1675B)
#define SSD1677		BIT(VP_SSD1677)
#define SSD1680		BIT(VP_SSD1680)
#define SSD1681		BIT(VP_SSD1681)
#define SSD1683		BIT(VP_SSD1683)
#define SSD1685		BIT(VP_SSD1685)

#define GEN1		(IL3895 | SSD1608)
#define EARLY_GEN2	(SSD1675A | SSD1619A)
#define GEN2		(EARLY_GEN2 | SSD1675B)
#define SSD168X		(SSD1680 | SSD1681 | SSD1683 | SSD1685)
#define GEN3		(SSD1677 | SSD168X)
#define LATE		(SSD1675B | GEN3)
#define ALL		(GEN1 | GEN2 | GEN3)

/* A later row overrides an earlier one. */
static const struct {
	u8 code;
	u16 controllers;
	struct vp_command_spec spec;
} commands[] = {
	{ 0x01, ALL,			{ CLASS_SETTING, 3 } },
	{ 0x01, IL3895,			{ CLASS_SETTING, 2 } },
	{ 0x03, ALL,			{ CLASS_SETTING, 1 } },
	{ 0x03, IL3895,			{ CLASS_SETTING, 2 } },
	{ 0x04, GEN1,			{ CLASS_SETTING, 1 } },
	{ 0x04, GEN2 | GEN3,		{ CLASS_SETTING, 3 } },
	/* A command that programs the OTP, or prepares to, is CLASS_OTP on every controller. */
	{ 0x08, ALL,			{ CLASS_OTP } },
	{ 0x09, LATE,			{ CLASS_ACTION, 4 } },
	{ 0x0a, LATE,			{ CLASS_READ, 4 } },
	{ 0x0c, SSD1608,		{ CLASS_SETTING, 3 } },
	{ 0x0c, GEN2 | SSD168X,		{ CLASS_SETTING, 4 } },
	{ 0x0c, SSD1677,		{ CLASS_SETTING, 5 } },
	{ 0x0f, IL3895,			{ CLASS_SETTING, 1 } },
	{ 0x0f, SSD1608 | GEN2,		{ CLASS_SETTING, 2 } },
	{ 0x10, ALL,			{ CLASS_ACTION, 1 } },
	{ 0x11, ALL,			{ CLASS_SETTING, 1 } },
	{ 0x12, ALL,			{ CLASS_ACTION } },
	{ 0x14, EARLY_GEN2,		{ CLASS_ACTION } },
	{ 0x14, LATE,			{ CLASS_ACTION, 1 } },
	{ 0x15, GEN2 | GEN3,		{ CLASS_ACTION, 1 } },
	{ 0x16, SSD1683 | SSD1685,	{ CLASS_OTP } },
	{ 0x17, SSD1683 | SSD1685,	{ CLASS_OTP } },
	{ 0x18, SSD1619A | LATE,	{ CLASS_SETTING, 1 } },
	{ 0x1a, ALL,			{ CLASS_SETTING, 2 } },
	{ 0x1a, SSD1683,		{ CLASS_SETTING, 1 } },
	{ 0x1b, ALL & ~IL3895,		{ CLASS_READ, 2 } },
	{ 0x1b, SSD1683,		{ CLASS_READ, 1 } },
	{ 0x1c, ALL & ~IL3895,		{ CLASS_ACTION, 3 } },
	{ 0x20, ALL,			{ CLASS_ACTION } },
	{ 0x21, ALL,			{ CLASS_SETTING, 1 } },
	{ 0x21, SSD168X & ~SSD1681,	{ CLASS_SETTING, 2 } },
	{ 0x22, ALL,			{ CLASS_SETTING, 1 } },
	/* Only in the sheet of Waveshare's 2.13" V1. */
	{ 0x23, IL3895,			{ CLASS_ACTION } },
	{ 0x24, ALL,			{ CLASS_RAM } },
	{ 0x26, GEN2 | GEN3,		{ CLASS_RAM } },
	{ 0x27, GEN2 | GEN3,		{ CLASS_READ } },
	{ 0x28, ALL,			{ CLASS_ACTION } },
	{ 0x29, ALL,			{ CLASS_SETTING, 1 } },
	{ 0x2a, ALL,			{ CLASS_OTP } },
	/* For the SSD1619A, from the GDEH042Z96's sheet. */
	{ 0x2b, SSD1619A | LATE,	{ CLASS_SETTING, 2 } },
	{ 0x2c, ALL,			{ CLASS_SETTING, 1 } },
	{ 0x2d, SSD1608,		{ CLASS_READ, 2 } },
	{ 0x2d, EARLY_GEN2,		{ CLASS_READ, 8 } },
	{ 0x2d, LATE,			{ CLASS_READ, 11 } },
	{ 0x2e, SSD1619A | LATE,	{ CLASS_READ, 10 } },
	{ 0x2f, ALL & ~SSD1608,		{ CLASS_READ, 1 } },
	{ 0x30, ALL,			{ CLASS_OTP } },
	{ 0x31, GEN2 | GEN3,		{ CLASS_ACTION } },
	{ 0x32, ALL,			{ CLASS_SETTING } },
	{ 0x34, SSD1619A | LATE,	{ CLASS_ACTION } },
	{ 0x35, SSD1619A | LATE,	{ CLASS_READ, 2 } },
	{ 0x36, ALL,			{ CLASS_OTP } },
	{ 0x37, GEN1,			{ CLASS_SETTING, 1 } },
	{ 0x37, EARLY_GEN2,		{ CLASS_SETTING, 7 } },
	{ 0x37, LATE,			{ CLASS_SETTING, 10 } },
	{ 0x38, SSD1619A | LATE,	{ CLASS_SETTING, 10 } },
	{ 0x39, ALL,			{ CLASS_OTP } },
	{ 0x3a, GEN1 | GEN2,		{ CLASS_SETTING, 1 } },
	{ 0x3b, GEN1 | GEN2,		{ CLASS_SETTING, 1 } },
	{ 0x3c, ALL,			{ CLASS_SETTING, 1 } },
	{ 0x3f, SSD168X,		{ CLASS_SETTING, 1 } },
	{ 0x41, GEN2 | GEN3,		{ CLASS_ACTION, 1 } },
	{ 0x44, ALL,			{ CLASS_SETTING, 2 } },
	{ 0x44, SSD1677,		{ CLASS_SETTING, 4 } },
	{ 0x45, ALL,			{ CLASS_SETTING, 4 } },
	{ 0x45, IL3895,			{ CLASS_SETTING, 2 } },
	{ 0x46, GEN2 | GEN3,		{ CLASS_ACTION, 1 } },
	{ 0x47, GEN2 | GEN3,		{ CLASS_ACTION, 1 } },
	{ 0x4e, ALL,			{ CLASS_ACTION, 1 } },
	{ 0x4e, SSD1677,		{ CLASS_ACTION, 2 } },
	{ 0x4f, ALL,			{ CLASS_ACTION, 2 } },
	{ 0x4f, IL3895,			{ CLASS_ACTION, 1 } },
	{ 0x74, GEN2,			{ CLASS_SETTING, 1 } },
	{ 0x7e, GEN2,			{ CLASS_SETTING, 1 } },
	{ 0x7f, GEN2 | GEN3,		{ CLASS_NOP } },
	{ 0xff, SSD1608,		{ CLASS_NOP } },
};

/*
 * The commands that the second chip of a cascade accepts, with OP_TWIN added. No datasheet lists
 * them, but Waveshare's and GxEPD2's drivers agree on them.
 */
static const u8 twins[] = {
	OP_ENTRY_MODE, OP_WRITE_NEW, OP_WRITE_OLD, OP_X_WINDOW, OP_Y_WINDOW, OP_X_COUNTER,
	OP_Y_COUNTER,
};

void vp_load_command_specs(struct vp_chip *chip)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(commands); i++)
		if (commands[i].controllers & BIT(chip->controller->id))
			chip->specs[commands[i].code] = commands[i].spec;
	chip->specs[OP_LUT].length = chip->controller->lut_bytes;
	for (i = 0; i < ARRAY_SIZE(twins) && chip->config.panel.cascade; i++)
		chip->specs[twins[i] | OP_TWIN] = chip->specs[twins[i]];
}
