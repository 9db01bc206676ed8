// SPDX-License-Identifier: GPL-2.0-only
/* The SPI controllers: their limits, their faults and the time that a transfer takes. */
#include <linux/mod_devicetable.h>
#include <linux/of.h>
#include <linux/sched/task_stack.h>

#include "virt.h"

#define SPI_DRIVER_NAME	"epd-virt-spi"
#define MAX_SPEED_HZ	125000000
#define PLAIN_MODES	(SPI_CPOL | SPI_CPHA | SPI_CS_HIGH)
/* Below this, sleeping would take longer than the transfer. */
#define SPIN_LIMIT_NS	15000

static struct virt_bus devicetree_bus = {
	.max_transfer = SIZE_MAX,
	.word_sizes = SPI_BPW_MASK(8),
	.mode_bits = PLAIN_MODES | SPI_3WIRE,
};

/* The other buses. A bus is removed with its last panel, so there are at most VIRT_PANELS. */
static struct virt_bus buses[VIRT_PANELS];

static struct virt_bus *bus_of(struct spi_controller *controller)
{
	return *(struct virt_bus **)spi_controller_get_devdata(controller);
}

/* Needs virt_lock. Chip selects from VIRT_CHIP_SELECTS up are for the devices of neighbor.c. */
static struct virt_panel *panel_of(struct spi_device *spi)
{
	unsigned int chip_select = spi_get_chipselect(spi, 0);

	if (chip_select >= VIRT_CHIP_SELECTS)
		return NULL;
	return bus_of(spi->controller)->panels[chip_select];
}

/* The SPI core splits anything longer. */
static size_t max_transfer_size(struct spi_device *spi)
{
	return bus_of(spi->controller)->max_transfer;
}

/*
 * A device that has its software node from the start is named after the node. So the node is
 * attached here, after naming and before probing, and the name is spiB.C as on a real board.
 */
static int attach_software_node(struct spi_device *spi)
{
	if (!spi->controller_data || device_is_registered(&spi->dev))
		return 0;
	return device_add_software_node(&spi->dev, spi->controller_data);
}

/* The SPI core has already applied the transfers' cs_change when it calls this. */
static void set_chip_select(struct spi_device *spi, bool level)
{
	struct virt_panel *panel;
	unsigned long flags;

	spin_lock_irqsave(&virt_lock, flags);
	panel = panel_of(spi);
	if (panel)
		virt_wire_select(panel, level == !!(spi->mode & SPI_CS_HIGH));
	spin_unlock_irqrestore(&virt_lock, flags);
}

static void check_buffer(struct virt_panel *panel, const void *buffer, unsigned int length)
{
	if (buffer && (!virt_addr_valid(buffer) || object_is_on_stack(buffer)))
		vp_violate(panel->chip, VP_DMA_UNSAFE, "a buffer of %u bytes is %s", length,
			   object_is_on_stack(buffer) ? "on the stack" : "not from kmalloc");
}

static bool should_fail_now(struct virt_switches *switches)
{
	if (!switches->fail_at)
		return false;
	if (switches->fail_at > 1) {
		switches->fail_at--;
		return false;
	}
	if (switches->fail_count == 1)
		switches->fail_at = 0;
	else if (switches->fail_count != VIRT_ALWAYS)
		switches->fail_count--;
	return true;
}

static void note_bus_error(struct virt_panel *panel)
{
	struct vp_environment environment = *vp_environment(panel->chip);

	environment.bus_error = true;
	vp_set_environment(panel->chip, &environment);
	virt_trace_setting(panel, "bus-error", "1");
}

static unsigned int word_bytes(const struct spi_transfer *transfer)
{
	return transfer->bits_per_word > 8 ? 2 : 1;
}

static u64 wire_ns(const struct spi_transfer *transfer, size_t length)
{
	u64 bits = (u64)(length / word_bytes(transfer)) * transfer->bits_per_word;

	return div_u64(bits * NSEC_PER_SEC, transfer->speed_hz);
}

