// SPDX-License-Identifier: GPL-2.0-only
/* SPI transfers and GPIO levels. Nothing here knows what a command means. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/spi/spi.h>

#include "bus.h"
#include "dbi.h"

#define POWER_UP_MS	20
/* On many Waveshare boards RES# also gates the supply, and 5 ms is too long. */
#define RESET_PULSE_US	2000
/* The time that udev is given to answer ssd16xx_bus_ask_to_check_pins() */
#define CHECK_PINS_MS	2000
#define READ_HZ		2000000
/*
 * An idle Raspberry Pi 4 clocks SPI 2.5 times slower than it is asked to, and the SPI core
 * allows a transfer twice its time plus 200 ms. So split transfers into pieces that
 * nominally take no longer than this.
 */
#define TRANSFER_MS	250

void ssd16xx_bus_power_off(struct ssd16xx_bus *bus)
{
	if (!bus->powered || (!bus->enable && !bus->supply))
		return;

	/* A high input would feed the controller through its protection diodes. */
	gpiod_set_value_cansleep(bus->reset, 1);
	gpiod_set_value_cansleep(bus->dbi.dc, 0);
	gpiod_set_value_cansleep(bus->enable, 0);
	if (bus->supply)
		regulator_disable(bus->supply);
	bus->powered = false;
}

static void ssd16xx_bus_release(void *bus)
{
	ssd16xx_bus_power_off(bus);
}

static int power_on(struct ssd16xx_bus *bus, struct device *dev)
{
	int ret;

	bus->supply = devm_regulator_get_optional(dev, "power");
	if (bus->supply == ERR_PTR(-ENODEV))
		bus->supply = NULL;
	if (IS_ERR(bus->supply))
		return dev_err_probe(dev, PTR_ERR(bus->supply), "cannot get power-supply\n");

	bus->enable = devm_gpiod_get_optional(dev, "enable", GPIOD_OUT_LOW);
	if (IS_ERR(bus->enable))
		return dev_err_probe(dev, PTR_ERR(bus->enable), "cannot get enable-gpios\n");

	if (bus->supply) {
		ret = regulator_enable(bus->supply);
		if (ret)
			return dev_err_probe(dev, ret, "cannot turn power-supply on\n");
	}
	gpiod_set_value_cansleep(bus->enable, 1);
	bus->powered = true;
	bus->ready_at = ktime_add_ms(ktime_get(), POWER_UP_MS);

	return devm_add_action_or_reset(dev, ssd16xx_bus_release, bus);
}

/*
 * The SPI core drops a device with spi-3wire if its controller lacks that mode, before any
 * driver sees it. With solomon,read-back instead, the panel still works on such a
 * controller, only without reading.
 */
static void choose_read_back(struct ssd16xx_bus *bus, struct spi_device *spi, bool has_dc)
{
	struct device *dev = &spi->dev;

	if (!(spi->mode & SPI_3WIRE) && !device_property_read_bool(dev, "solomon,read-back"))
		return;

	if (!has_dc) {
		dev_info(dev, "not reading back: that needs dc-gpios\n");
	} else if (!(spi->controller->mode_bits & SPI_3WIRE)) {
		dev_info(dev, "not reading back: the SPI controller has no 3-wire mode\n");
	} else {
		spi->mode |= SPI_3WIRE;
		bus->can_read = true;
	}
}

static size_t longest_transfer(const struct spi_device *spi)
{
	return max(spi->max_speed_hz / BITS_PER_BYTE / (MSEC_PER_SEC / TRANSFER_MS), 16L);
}

static int init_spi(struct ssd16xx_bus *bus, struct spi_device *spi, u32 max_hz)
{
	struct device *dev = &spi->dev;
	struct gpio_desc *dc;
	int ret;

	dc = devm_gpiod_get_optional(dev, "dc", GPIOD_OUT_LOW);
	if (IS_ERR(dc))
		return dev_err_probe(dev, PTR_ERR(dc), "cannot get dc-gpios\n");

	choose_read_back(bus, spi, dc);
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, max_hz);
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set spi-max-frequency to %u Hz\n",
				     spi->max_speed_hz);

	ret = mipi_dbi_spi_init(spi, &bus->dbi, dc);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up the SPI interface\n");

	/* drm_mipi_dbi assumes DCS, where 04, 0C and 45 are reads and 2C is pixel data. */
	bus->dbi.read_commands = NULL;
	ssd16xx_dbi_use_bytes(&bus->dbi);
	/* Its 9-bit code ignores the SPI controller's limit on the size of a transfer. */
	bus->dbi.tx_buf9_len = min3(bus->dbi.tx_buf9_len, spi_max_transfer_size(spi),
				    longest_transfer(spi));

	return 0;
}

