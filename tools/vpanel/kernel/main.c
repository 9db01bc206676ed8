// SPDX-License-Identifier: GPL-2.0-only
/* The module, and its list of panels. */
#include <linux/module.h>

#include "virt.h"

DEFINE_SPINLOCK(virt_lock);

/* Guards panels[], and the making and removal of buses. */
static DEFINE_MUTEX(panels_lock);
static struct virt_panel *panels[VIRT_PANELS];

int virt_add(const char *text)
{
	struct virt_panel *panel = ERR_PTR(-ENOSPC);
	unsigned int number;

	mutex_lock(&panels_lock);
	for (number = 0; number < VIRT_PANELS && panels[number]; number++)
		;
	if (number < VIRT_PANELS)
		panel = virt_board_create(number, text);
	if (!IS_ERR(panel))
		panels[number] = panel;
	mutex_unlock(&panels_lock);
	return PTR_ERR_OR_ZERO(panel);
}

int virt_remove(const char *text)
{
	s32 first = 0, last = VIRT_PANELS - 1;
	bool all = !strcmp(text, "all");
	int ret = 0;

	if (!all && !vp_parse_int(text, 0, VIRT_PANELS - 1, &first))
		return virt_refuse("'%s' is not a panel's number", text);

	mutex_lock(&panels_lock);
	if (!all) {
		last = first;
		if (!panels[first])
			ret = virt_refuse("there is no panel %d", first);
	}
	for (; first <= last; first++) {
		struct virt_panel *panel = panels[first];

		panels[first] = NULL;
		if (panel)
			virt_board_destroy(panel);
	}
	mutex_unlock(&panels_lock);
	return ret;
}

static struct platform_driver * const drivers[] = {
	&virt_gpio_driver,
	&virt_spi_driver,
#ifdef CONFIG_ARCH_BCM2835
	&virt_pi_driver,
#endif
};

static int __init virt_init(void)
{
	int ret = platform_register_drivers(drivers, ARRAY_SIZE(drivers));

	if (ret)
		return ret;
	virt_debugfs_init();
	return 0;
}
module_init(virt_init);

static void __exit virt_exit(void)
{
	virt_remove("all");
	virt_debugfs_exit();
	platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}
module_exit(virt_exit);

MODULE_DESCRIPTION("Virtual SSD16xx e-paper panels on virtual SPI and GPIO controllers");
MODULE_LICENSE("GPL");
