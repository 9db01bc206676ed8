// SPDX-License-Identifier: GPL-2.0-only
/*
 * A panel on the header of QEMU's Raspberry Pi, behind the real spi-bcm2835 and pinctrl-bcm2835.
 *
 * This code only observes those drivers: a transfer reaches the panel if the GPIO block's registers
 * show that the pins carried it. QEMU emulates neither GPIO inputs nor edge detection. So an
 * input's level is written to its output latch, which QEMU reads back as the level, and its edge
 * interrupts are raised in the pin controller's IRQ domain.
 */
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/miscdevice.h>
#include <linux/mm.h>
#include <linux/of_address.h>
#include <linux/of_platform.h>
#include <trace/events/spi.h>

#include "virt.h"

#define GPFSEL0			0x00
#define GPSET0			0x1c
#define GPCLR0			0x28
#define GPLEV0			0x34
#define LINES_PER_GPFSEL	10
/* Well below the shortest reset pulse that a vendor sends */
#define WATCH_PERIOD_NS		(100 * NSEC_PER_USEC)

enum { FUNCTION_INPUT, FUNCTION_OUTPUT, FUNCTION_ALT0 = 4 };
enum { LINE_CE1 = 7, LINE_CE0, LINE_MISO, LINE_MOSI, LINE_SCLK, HEADER_LINES = 28 };

static struct {
	struct device_node *spi_node;
	struct resource block;
	void __iomem *registers;
	struct virt_gpio gpio;
	struct virt_bus bus;
	/* The chip's methods as its driver set them */
	struct gpio_chip untapped;
	struct hrtimer prompt, watch;

	/* Guarded by virt_lock */
	u32 functions[DIV_ROUND_UP(HEADER_LINES, LINES_PER_GPFSEL)];
	unsigned int watchers;
} pi;

/* Needs virt_lock. A Pi board has only one panel, so its number is 0. */
static struct virt_panel *fitted_panel(void)
{
	return pi.gpio.panels[0];
}

static unsigned int function_of(unsigned int line)
{
	return pi.functions[line / LINES_PER_GPFSEL] >> line % LINES_PER_GPFSEL * 3 & 7;
}

static void read_registers(void)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(pi.functions); i++)
		pi.functions[i] = readl(pi.registers + GPFSEL0 + 4 * i);
	pi.gpio.levels = readl(pi.registers + GPLEV0);
	/* The bus's own lines are left out, as the virtual GPIO chips do not have them. */
	for (i = 0; i < HEADER_LINES; i++)
		if (i < LINE_CE1 || i > LINE_SCLK)
			__assign_bit(i, &pi.gpio.outputs, function_of(i) == FUNCTION_OUTPUT);
}

static void put_level(unsigned int line, bool level)
{
	if (line < HEADER_LINES && function_of(line) != FUNCTION_OUTPUT)
		writel(BIT(line), pi.registers + (level ? GPSET0 : GPCLR0));
}

/* ARMv6 has no self-IPI, so without this timer the irq_work would wait for the next tick. */
static enum hrtimer_restart deliver_promptly(struct hrtimer *timer)
{
	irq_work_run();
	return HRTIMER_NORESTART;
}

/* Needs virt_lock. The BCM2835 latches no edge while the line is masked. */
static void drive_input(unsigned int line, bool level)
{
	struct irq_data *data = irq_get_irq_data(irq_find_mapping(pi.gpio.domain, line));
	u32 type = 0;

	put_level(line, level);
	if (data && data->domain == pi.gpio.domain && !irqd_irq_masked(data))
		type = irqd_get_trigger_type(data);
	assign_bit(line, &pi.gpio.rising, type & IRQ_TYPE_EDGE_RISING);
	assign_bit(line, &pi.gpio.falling, type & IRQ_TYPE_EDGE_FALLING);
	if (type && !IS_ENABLED(CONFIG_SMP))
		hrtimer_start(&pi.prompt, 0, HRTIMER_MODE_REL);
}