/*
 * Whether @pin no longer has @direction. If the GPIO chip cannot report directions, assume
 * that it is unchanged. -EINVAL means that the pin has been switched to a non-GPIO
 * function.
 */
static bool direction_changed(struct gpio_desc *pin, int direction)
{
	int found = pin ? gpiod_get_direction(pin) : direction;

	return found == !direction || found == -EINVAL;
}

/* A bit for each way in which the pins differ from what set_up_pins() leaves */
static unsigned int find_wrong_pins(struct ssd16xx_bus *bus)
{
	return direction_changed(bus->busy.gpio, GPIO_LINE_DIRECTION_IN) |
	       direction_changed(bus->enable, GPIO_LINE_DIRECTION_OUT) << 1 |
	       direction_changed(bus->reset, GPIO_LINE_DIRECTION_OUT) << 2 |
	       direction_changed(bus->dbi.dc, GPIO_LINE_DIRECTION_OUT) << 3 |
	       direction_changed(spi_get_csgpiod(bus->dbi.spi, 0), GPIO_LINE_DIRECTION_OUT) << 4 |
	       (bus->enable && gpiod_get_value_cansleep(bus->enable) == 0) << 5 |
	       (gpiod_get_value_cansleep(bus->reset) == 1) << 6;
}

static void set_up_pins(struct ssd16xx_bus *bus)
{
	struct spi_device *spi = bus->dbi.spi;

	/*
	 * Lock the bus: chip select may glitch low, which must not hit another device's
	 * transfer.
	 */
	spi_bus_lock(spi->controller);
	gpiod_direction_input(bus->busy.gpio);
	gpiod_direction_output(bus->enable, 1);
	gpiod_direction_output(bus->reset, 0);
	gpiod_direction_output(bus->dbi.dc, 0);
	gpiod_direction_output(spi_get_csgpiod(spi, 0), 0);
	spi_bus_unlock(spi->controller);
}

/*
 * Set the pins up again if any looks wrong, and return true if that corrected one. A pin
 * that still looks wrong afterwards is misreported by its GPIO chip, and is ignored.
 */
static bool mend_pins(struct ssd16xx_bus *bus)
{
	unsigned int before = find_wrong_pins(bus), after;

	if (!before)
		return false;

	set_up_pins(bus);
	after = find_wrong_pins(bus);
	/*
	 * Reading a misreported direction makes gpiolib treat the pin as an input, and
	 * newer kernels refuse to set the level of an input. So set the directions once
	 * more.
	 */
	if (after)
		set_up_pins(bus);

	return before & ~after;
}

int ssd16xx_bus_init(struct ssd16xx_bus *bus, struct spi_device *spi, u32 max_hz,
		     size_t buffer_size)
{
	struct device *dev = &spi->dev;
	int ret;

	bus->buffer_size = buffer_size;
	bus->buffer = devm_kmalloc(dev, buffer_size, GFP_KERNEL);
	if (!bus->buffer)
		return -ENOMEM;

	ret = ssd16xx_busy_init(&bus->busy, dev);
	if (ret)
		return ret;

	bus->reset = devm_gpiod_get(dev, "reset", GPIOD_OUT_LOW);
	if (IS_ERR(bus->reset))
		return dev_err_probe(dev, PTR_ERR(bus->reset), "cannot get reset-gpios\n");

	ret = init_spi(bus, spi, max_hz);
	if (ret)
		return ret;

	ret = power_on(bus, dev);
	if (!ret)
		mend_pins(bus);

	return ret;
}

/*
 * Vendors' libraries write to the GPIO registers directly, and leave pins as inputs, at
 * other levels or with other functions. Set our pins up again, and return true if any had
 * been changed.
 */
