// SPDX-License-Identifier: GPL-2.0-only
/* The GPIO chips: one for each panel, and one that the devicetree's panels share. */
#include <linux/gpio/consumer.h>
#include <linux/irqdomain.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include "virt.h"

#define GPIO_DRIVER_NAME	"epd-virt-gpio"

static struct virt_gpio devicetree_gpio = { .label = "epd-virt-of" };

/* Needs virt_lock. */
static struct virt_panel *panel_driving(const struct virt_gpio *gpio, unsigned int line)
{
	unsigned int i;

	for (i = 0; i < VIRT_PANELS; i++)
		if (gpio->panels[i] && gpio->panels[i]->line[PIN_BUSY] == line)
			return gpio->panels[i];
	return NULL;
}

/* Needs virt_lock. */
void virt_gpio_report_conflict(struct virt_panel *panel)
{
	virt_panel_catch_up(panel);
	vp_violate(panel->chip, VP_PIN_CONFLICT, "GPIO%d is an output, against the panel's BUSY",
		   panel->line[PIN_BUSY]);
	virt_panel_rearm(panel);
}

static void update_panels(struct virt_gpio *gpio)
{
	unsigned int i;

	for (i = 0; i < VIRT_PANELS; i++)
		if (gpio->panels[i])
			virt_panel_follow_pins(gpio->panels[i]);
}