/* Needs virt_lock. */
static void follow_registers(struct virt_panel *panel)
{
	unsigned int select = LINE_CE0 - panel->board.chip_select, busy = panel->line[PIN_BUSY];
	bool was_driven = test_bit(busy, &pi.gpio.outputs), selected;

	read_registers();
	if (!was_driven && test_bit(busy, &pi.gpio.outputs))
		virt_gpio_report_conflict(panel);
	virt_panel_follow_pins(panel);

	/*
	 * CS# can be low only as an output. As an input it is pulled up, and in ALT0 it stays high,
	 * because spi-bcm2835 selects the unused "CS 3".
	 */
	selected = function_of(select) == FUNCTION_OUTPUT && !test_bit(select, &pi.gpio.levels);
	if (selected != panel->selected)
		virt_wire_select(panel, selected);

	virt_panel_catch_up(panel);
	virt_panel_rearm(panel);
	put_level(busy, vp_status(panel->chip)->busy);
}

static void sample(void)
{
	unsigned long flags;

	spin_lock_irqsave(&virt_lock, flags);
	if (fitted_panel())
		follow_registers(fitted_panel());
	spin_unlock_irqrestore(&virt_lock, flags);
}

/* CS# and D/C are still as they were during the transfer. */
static void transfer_done(void *unused, struct spi_message *message, struct spi_transfer *transfer)
{
	struct spi_device *spi = message->spi;
	size_t length = transfer->len;
	struct virt_panel *panel;
	unsigned long flags;

	if (spi->controller->dev.of_node != pi.spi_node || message->status != -EINPROGRESS ||
	    (!transfer->tx_buf && !transfer->rx_buf))
		return;

	spin_lock_irqsave(&virt_lock, flags);
	panel = fitted_panel();
	if (panel) {
		follow_registers(panel);
		if (panel->selected && function_of(LINE_MOSI) == FUNCTION_ALT0 &&
		    function_of(LINE_SCLK) == FUNCTION_ALT0)
			message->status = virt_bus_send(panel, spi, transfer, &length) ?:
					  -EINPROGRESS;
		else if (spi_get_chipselect(spi, 0) == panel->board.chip_select)
			panel->counters.bytes_lost += length;
		virt_panel_rearm(panel);
	}
	spin_unlock_irqrestore(&virt_lock, flags);
}

/* The tracepoint gpio_value comes before the write, so the chip's methods are wrapped. */
static void tap_set(struct gpio_chip *chip, unsigned int line, int level)
{
	pi.untapped.set(chip, line, level);
	sample();
}

static int tap_get(struct gpio_chip *chip, unsigned int line)
{
	sample();
	return pi.untapped.get(chip, line);
}

static int tap_input(struct gpio_chip *chip, unsigned int line)
{
	int ret = pi.untapped.direction_input(chip, line);

	sample();
	return ret;
}

static int tap_output(struct gpio_chip *chip, unsigned int line, int level)
{
	int ret = pi.untapped.direction_output(chip, line, level);

	sample();
	return ret;
}

static void tap_free(struct gpio_chip *chip, unsigned int line)
{
	pi.untapped.free(chip, line);
	sample();
}

static const struct gpio_chip taps = {
	.set = tap_set,
	.get = tap_get,
	.direction_input = tap_input,
	.direction_output = tap_output,
	.free = tap_free,
};

static void use_methods(struct gpio_chip *chip, const struct gpio_chip *methods)
{
	chip->set = methods->set;
	chip->get = methods->get;
	chip->direction_input = methods->direction_input;
	chip->direction_output = methods->direction_output;
	chip->free = methods->free;
}

/* A program's writes to the registers cannot be trapped, so poll while /dev/gpiomem is open. */
static enum hrtimer_restart watch_registers(struct hrtimer *timer)
{
	unsigned long flags;

	sample();
	spin_lock_irqsave(&virt_lock, flags);
	if (pi.watchers)
		hrtimer_start(timer, WATCH_PERIOD_NS, HRTIMER_MODE_REL);
	spin_unlock_irqrestore(&virt_lock, flags);
	return HRTIMER_NORESTART;
}

static int gpiomem_open(struct inode *inode, struct file *file)
{
	spin_lock_irq(&virt_lock);
	pi.watchers++;
	hrtimer_start(&pi.watch, WATCH_PERIOD_NS, HRTIMER_MODE_REL);
	spin_unlock_irq(&virt_lock);
	return 0;
}

static int gpiomem_release(struct inode *inode, struct file *file)
{
	spin_lock_irq(&virt_lock);
	pi.watchers--;
	spin_unlock_irq(&virt_lock);
	return 0;
}

