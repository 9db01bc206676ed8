// SPDX-License-Identifier: GPL-2.0-only
/* A thermal zone beside a panel, for controllers that have no sensor. */
#include "virt.h"

static int read_temperature(struct thermal_zone_device *zone, int *millidegrees)
{
	struct virt_panel *panel = thermal_zone_device_priv(zone);

	spin_lock_irq(&virt_lock);
	*millidegrees = vp_environment(panel->chip)->temperature;
	spin_unlock_irq(&virt_lock);
	return 0;
}

/* Older kernels want these writable. */
static struct thermal_zone_device_ops zone_ops = { .get_temp = read_temperature };
static struct thermal_zone_params zone_params = { .no_hwmon = true };

int virt_thermal_add(struct virt_panel *panel)
{
	struct thermal_zone_device *zone;
	char name[THERMAL_NAME_LENGTH];

	snprintf(name, sizeof(name), "epd-virt-%u", panel->number);
	zone = thermal_tripless_zone_device_register(name, panel, &zone_ops, &zone_params);
	if (IS_ERR(zone))
		return PTR_ERR(zone);
	panel->thermal_zone = zone;
	return thermal_zone_device_enable(zone);
}
