/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The part of the SSD16xx command set that the driver uses. The commands that
 * program the one-time memory are left out on purpose.
 */
#ifndef SSD16XX_COMMANDS_H
#define SSD16XX_COMMANDS_H

#include <linux/bits.h>
#include <linux/types.h>

#define SSD16XX_DRIVER_OUTPUT		0x01
#define SSD16XX_GATE_VOLTAGE		0x03
#define SSD16XX_SOURCE_VOLTAGE		0x04
#define SSD16XX_SOFT_START		0x0c
#define SSD16XX_DEEP_SLEEP		0x10
#define SSD16XX_DATA_ENTRY		0x11
#define  SSD16XX_ENTRY_X_INCREMENT	0x01
#define  SSD16XX_ENTRY_Y_INCREMENT	0x02
#define SSD16XX_SOFT_RESET		0x12
#define SSD16XX_DETECT_HV		0x14
#define SSD16XX_DETECT_SUPPLY		0x15
#define SSD16XX_SELECT_SENSOR		0x18
#define  SSD16XX_SENSOR_INTERNAL	0x80
#define  SSD16XX_SENSOR_EXTERNAL	0x48
#define SSD16XX_WRITE_TEMPERATURE	0x1a
#define SSD16XX_READ_TEMPERATURE	0x1b
#define SSD16XX_ACTIVATE		0x20
#define SSD16XX_RAM_OPTIONS		0x21
#define  SSD16XX_RAM_IGNORE_SECOND	0x40
#define  SSD16XX_NARROW_SOURCES		0x80	/* in the second byte */
#define  SSD16XX_CASCADE		0x10	/* likewise: clock a second chip */
#define SSD16XX_UPDATE_STEPS		0x22
#define  SSD16XX_CLOCK_ON		0x80
#define  SSD16XX_ANALOG_ON		0x40
#define  SSD16XX_LOAD_TEMPERATURE	0x20
#define  SSD16XX_LOAD_LUT		0x10
#define  SSD16XX_MODE_2			0x08
#define  SSD16XX_DISPLAY		0x04
#define  SSD16XX_ANALOG_OFF		0x02
#define  SSD16XX_CLOCK_OFF		0x01
#define SSD16XX_DETECT_BREAK		0x23
#define SSD16XX_WRITE_FIRST_RAM		0x24
#define SSD16XX_WRITE_SECOND_RAM	0x26
#define SSD16XX_READ_RAM		0x27
#define SSD16XX_AC_VCOM			0x2b
#define SSD16XX_VCOM			0x2c
#define SSD16XX_READ_OPTIONS		0x2d
#define SSD16XX_READ_USER_ID		0x2e
#define SSD16XX_READ_STATUS		0x2f
#define  SSD16XX_STATUS_HV_NOT_READY	BIT(5)
#define  SSD16XX_STATUS_SUPPLY_LOW	BIT(4)
#define  SSD16XX_STATUS_BROKEN		BIT(3)
#define  SSD16XX_STATUS_ID_MASK		GENMASK(1, 0)
#define  SSD16XX_STATUS_ID		0x01
#define SSD16XX_WRITE_LUT		0x32
#define SSD16XX_DISPLAY_OPTIONS		0x37
#define SSD16XX_DUMMY_LINES		0x3a
#define SSD16XX_LINE_TIME		0x3b
#define SSD16XX_BORDER			0x3c
#define SSD16XX_END_OPTION		0x3f
#define SSD16XX_SELECT_READ_RAM		0x41
#define SSD16XX_X_WINDOW		0x44
#define SSD16XX_Y_WINDOW		0x45
#define SSD16XX_X_COUNTER		0x4e
#define SSD16XX_Y_COUNTER		0x4f
#define SSD16XX_ANALOG_BLOCK		0x74
#define SSD16XX_DIGITAL_BLOCK		0x7e

/* ORed into a command that addresses or writes RAM, this bit directs it to the second chip. */
#define SSD16XX_SECOND_CHIP	0x80

#define SSD16XX_POWER_UP	(SSD16XX_CLOCK_ON | SSD16XX_ANALOG_ON)
#define SSD16XX_POWER_DOWN	(SSD16XX_ANALOG_OFF | SSD16XX_CLOCK_OFF)
#define SSD16XX_LOAD		(SSD16XX_LOAD_TEMPERATURE | SSD16XX_LOAD_LUT)

/*
 * A script is a list of register writes, each stored as the command, the
 * number of parameters and the parameters. Command 0 ends it.
 */
#define SSD16XX_SET(command, ...) \
	(command), sizeof((const u8[]){ __VA_ARGS__ }), __VA_ARGS__
#define SSD16XX_SCRIPT(...) ((const u8[]){ __VA_ARGS__, 0 })

#endif