/* Programs pass the offset that they would give /dev/mem, so it is ignored. */
static int gpiomem_mmap(struct file *file, struct vm_area_struct *vma)
{
	return io_remap_pfn_range(vma, vma->vm_start, PHYS_PFN(pi.block.start), PAGE_SIZE,
				  pgprot_noncached(vma->vm_page_prot));
}

static const struct file_operations gpiomem_fops = {
	.owner = THIS_MODULE,
	.open = gpiomem_open,
	.release = gpiomem_release,
	.mmap = gpiomem_mmap,
};

/* The Pi's own kernel has this device, and Debian's does not. */
static struct miscdevice gpiomem = {
	.minor = MISC_DYNAMIC_MINOR,
	.name = "gpiomem",
	.fops = &gpiomem_fops,
};

static int note_spi_device(struct notifier_block *block, unsigned long action, void *device)
{
	struct spi_device *spi = to_spi_device(device);
	struct virt_panel *panel;
	bool ours;

	spin_lock_irq(&virt_lock);
	panel = fitted_panel();
	ours = panel && spi->controller_data == &panel->node;
	/* Unbinding the SPI controller deletes its devices. */
	if (ours && action == BUS_NOTIFY_DEL_DEVICE)
		panel->spi = NULL;
	spin_unlock_irq(&virt_lock);

	/* After naming and before probing, as in attach_software_node() */
	if (ours && action == BUS_NOTIFY_ADD_DEVICE)
		device_add_software_node(&spi->dev, spi->controller_data);
	return NOTIFY_DONE;
}

static struct notifier_block spi_notifier = { .notifier_call = note_spi_device };

bool virt_pi_present(void)
{
	return pi.registers;
}

#define cannot(what)	({ pr_err("epd-virt: a Raspberry Pi board " what "\n"); -EOPNOTSUPP; })

int virt_pi_check_switches(const struct virt_switches *switches)
{
	if (!switches->gpio_chip)
		return cannot("has its GPIO chip from the start");
	if (switches->neighbor_period_us)
		return cannot("has no wire time for a neighbour to wait for");
	return 0;
}

static int check_board(const struct virt_panel *panel)
{
	const struct virt_board *board = &panel->board;

	if (panel->number)
		return cannot("has room for one panel");
	if (board->bus > 0 || board->chip_select > 1)
		return cannot("has only spi0.0 and spi0.1");
	if (board->max_transfer || board->word_sizes != SPI_BPW_MASK(8) || !board->three_wire_mode)
		return cannot("has its own SPI controller, whose limits cannot be changed");
	if (!board->irq)
		return cannot("has an interrupt for every line");
	if (board->supply && !IS_ENABLED(CONFIG_REGULATOR))
		return cannot("of this model has a kernel with no regulators");
	return 0;
}

/* Needs virt_lock. Makes the header's lines low inputs, whatever the previous panel left. */
static void clear_header(void)
{
	unsigned int line;

	read_registers();
	for_each_set_bit(line, &pi.gpio.outputs, HEADER_LINES) {
		unsigned int word = line / LINES_PER_GPFSEL;

		pi.functions[word] &= ~(7 << line % LINES_PER_GPFSEL * 3);
		writel(pi.functions[word], pi.registers + GPFSEL0 + 4 * word);
	}
	writel(GENMASK(HEADER_LINES - 1, 0) & ~GENMASK(LINE_SCLK, LINE_CE1), pi.registers + GPCLR0);
	pi.gpio.outputs = 0;
	pi.gpio.high_inputs = 0;
}

/* The data of the driver that is bound to @node's device, if any */
static void *driver_data_of(struct device_node *node)
{
	struct platform_device *device = of_find_device_by_node(node);
	void *data = device ? platform_get_drvdata(device) : NULL;

	platform_device_put(device);
	return data;
}

