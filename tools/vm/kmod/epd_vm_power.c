// SPDX-License-Identifier: GPL-2.0-only
/* The power management that a guest of epd-vm lacks for want of ACPI. */

#include <linux/module.h>
#include <linux/pci.h>
#include <linux/reboot.h>
#include <linux/regulator/machine.h>

/* QEMU runs with -no-reboot, so a reset ends it. */
static int power_off(struct sys_off_data *data)
{
	emergency_restart();

	return NOTIFY_DONE;
}

static int __init power_init(void)
{
	struct pci_dev *pdev = NULL;

	/* As on any machine with ACPI or a devicetree */
	regulator_has_full_constraints();

	/* virtio-9p cannot resume, and it carries the root file system. */
	for_each_pci_dev(pdev)
		dev_pm_syscore_device(&pdev->dev, true);

	return PTR_ERR_OR_ZERO(register_sys_off_handler(SYS_OFF_MODE_POWER_OFF,
							SYS_OFF_PRIO_DEFAULT,
							power_off, NULL));
}
module_init(power_init);

MODULE_DESCRIPTION("Suspend and power-off for epd-vm's guest");
MODULE_LICENSE("GPL");