/* Needs virt_lock. If an injected fault stops the transfer, reduces @length to the bytes sent. */
int virt_bus_send(struct virt_panel *panel, struct spi_device *spi,
		  const struct spi_transfer *transfer, size_t *length)
{
	/* On a Pi the level of CS# is read from its pin, and spidev sets SPI_CS_HIGH regardless. */
	u32 wrong_modes = SPI_MODE_X_MASK | (virt_pi_present() ? 0 : SPI_CS_HIGH);
	struct virt_counters *counters = &panel->counters;
	int ret = 0;

	counters->transfers++;
	counters->transfer_max = max_t(u64, counters->transfer_max, *length);
	check_buffer(panel, transfer->tx_buf, *length);
	check_buffer(panel, transfer->rx_buf, *length);
	if (spi->mode & wrong_modes)
		vp_violate(panel->chip, VP_SPI_MODE, "SPI mode flags %#x; the chip needs mode 0",
			   spi->mode);

	if (should_fail_now(&panel->switches)) {
		*length = panel->switches.fail_half ?
			  round_up(DIV_ROUND_UP(*length, 2), word_bytes(transfer)) : 0;
		ret = -EIO;
	}

	if (*length)
		virt_wire_transfer(panel, spi, transfer, *length);
	counters->wire_ns += wire_ns(transfer, *length);
	if (ret) {
		counters->transfers_failed++;
		note_bus_error(panel);
	}
	return ret;
}

/* Needs virt_lock. Catches a driver that holds CS# between messages without locking the bus. */
static void check_other_panels(struct virt_bus *bus, const struct virt_panel *addressed)
{
	unsigned int i;

	for (i = 0; i < VIRT_CHIP_SELECTS; i++) {
		struct virt_panel *panel = bus->panels[i];

		if (panel && panel != addressed && panel->selected)
			vp_violate(panel->chip, VP_CHIP_SELECT,
				   "CS# is low during a transfer to another device");
	}
}

static void wait_until(ktime_t deadline)
{
	while (ktime_sub(deadline, ktime_get()) > SPIN_LIMIT_NS) {
		set_current_state(TASK_UNINTERRUPTIBLE);
		schedule_hrtimeout(&deadline, HRTIMER_MODE_ABS);
	}
	while (ktime_before(ktime_get(), deadline))
		;
}

/* The model gets the bytes before the wait, so that its CPU time overlaps the wire time. */
static int transfer_one(struct spi_controller *controller, struct spi_device *spi,
			struct spi_transfer *transfer)
{
	size_t length = transfer->len;
	ktime_t start = ktime_get();
	struct virt_panel *panel;
	unsigned long flags;
	int ret = 0;

	spin_lock_irqsave(&virt_lock, flags);
	panel = panel_of(spi);
	check_other_panels(bus_of(controller), panel);
	if (panel) {
		virt_panel_catch_up(panel);
		ret = virt_bus_send(panel, spi, transfer, &length);
		virt_panel_rearm(panel);
	} else if (transfer->rx_buf) {
		memset(transfer->rx_buf, 0, length);
	}
	spin_unlock_irqrestore(&virt_lock, flags);

	wait_until(ktime_add_ns(start, wire_ns(transfer, length)));
	return ret;
}

static int virt_spi_probe(struct platform_device *device)
{
	struct virt_bus **given = dev_get_platdata(&device->dev);
	struct virt_bus *bus = given ? *given : &devicetree_bus;
	struct spi_controller *controller;
	int ret;

	if (bus->controller)
		return -EBUSY;
	controller = devm_spi_alloc_host(&device->dev, sizeof(bus));
	if (!controller)
		return -ENOMEM;
	*(struct virt_bus **)spi_controller_get_devdata(controller) = bus;
	platform_set_drvdata(device, bus);

	controller->dev.of_node = device->dev.of_node;
	controller->bus_num = given ? device->id : 0;
	controller->num_chipselect = 2 * VIRT_CHIP_SELECTS;
	controller->mode_bits = bus->mode_bits;
	controller->bits_per_word_mask = bus->word_sizes;
	controller->max_speed_hz = MAX_SPEED_HZ;
	controller->max_transfer_size = max_transfer_size;
	controller->setup = attach_software_node;
	controller->set_cs = set_chip_select;
	controller->transfer_one = transfer_one;
	ret = devm_spi_register_controller(&device->dev, controller);
	if (!ret)
		bus->controller = controller;
	return ret;
}