bool ssd16xx_bus_reclaim_pins(struct ssd16xx_bus *bus)
{
	if (!mend_pins(bus))
		return false;

	ssd16xx_bus_ask_to_check_pins(bus);
	bus->ready_at = ktime_add_ms(ktime_get(), CHECK_PINS_MS);

	return true;
}

/* No driver can restore the pin functions of the SPI controller's own pins, but a udev rule can. */
void ssd16xx_bus_ask_to_check_pins(struct ssd16xx_bus *bus)
{
	char *variables[2] = { "SSD16XX_CHECK_PINS=1" };

	kobject_uevent_env(&bus->dbi.spi->dev.kobj, KOBJ_CHANGE, variables);
}

/* Returns false if the scheduler stretched the pulse, which may have cut the board's supply. */
bool ssd16xx_bus_pulse_reset(struct ssd16xx_bus *bus)
{
	s64 early_us = ktime_us_delta(bus->ready_at, ktime_get());
	ktime_t began;

	if (early_us > 0)
		fsleep(early_us);

	began = ktime_get();
	gpiod_set_value_cansleep(bus->reset, 1);
	usleep_range(RESET_PULSE_US, RESET_PULSE_US + 50);
	gpiod_set_value_cansleep(bus->reset, 0);
	bus->ready_at = ktime_add_ms(ktime_get(), POWER_UP_MS);

	return ktime_us_delta(ktime_get(), began) < RESET_PULSE_US * 3 / 2;
}

/* @data may be anywhere; it is not copied if it is the bus's own buffer. */
int ssd16xx_bus_write(struct ssd16xx_bus *bus, u8 command, const u8 *data, size_t length)
{
	struct spi_device *spi = bus->dbi.spi;
	/* The 9-bit code of drm_mipi_dbi splits transfers by itself. */
	size_t piece = bus->dbi.dc ? longest_transfer(spi) : length, done = min(length, piece);
	int ret;

	if (length && data != bus->buffer)
		memcpy(bus->buffer, data, length);
	ssd16xx_dbi_fix_lone_byte(bus->buffer, length);
	atomic64_add(1 + length, &bus->bytes);

	ret = mipi_dbi_command_buf(&bus->dbi, command, bus->buffer, done);
	/* D/C is still high, so more bytes continue the command. */
	for (; !ret && done < length; done += piece) {
		piece = min3(piece, length - done, spi_max_transfer_size(spi));
		ret = spi_write(spi, bus->buffer + done, piece);
	}

	return ret;
}

static int transfer_locked(struct spi_device *spi, struct spi_transfer *transfer)
{
	struct spi_message message;

	spi_message_init_with_transfers(&message, transfer, 1);

	return spi_sync_locked(spi, &message);
}

/*
 * Read the answer to @command into the bus's buffer. Chip select has to stay
 * low from the command to the end of the answer while D/C rises in between, so
 * the bus is locked. The reads of drm_mipi_dbi hold D/C low, and are of no use.
 */
int ssd16xx_bus_read(struct ssd16xx_bus *bus, u8 command, size_t length)
{
	struct spi_device *spi = bus->dbi.spi;
	u32 hz = min_t(u32, READ_HZ, spi->max_speed_hz);
	struct spi_transfer transfer = {
		.tx_buf = bus->buffer,
		.len = 1,
		.speed_hz = hz,
		.cs_change = true,
	};
	size_t done;
	int ret;

	bus->buffer[0] = command;
	atomic64_inc(&bus->bytes);

	spi_bus_lock(spi->controller);
	gpiod_set_value_cansleep(bus->dbi.dc, 0);
	ret = transfer_locked(spi, &transfer);
	gpiod_set_value_cansleep(bus->dbi.dc, 1);
	for (done = 0; !ret && done < length; done += transfer.len) {
		transfer = (struct spi_transfer){
			.rx_buf = bus->buffer + done,
			.len = min(length - done, spi_max_transfer_size(spi)),
			.speed_hz = hz,
		};
		transfer.cs_change = done + transfer.len < length;
		ret = transfer_locked(spi, &transfer);
	}
	spi_bus_unlock(spi->controller);

	return ret;
}
