/* SPDX-License-Identifier: GPL-2.0-only */
/* Differences between the kernels that epd_virt builds on, 6.1 and later. */
#ifndef VIRT_COMPAT_H
#define VIRT_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/spi/spi.h>
#include <linux/thermal.h>
#include <linux/version.h>

#define VIRT_BEFORE(major, minor)	(LINUX_VERSION_CODE < KERNEL_VERSION(major, minor, 0))

#if VIRT_BEFORE(6, 2)
#define devm_spi_alloc_host	devm_spi_alloc_master
#endif

#if VIRT_BEFORE(6, 3)
#define spi_get_chipselect(spi, index)	((void)(index), (spi)->chip_select)
#endif

#if VIRT_BEFORE(6, 4)
#define thermal_zone_device_priv(zone)	((zone)->devdata)
#endif

#if VIRT_BEFORE(6, 6)
#define thermal_tripless_zone_device_register(type, data, ops, params) \
	thermal_zone_device_register(type, 0, 0, data, ops, params, 0, 0)
#endif

#if VIRT_BEFORE(6, 13)
static inline void virt_hrtimer_setup(struct hrtimer *timer,
				      enum hrtimer_restart (*function)(struct hrtimer *timer),
				      clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup	virt_hrtimer_setup
#endif

/* gpio_chip.set returned nothing before 6.17. */
#define VIRT_GPIO_SET_IS_VOID	VIRT_BEFORE(6, 17)

#endif