/* A parent is shut down after its children, so the panels' drivers have shut down by now. */
static void virt_spi_shutdown(struct platform_device *device)
{
	struct virt_bus *bus = platform_get_drvdata(device);
	unsigned int i;

	spin_lock_irq(&virt_lock);
	for (i = 0; i < VIRT_CHIP_SELECTS; i++)
		if (bus->panels[i])
			virt_panel_log_final_state(bus->panels[i]);
	spin_unlock_irq(&virt_lock);
}

static const struct of_device_id virt_spi_matches[] = {
	{ .compatible = "epd-virt,spi" },
	{ }
};

struct platform_driver virt_spi_driver = {
	.probe = virt_spi_probe,
	.shutdown = virt_spi_shutdown,
	.driver = {
		.name = SPI_DRIVER_NAME,
		.of_match_table = virt_spi_matches,
		.suppress_bind_attrs = true,
	},
};

static struct virt_bus *find_bus(int number)
{
	unsigned int i;

	if (devicetree_bus.controller && devicetree_bus.controller->bus_num == number)
		return &devicetree_bus;
	for (i = 0; i < ARRAY_SIZE(buses); i++)
		if (buses[i].controller && buses[i].controller->bus_num == number)
			return &buses[i];
	return NULL;
}

static bool is_empty(const struct virt_bus *bus)
{
	return !memchr_inv(bus->panels, 0, sizeof(bus->panels));
}

static void set_limits(struct virt_bus *bus, const struct virt_board *board)
{
	bus->max_transfer = board->max_transfer ? (size_t)board->max_transfer : SIZE_MAX;
	bus->word_sizes = board->word_sizes;
	bus->mode_bits = PLAIN_MODES | (board->three_wire_mode ? SPI_3WIRE : 0);
	if (bus->controller) {
		bus->controller->bits_per_word_mask = bus->word_sizes;
		bus->controller->mode_bits = bus->mode_bits;
	}
}

static struct virt_bus *create_bus(const struct virt_board *board)
{
	struct platform_device *device;
	struct virt_bus *bus = buses;

	while (bus->controller)
		bus++;
	set_limits(bus, board);
	device = platform_device_register_data(NULL, SPI_DRIVER_NAME, board->bus, &bus,
					       sizeof(bus));
	if (IS_ERR(device))
		return ERR_CAST(device);
	if (!bus->controller) {
		platform_device_unregister(device);
		return ERR_PTR(-ENODEV);
	}
	bus->device = device;
	return bus;
}

static struct virt_bus *choose_bus(struct virt_board *board)
{
	if (board->devicetree) {
		if (!devicetree_bus.controller)
			return ERR_PTR(virt_refuse("of=1, but no epd-virt,spi is enabled"));
		return &devicetree_bus;
	}
	if (board->bus < 0)
		for (board->bus = 0; find_bus(board->bus); board->bus++)
			;
	return find_bus(board->bus) ?: create_bus(board);
}

int virt_bus_attach(struct virt_panel *panel)
{
	struct virt_board *board = &panel->board;
	struct virt_bus *bus = choose_bus(board);
	int chip_select = board->chip_select;

	if (IS_ERR(bus))
		return PTR_ERR(bus);
	if (is_empty(bus))
		set_limits(bus, board);

	if (chip_select < 0) {
		chip_select = 0;
		while (chip_select < VIRT_CHIP_SELECTS - 1 && bus->panels[chip_select])
			chip_select++;
	}
	if (bus->panels[chip_select])
		return virt_refuse("chip select %d of bus %d is taken", chip_select,
				   bus->controller->bus_num);
	board->chip_select = chip_select;
	snprintf(panel->device_name, sizeof(panel->device_name), "spi%d.%d",
		 bus->controller->bus_num, chip_select);

	spin_lock_irq(&virt_lock);
	panel->bus = bus;
	bus->panels[chip_select] = panel;
	spin_unlock_irq(&virt_lock);
	return 0;
}

void virt_bus_detach(struct virt_panel *panel)
{
	struct virt_bus *bus = panel->bus;

	if (!bus)
		return;
	spin_lock_irq(&virt_lock);
	bus->panels[panel->board.chip_select] = NULL;
	spin_unlock_irq(&virt_lock);
	if (bus->device && is_empty(bus)) {
		platform_device_unregister(bus->device);
		*bus = (struct virt_bus){};
	}
}
