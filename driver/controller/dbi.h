/* SPDX-License-Identifier: GPL-2.0-only */
/* Work-arounds for drm_mipi_dbi, and a stand-in for kernels that are built without it. */
#ifndef SSD16XX_DBI_H
#define SSD16XX_DBI_H

#include <linux/dma-mapping.h>
#include <linux/gpio/consumer.h>
#include <linux/spi/spi.h>

#include <drm/drm_mipi_dbi.h>

#include "compat.h"

/*
 * Command 0x2c sets VCOM on an SSD16xx, with one byte. To drm_mipi_dbi it means
 * "write pixels", whose data goes in 16-bit words. Ask for bytes instead.
 */
static inline void ssd16xx_dbi_use_bytes(struct mipi_dbi *dbi)
{
#if SSD16XX_BEFORE(6, 11)
	dbi->swap_bytes = true;
#else
	dbi->write_memory_bpw = 8;
#endif
}

/*
 * Before 6.11 the 3-wire code of drm_mipi_dbi swaps the bytes of command 0x2c regardless,
 * and so sends the byte after the VCOM value first. So copy the value into that byte. Where
 * both bytes are sent, the controller ignores the second.
 */
static inline void ssd16xx_dbi_fix_lone_byte(u8 *buffer, size_t length)
{
	if (SSD16XX_BEFORE(6, 11) && length == 1)
		buffer[1] = buffer[0];
}

/*
 * No driver in Debian's kernels selects drm_mipi_dbi. These functions replace its 4-wire
 * SPI support.
 */
#if !IS_ENABLED(CONFIG_DRM_MIPI_DBI)
static inline int ssd16xx_spi_init(struct spi_device *spi, struct mipi_dbi *dbi,
				   struct gpio_desc *dc)
{
	if (!dc)
		return dev_err_probe(&spi->dev, -EOPNOTSUPP,
				     "no dc-gpios, and 3-wire SPI needs a kernel with drm_mipi_dbi\n");

	dbi->spi = spi;
	dbi->dc = dc;

	/* Importing a PRIME buffer maps it for this device, which needs a DMA mask. */
	if (spi->dev.coherent_dma_mask)
		return 0;

	return dma_coerce_mask_and_coherent(&spi->dev, DMA_BIT_MASK(32));
}

static inline int ssd16xx_spi_send(struct mipi_dbi *dbi, int dc, const u8 *data, size_t length)
{
	struct spi_device *spi = dbi->spi;
	int ret = 0;

	gpiod_set_value_cansleep(dbi->dc, dc);
	while (!ret && length) {
		struct spi_transfer transfer = {
			.tx_buf = data,
			.len = min(length, spi_max_transfer_size(spi)),
		};

		ret = spi_sync_transfer(spi, &transfer, 1);
		data += transfer.len;
		length -= transfer.len;
	}

	return ret;
}

static inline int ssd16xx_spi_command(struct mipi_dbi *dbi, u8 command, u8 *data, size_t length)
{
	u8 *dma_safe = kmemdup(&command, 1, GFP_KERNEL);
	int ret;

	if (!dma_safe)
		return -ENOMEM;

	ret = ssd16xx_spi_send(dbi, 0, dma_safe, 1);
	kfree(dma_safe);
	if (ret || !length)
		return ret;

	return ssd16xx_spi_send(dbi, 1, data, length);
}

#define mipi_dbi_spi_init ssd16xx_spi_init
#define mipi_dbi_command_buf ssd16xx_spi_command
#endif

#endif
