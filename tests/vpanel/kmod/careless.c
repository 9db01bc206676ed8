// SPDX-License-Identifier: GPL-2.0-only
/* An SPI driver that sends from a DMA-safe buffer, from the stack and from its read-only data. */
#include <linux/module.h>
#include <linux/spi/spi.h>

#define NOP	0x7f

static int careless_probe(struct spi_device *spi)
{
	static const u8 constant[3] = { NOP, NOP, NOP };
	u8 on_stack[2] = { NOP, NOP };

	return spi_write_then_read(spi, constant, 1, NULL, 0) ?:
	       spi_write(spi, on_stack, sizeof(on_stack)) ?:
	       spi_write(spi, constant, sizeof(constant));
}

static struct spi_driver careless_driver = {
	.driver.name = "careless",
	.probe = careless_probe,
};
module_spi_driver(careless_driver);

MODULE_DESCRIPTION("Sends SPI buffers that are not DMA-safe");
MODULE_LICENSE("GPL");
