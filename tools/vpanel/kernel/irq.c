// SPDX-License-Identifier: GPL-2.0-only
/*
 * The GPIO chips' edge interrupts. They are latched like a real controller's,
 * and arrive in hard interrupt context.
 *
 * The masks are changed with atomic bit operations, because the IRQ core calls the irq_chip's
 * methods under a raw spinlock, inside which virt_lock may not be taken.
 */
#include <linux/irq.h>
#include <linux/irqdomain.h>

#include "virt.h"

static void deliver(struct irq_work *work)
{
	struct virt_gpio *gpio = container_of(work, struct virt_gpio, work);
	unsigned long ready = READ_ONCE(gpio->pending) & READ_ONCE(gpio->unmasked);
	unsigned int line;

	for_each_set_bit(line, &ready, VIRT_LINES)
		if (test_and_clear_bit(line, &gpio->pending))
			generic_handle_domain_irq(gpio->domain, line);
}

static void latch(struct virt_gpio *gpio, unsigned int line)
{
	set_bit(line, &gpio->pending);
	/* Pairs with unmask_line(), so that one of the two sees the other's bit. */
	smp_mb__after_atomic();
	if (test_bit(line, &gpio->unmasked))
		irq_work_queue(&gpio->work);
}

/* Needs virt_lock. */
void virt_irq_edge(struct virt_panel *panel, bool level)
{
	struct virt_gpio *gpio = panel->gpio;
	unsigned int line = panel->line[PIN_BUSY];

	if (gpio && gpio->drive_input)
		gpio->drive_input(line, level);
	if (!gpio || !test_bit(line, level ? &gpio->rising : &gpio->falling))
		return;
	if (panel->switches.lose_edges) {
		if (panel->switches.lose_edges != VIRT_ALWAYS)
			panel->switches.lose_edges--;
		return;
	}
	panel->counters.interrupts++;
	latch(gpio, line);
}

/* Needs virt_lock. */
void virt_irq_spurious(struct virt_panel *panel)
{
	panel->counters.interrupts++;
	latch(panel->gpio, panel->line[PIN_BUSY]);
}

/* Needs virt_lock. @high is the new mask of the input lines that are pulled high. */
void virt_irq_set_inputs(struct virt_gpio *gpio, unsigned long high)
{
	unsigned long changed = high ^ gpio->high_inputs;
	unsigned int line;

	gpio->high_inputs = high;
	for_each_set_bit(line, &changed, VIRT_LINES) {
		bool level = test_bit(line, &high);

		if (gpio->drive_input)
			gpio->drive_input(line, level);
		if (test_bit(line, level ? &gpio->rising : &gpio->falling))
			latch(gpio, line);
	}
}

/* deliver() has cleared the latch already. */
static void ack_line(struct irq_data *data)
{
}

static void mask_line(struct irq_data *data)
{
	struct virt_gpio *gpio = irq_data_get_irq_chip_data(data);

	clear_bit(irqd_to_hwirq(data), &gpio->unmasked);
}

static void unmask_line(struct irq_data *data)
{
	struct virt_gpio *gpio = irq_data_get_irq_chip_data(data);

	set_bit(irqd_to_hwirq(data), &gpio->unmasked);
	/* Pairs with latch(). */
	smp_mb__after_atomic();
	if (test_bit(irqd_to_hwirq(data), &gpio->pending))
		irq_work_queue(&gpio->work);
}

static int set_edges(struct irq_data *data, unsigned int type)
{
	struct virt_gpio *gpio = irq_data_get_irq_chip_data(data);
	unsigned int line = irqd_to_hwirq(data);

	if (type & IRQ_TYPE_LEVEL_MASK)
		return -EINVAL;
	assign_bit(line, &gpio->rising, type & IRQ_TYPE_EDGE_RISING);
	assign_bit(line, &gpio->falling, type & IRQ_TYPE_EDGE_FALLING);
	clear_bit(line, &gpio->pending);
	return 0;
}

static void shut_down_line(struct irq_data *data)
{
	mask_line(data);
	set_edges(data, IRQ_TYPE_NONE);
}

static int retrigger_line(struct irq_data *data)
{
	latch(irq_data_get_irq_chip_data(data), irqd_to_hwirq(data));
	return 1;
}

static const struct irq_chip virt_irq_chip = {
	.name = "epd-virt",
	.irq_ack = ack_line,
	.irq_mask = mask_line,
	.irq_unmask = unmask_line,
	.irq_set_type = set_edges,
	.irq_shutdown = shut_down_line,
	.irq_retrigger = retrigger_line,
	.flags = IRQCHIP_SKIP_SET_WAKE,
};

static int map_line(struct irq_domain *domain, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_data(irq, domain->host_data);
	irq_set_chip_and_handler(irq, &virt_irq_chip, handle_edge_irq);
	irq_set_noprobe(irq);
	return 0;
}

static const struct irq_domain_ops virt_domain_ops = {
	.map = map_line,
	.xlate = irq_domain_xlate_twocell,
};

static void remove_domain(void *data)
{
	struct virt_gpio *gpio = data;
	unsigned int line;

	irq_work_sync(&gpio->work);
	for (line = 0; line < VIRT_LINES; line++)
		irq_dispose_mapping(irq_find_mapping(gpio->domain, line));
	irq_domain_remove(gpio->domain);
}

/* For the lines of another driver's chip, whose interrupts are in @domain */
void virt_irq_borrow(struct virt_gpio *gpio, struct irq_domain *domain)
{
	gpio->work = IRQ_WORK_INIT_HARD(deliver);
	gpio->domain = domain;
}

int virt_irq_init(struct device *dev, struct virt_gpio *gpio)
{
	gpio->work = IRQ_WORK_INIT_HARD(deliver);
	gpio->domain = irq_domain_create_linear(dev_fwnode(dev), VIRT_LINES, &virt_domain_ops,
						gpio);
	if (!gpio->domain)
		return -ENOMEM;
	return devm_add_action_or_reset(dev, remove_domain, gpio);
}
