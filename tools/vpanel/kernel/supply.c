// SPDX-License-Identifier: GPL-2.0-only
/* A regulator that feeds a panel, found by its driver as "power". */
#include <linux/module.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include "virt.h"

static int switch_supply(struct regulator_dev *regulator, bool on)
{
	struct virt_panel *panel = rdev_get_drvdata(regulator);

	spin_lock_irq(&virt_lock);
	panel->supply_on = on;
	virt_panel_follow_pins(panel);
	spin_unlock_irq(&virt_lock);
	return 0;
}

static int supply_enable(struct regulator_dev *regulator)
{
	return switch_supply(regulator, true);
}

static int supply_disable(struct regulator_dev *regulator)
{
	return switch_supply(regulator, false);
}

static int supply_is_enabled(struct regulator_dev *regulator)
{
	struct virt_panel *panel = rdev_get_drvdata(regulator);

	return READ_ONCE(panel->supply_on);
}

static const struct regulator_ops supply_ops = {
	.enable = supply_enable,
	.disable = supply_disable,
	.is_enabled = supply_is_enabled,
};

static const struct regulator_desc supply_desc = {
	.name = "epd-virt-supply",
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
	.ops = &supply_ops,
};

/* The regulator is removed together with panel->supply_device. */
int virt_supply_add(struct virt_panel *panel)
{
	struct regulator_consumer_supply consumer = REGULATOR_SUPPLY("power", panel->device_name);
	struct regulator_config config = { .driver_data = panel };
	struct regulator_init_data *init;
	struct platform_device *device;

	if (!IS_ENABLED(CONFIG_REGULATOR))
		return virt_refuse("supply=1 needs CONFIG_REGULATOR");
	device = platform_device_register_simple(supply_desc.name, panel->number, NULL, 0);
	if (IS_ERR(device))
		return PTR_ERR(device);
	panel->supply_device = device;

	init = devm_kzalloc(&device->dev, sizeof(*init), GFP_KERNEL);
	if (!init)
		return -ENOMEM;
	init->constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
	init->consumer_supplies = &consumer;
	init->num_consumer_supplies = 1;
	config.dev = &device->dev;
	config.init_data = init;
	return PTR_ERR_OR_ZERO(devm_regulator_register(&device->dev, &supply_desc, &config));
}
