/* SPDX-License-Identifier: GPL-2.0-only */
/* The wires to the controller: SPI, D/C, RES#, BUSY and the board's power. */
#ifndef SSD16XX_BUS_H
#define SSD16XX_BUS_H

#include <drm/drm_mipi_dbi.h>

#include "busy.h"

struct regulator;
struct spi_device;

/**
 * struct ssd16xx_bus - the wires; the caller serialises all use
 * @dbi: sends commands, over 4 wires or 3
 * @busy: the BUSY line
 * @reset: RES#
 * @enable: the board's PWR pin, or NULL
 * @supply: the regulator that feeds the board, or NULL
 * @powered: @enable and @supply are on
 * @ready_at: the earliest time for the next reset
 * @can_read: the board is wired for reading from the controller
 * @buffer: DMA-safe room for the parameters of any one command
 * @buffer_size: its size
 * @bytes: commands and parameters sent
 */
struct ssd16xx_bus {
	struct mipi_dbi dbi;
	struct ssd16xx_busy busy;
	struct gpio_desc *reset;
	struct gpio_desc *enable;
	struct regulator *supply;
	bool powered;
	ktime_t ready_at;
	bool can_read;
	u8 *buffer;
	size_t buffer_size;
	atomic64_t bytes;
};

int ssd16xx_bus_init(struct ssd16xx_bus *bus, struct spi_device *spi, u32 max_hz,
		     size_t buffer_size);
void ssd16xx_bus_power_off(struct ssd16xx_bus *bus);
bool ssd16xx_bus_reclaim_pins(struct ssd16xx_bus *bus);
void ssd16xx_bus_ask_to_check_pins(struct ssd16xx_bus *bus);
bool ssd16xx_bus_pulse_reset(struct ssd16xx_bus *bus);
int ssd16xx_bus_write(struct ssd16xx_bus *bus, u8 command, const u8 *data, size_t length);
int ssd16xx_bus_read(struct ssd16xx_bus *bus, u8 command, size_t length);

#endif