static int get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct virt_gpio *gpio = gpiochip_get_data(chip);

	return test_bit(line, &gpio->outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int direction_input(struct gpio_chip *chip, unsigned int line)
{
	struct virt_gpio *gpio = gpiochip_get_data(chip);
	unsigned long flags;

	spin_lock_irqsave(&virt_lock, flags);
	__clear_bit(line, &gpio->outputs);
	update_panels(gpio);
	spin_unlock_irqrestore(&virt_lock, flags);
	return 0;
}

static int direction_output(struct gpio_chip *chip, unsigned int line, int level)
{
	struct virt_gpio *gpio = gpiochip_get_data(chip);
	struct virt_panel *opponent;
	unsigned long flags;

	spin_lock_irqsave(&virt_lock, flags);
	opponent = panel_driving(gpio, line);
	if (opponent)
		virt_gpio_report_conflict(opponent);
	__assign_bit(line, &gpio->levels, level);
	__set_bit(line, &gpio->outputs);
	update_panels(gpio);
	spin_unlock_irqrestore(&virt_lock, flags);
	return 0;
}

static int get_level(struct gpio_chip *chip, unsigned int line)
{
	struct virt_gpio *gpio = gpiochip_get_data(chip);
	struct virt_panel *panel;
	unsigned long flags;
	bool level;

	spin_lock_irqsave(&virt_lock, flags);
	panel = panel_driving(gpio, line);
	if (test_bit(line, &gpio->outputs)) {
		level = test_bit(line, &gpio->levels);
	} else if (panel) {
		virt_panel_catch_up(panel);
		level = vp_status(panel->chip)->busy;
		virt_panel_rearm(panel);
	} else {
		level = test_bit(line, &gpio->high_inputs);
	}
	spin_unlock_irqrestore(&virt_lock, flags);
	return level;
}

static int set_level(struct gpio_chip *chip, unsigned int line, int level)
{
	struct virt_gpio *gpio = gpiochip_get_data(chip);
	unsigned long flags;

	spin_lock_irqsave(&virt_lock, flags);
	__assign_bit(line, &gpio->levels, level);
	update_panels(gpio);
	spin_unlock_irqrestore(&virt_lock, flags);
	return 0;
}

#if VIRT_GPIO_SET_IS_VOID
static void set_level_quietly(struct gpio_chip *chip, unsigned int line, int level)
{
	set_level(chip, line, level);
}

#define set_level set_level_quietly
#endif

static int line_to_irq(struct gpio_chip *chip, unsigned int line)
{
	struct virt_gpio *gpio = gpiochip_get_data(chip);
	struct virt_panel *panel;
	unsigned long flags;
	bool available;

	spin_lock_irqsave(&virt_lock, flags);
	panel = panel_driving(gpio, line);
	available = !panel || panel->board.irq;
	spin_unlock_irqrestore(&virt_lock, flags);
	return (available ? irq_create_mapping(gpio->domain, line) : 0) ?: -ENXIO;
}

static int virt_gpio_probe(struct platform_device *device)
{
	struct virt_gpio **given = dev_get_platdata(&device->dev);
	struct virt_gpio *gpio = given ? *given : &devicetree_gpio;
	int ret;

	if (gpio->device)
		return -EBUSY;
	ret = virt_irq_init(&device->dev, gpio);
	if (ret)
		return ret;

	gpio->chip = &gpio->own_chip;
	*gpio->chip = (struct gpio_chip){
		.label = gpio->label,
		.parent = &device->dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = VIRT_LINES,
		.get_direction = get_direction,
		.direction_input = direction_input,
		.direction_output = direction_output,
		.get = get_level,
		.set = set_level,
		.to_irq = line_to_irq,
	};
	ret = devm_gpiochip_add_data(&device->dev, gpio->chip, gpio);
	if (!ret)
		gpio->device = device;
	return ret;
}

static const struct of_device_id virt_gpio_matches[] = {
	{ .compatible = "epd-virt,gpio" },
	{ }
};

struct platform_driver virt_gpio_driver = {
	.probe = virt_gpio_probe,
	.driver = {
		.name = GPIO_DRIVER_NAME,
		.of_match_table = virt_gpio_matches,
		.suppress_bind_attrs = true,
	},
};

/* Registers the panel's GPIO chip, if not yet done. Binding it retries any deferred probe. */
int virt_gpio_show_chip(struct virt_panel *panel)
{
	struct platform_device *device;

	if (panel->gpio->device)
		return 0;
	device = platform_device_register_data(NULL, GPIO_DRIVER_NAME, panel->number, &panel->gpio,
					       sizeof(panel->gpio));
	if (IS_ERR(device))
		return PTR_ERR(device);
	if (panel->gpio->device)
		return 0;
	platform_device_unregister(device);
	return -ENODEV;
}

int virt_gpio_hold(struct virt_panel *panel, enum virt_pin pin)
{
	struct gpio_desc *held = NULL;

	if (pin != VIRT_PINS) {
		if (panel->line[pin] < 0 || !panel->gpio->device)
			return virt_refuse("there is no %s line to hold", virt_pin_names[pin]);
		held = gpiochip_request_own_desc(panel->gpio->chip, panel->line[pin],
						 "epd-virt-hog", GPIO_LOOKUP_FLAGS_DEFAULT,
						 GPIOD_ASIS);
		if (IS_ERR(held))
			return virt_refuse("the %s line is in use already", virt_pin_names[pin]);
	}
	if (panel->held)
		gpiochip_free_own_desc(panel->held);
	panel->held = held;
	return 0;
}

int virt_gpio_attach(struct virt_panel *panel)
{
	struct virt_gpio *gpio = panel->board.devicetree ? &devicetree_gpio : &panel->own_gpio;

	if (!panel->board.devicetree)
		snprintf(gpio->label, sizeof(gpio->label), "epd-virt-%u", panel->number);
	else if (!gpio->device)
		return virt_refuse("of=1, but the devicetree has no epd-virt,gpio");

	spin_lock_irq(&virt_lock);
	panel->gpio = gpio;
	gpio->panels[panel->number] = panel;
	if (test_bit(panel->line[PIN_BUSY], &gpio->outputs))
		virt_gpio_report_conflict(panel);
	virt_panel_follow_pins(panel);
	/* A supply that is off from the start must not count as a power cut. */
	vp_clear_stats(panel->chip);
	spin_unlock_irq(&virt_lock);
	return 0;
}

void virt_gpio_detach(struct virt_panel *panel)
{
	struct virt_gpio *gpio = panel->gpio;

	if (!gpio)
		return;
	virt_gpio_hold(panel, VIRT_PINS);
	spin_lock_irq(&virt_lock);
	gpio->panels[panel->number] = NULL;
	panel->gpio = NULL;
	spin_unlock_irq(&virt_lock);
	if (gpio == &panel->own_gpio)
		platform_device_unregister(gpio->device);
}