int virt_pi_attach(struct virt_panel *panel)
{
	struct virt_board *board = &panel->board;
	int ret = check_board(panel);

	if (ret)
		return ret;
	pi.bus.controller = driver_data_of(pi.spi_node);
	if (!pi.bus.controller)
		return virt_refuse("SPI0 is not enabled, or has no driver");
	board->chip_select = max(board->chip_select, 0);
	snprintf(panel->device_name, sizeof(panel->device_name), "spi%d.%d",
		 pi.bus.controller->bus_num, board->chip_select);

	spin_lock_irq(&virt_lock);
	clear_header();
	panel->bus = &pi.bus;
	panel->gpio = &pi.gpio;
	pi.gpio.panels[0] = panel;
	follow_registers(panel);
	/* A supply that is off from the start must not count as a power cut. */
	vp_clear_stats(panel->chip);
	spin_unlock_irq(&virt_lock);
	return 0;
}

#if VIRT_BEFORE(6, 7)
static int has_node(struct gpio_chip *chip, void *node)
{
	return dev_of_node(chip->parent) == node;
}

static struct gpio_chip *chip_of(struct device_node *node)
{
	return gpiochip_find(node, has_node);
}
#else
static struct gpio_chip *chip_of(struct device_node *node)
{
	struct gpio_device *device __free(gpio_device_put) =
		gpio_device_find_by_fwnode(of_fwnode_handle(node));

	return device ? gpio_device_get_chip(device) : NULL;
}
#endif

static int find_hardware(struct device *dev)
{
	struct device_node *node = of_parse_phandle(dev->of_node, "gpio-block", 0);
	struct gpio_chip *chip = chip_of(node);
	int ret = of_address_to_resource(node, 0, &pi.block);

	of_node_put(node);
	if (ret || !chip)
		return virt_refuse("the Pi's pin controller has no driver");
	pi.registers = devm_ioremap(dev, pi.block.start, resource_size(&pi.block));
	if (!pi.registers)
		return -ENOMEM;
	pi.spi_node = of_parse_phandle(dev->of_node, "spi-bus", 0);

	strscpy(pi.gpio.label, chip->label, sizeof(pi.gpio.label));
	pi.gpio.device = to_platform_device(chip->parent);
	pi.gpio.chip = chip;
	pi.gpio.drive_input = drive_input;
	pi.gpio.unmasked = ~0UL;
	virt_irq_borrow(&pi.gpio, chip->irq.domain);
	return 0;
}

static void remove_taps(void *unused)
{
	use_methods(pi.gpio.chip, &pi.untapped);
	bus_unregister_notifier(&spi_bus_type, &spi_notifier);
	hrtimer_cancel(&pi.watch);
	hrtimer_cancel(&pi.prompt);
	irq_work_sync(&pi.gpio.work);
	of_node_put(pi.spi_node);
	pi.registers = NULL;
}

static void stop_listening(void *unused)
{
	unregister_trace_spi_transfer_stop(transfer_done, NULL);
	tracepoint_synchronize_unregister();
}

static void remove_gpiomem(void *unused)
{
	misc_deregister(&gpiomem);
}

static int virt_pi_probe(struct platform_device *device)
{
	struct device *dev = &device->dev;
	int ret = find_hardware(dev);

	if (ret)
		return ret;
	hrtimer_setup(&pi.prompt, deliver_promptly, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_setup(&pi.watch, watch_registers, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	pi.untapped = *pi.gpio.chip;
	use_methods(pi.gpio.chip, &taps);
	return devm_add_action_or_reset(dev, remove_taps, NULL) ?:
	       bus_register_notifier(&spi_bus_type, &spi_notifier) ?:
	       register_trace_spi_transfer_stop(transfer_done, NULL) ?:
	       devm_add_action_or_reset(dev, stop_listening, NULL) ?:
	       misc_register(&gpiomem) ?:
	       devm_add_action_or_reset(dev, remove_gpiomem, NULL);
}

/* Devices shut down in reverse order of creation, so the panel's driver has shut down by now. */
static void virt_pi_shutdown(struct platform_device *device)
{
	spin_lock_irq(&virt_lock);
	if (fitted_panel())
		virt_panel_log_final_state(fitted_panel());
	spin_unlock_irq(&virt_lock);
}

static const struct of_device_id virt_pi_matches[] = {
	{ .compatible = "epd-virt,pi-header" },
	{ }
};

struct platform_driver virt_pi_driver = {
	.probe = virt_pi_probe,
	.shutdown = virt_pi_shutdown,
	.driver = {
		.name = "epd-virt-pi",
		.of_match_table = virt_pi_matches,
		.suppress_bind_attrs = true,
	},
};
