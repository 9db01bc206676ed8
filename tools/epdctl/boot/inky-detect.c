// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli.h"
#include "inky-detect.h"
#include "inky-eeprom.h"

#define EEPROM_ADDRESS 0x50
/* Longer than an EEPROM's write cycle, during which it does not answer */
#define WRITE_CYCLE_US 10000

static bool transfer(int fd, int direction, uint8_t *bytes, size_t length)
{
	union i2c_smbus_data data = { .block = { length } };
	struct i2c_smbus_ioctl_data request = {
		.read_write = direction,
		.command = 0,
		.size = I2C_SMBUS_I2C_BLOCK_DATA,
		.data = &data,
	};

	memcpy(data.block + 1, bytes, length);
	if (ioctl(fd, I2C_SMBUS, &request))
		return false;
	memcpy(bytes, data.block + 1, length);
	return true;
}

/*
 * Pimoroni's library first writes two zero bytes, which sets the address of an EEPROM with 16-bit
 * addresses to 0. An EEPROM with 8-bit addresses would store the second byte as data, so try a
 * plain read first.
 */
static bool read_bus(int fd, uint8_t *bytes)
{
	g_autofree char *why = NULL;
	uint8_t zero = 0;

	if (!transfer(fd, I2C_SMBUS_READ, bytes, INKY_EEPROM_BYTES))
		return false;
	if (inky_eeprom_parse(bytes, INKY_EEPROM_BYTES, &why))
		return true;
	if (!transfer(fd, I2C_SMBUS_WRITE, &zero, 1))
		return false;
	g_usleep(WRITE_CYCLE_US);
	return transfer(fd, I2C_SMBUS_READ, bytes, INKY_EEPROM_BYTES);
}

const struct panel *inky_detect(const char *path)
{
	uint8_t bytes[INKY_EEPROM_BYTES] = {};
	int fd = open(path, O_RDONLY | O_CLOEXEC);
	ssize_t length = sizeof(bytes);
	const struct panel *panel;
	char *why;

	if (fd < 0)
		die(exit_code_for(errno), "%s: %s%s", path, g_strerror(errno), errno == ENOENT ?
		    "; turn I2C on with 'sudo dtparam i2c_arm=on && sudo modprobe i2c-dev'" : "");
	if (!ioctl(fd, I2C_SLAVE, EEPROM_ADDRESS)) {
		if (!read_bus(fd, bytes))
			die(EXIT_NO_PANEL, "no Inky EEPROM answers on %s; name the panel instead",
			    path);
	} else {
		length = errno == ENOTTY ? read(fd, bytes, sizeof(bytes)) : -1;
	}
	if (length < 0)
		die(EXIT_FAILURE, "%s: %s", path, g_strerror(errno));
	close(fd);

	panel = inky_eeprom_parse(bytes, length, &why);
	if (!panel)
		die(EXIT_NO_PANEL, "%s: %s", path, why);
	return panel;
}
