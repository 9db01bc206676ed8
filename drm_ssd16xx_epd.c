// SPDX-License-Identifier: GPL-2.0-only
/*
 * DRM driver for SPI e-paper panels with Solomon SSD16xx controllers: the life
 * of the device, from probe to shutdown.
 */

#include <linux/module.h>
#include <linux/pm_runtime.h>
#include <linux/spi/spi.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_managed.h>
#include <drm/drm_modeset_helper.h>

#include "compat.h"
#include "description/properties.h"
#include "device.h"
#include "fbdev/fbdev.h"
#include "fbdev/splash.h"
#include "kms/crtc.h"
#include "refresh/frames.h"
#include "refresh/power.h"
#include "refresh/temperature.h"
#include "sysfs/debugfs.h"
#include "sysfs/hwmon.h"
#include "sysfs/sysfs.h"

#define DRIVER_NAME	"ssd16xx-epd"
#define DRIVER_DESC	"Solomon SSD16xx e-paper panels"
#define DRIVER_VERSION	"0.4.0"

/*
 * The kernel's suspend watchdog fires at 120 s. A frame that cannot be shown before this
 * limit is shown at resume.
 */
#define SUSPEND_LIMIT_MS	110000

static bool console = true;
module_param(console, bool, 0644);
MODULE_PARM_DESC(console, "Let the text console draw on newly bound panels (default: true)");

DEFINE_DRM_GEM_FOPS(ssd16xx_fops);

static const struct drm_driver ssd16xx_drm_driver = {
	.driver_features = DRIVER_GEM | DRIVER_MODESET | DRIVER_ATOMIC,
	.fops = &ssd16xx_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	SSD16XX_FBDEV_PROBE_FUNC(ssd16xx_fbdev_probe)
	.open = ssd16xx_splash_open,
	.master_drop = ssd16xx_crtc_master_drop,
	.debugfs_init = ssd16xx_debugfs_init,
	.name = DRIVER_NAME,
	.desc = DRIVER_DESC,
	SSD16XX_DRIVER_DATE
	.major = 1,
	.minor = 0,
};

static void ssd16xx_remove(struct spi_device *spi)
{
	struct ssd16xx *epd = spi_get_drvdata(spi);

	ssd16xx_sysfs_release_pollers(epd);
	ssd16xx_fbdev_flush(epd);
	drm_dev_unplug(&epd->drm);
	drm_atomic_helper_shutdown(&epd->drm);
}

static int ssd16xx_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct ssd16xx *epd;
	int ret;

	epd = devm_drm_dev_alloc(dev, &ssd16xx_drm_driver, struct ssd16xx, drm);
	if (IS_ERR(epd))
		return PTR_ERR(epd);
	spi_set_drvdata(spi, epd);

	mutex_init(&epd->lock);
	mutex_init(&epd->io_lock);
	epd->settings.console = console;

	/* This comes first, so that no pin is driven for a panel that is described wrongly. */
	ret = ssd16xx_properties_read(&epd->config, &epd->settings, spi);
	if (ret)
		return ret;
	ssd16xx_settings_defaults(&epd->settings, epd->config.inks != SSD16XX_INKS_MONO);
	ssd16xx_temperature_forget(epd);

	/*
	 * The order matters, since devres undoes these in reverse: hwmon is removed first,
	 * and then the worker shows its last frame while the bus still works.
	 */
	ret = ssd16xx_controller_init(&epd->controller, &epd->config, spi) ?:
	      ssd16xx_power_init(epd) ?:
	      ssd16xx_frames_init(epd) ?:
	      ssd16xx_refresh_init(epd) ?:
	      ssd16xx_hwmon_init(epd) ?:
	      ssd16xx_kms_init(epd) ?:
	      ssd16xx_fbdev_init(epd) ?:
	      drm_dev_register(&epd->drm, 0);
	if (ret)
		return ret;

	ret = ssd16xx_fbdev_register(epd);
	if (ret)
		ssd16xx_remove(spi);

	return ret;
}

static void ssd16xx_shutdown(struct spi_device *spi)
{
	struct ssd16xx *epd = spi_get_drvdata(spi);

	ssd16xx_fbdev_flush(epd);
	drm_atomic_helper_shutdown(&epd->drm);

	if (READ_ONCE(epd->settings.clear_on_shutdown))
		ssd16xx_frames_draw_white(epd);
	ssd16xx_refresh_stop(epd, SSD16XX_NEVER);

	mutex_lock(&epd->io_lock);
	ssd16xx_bus_power_off(&epd->controller.bus);
	mutex_unlock(&epd->io_lock);
}

static int ssd16xx_suspend(struct device *dev)
{
	s64 deadline = ssd16xx_now_ms() + SUSPEND_LIMIT_MS;
	struct ssd16xx *epd = dev_get_drvdata(dev);
	int ret;

	ssd16xx_fbdev_flush(epd);
	ret = drm_mode_config_helper_suspend(&epd->drm);
	if (ret)
		return ret;

	ssd16xx_refresh_stop(epd, deadline);

	return 0;
}

static int ssd16xx_resume(struct device *dev)
{
	struct ssd16xx *epd = dev_get_drvdata(dev);

	ssd16xx_refresh_start(epd);

	return drm_mode_config_helper_resume(&epd->drm);
}

/* The kernel that loaded the hibernation image may have drawn on the glass. */
static int ssd16xx_restore(struct device *dev)
{
	ssd16xx_frames_redraw(dev_get_drvdata(dev), SSD16XX_FULL);

	return ssd16xx_resume(dev);
}

static int ssd16xx_runtime_suspend(struct device *dev)
{
	ssd16xx_power_sleep(dev_get_drvdata(dev));

	return 0;
}

static const struct dev_pm_ops ssd16xx_pm_ops = {
	.suspend = pm_sleep_ptr(ssd16xx_suspend),
	.resume = pm_sleep_ptr(ssd16xx_resume),
	.freeze = pm_sleep_ptr(ssd16xx_suspend),
	.thaw = pm_sleep_ptr(ssd16xx_resume),
	.poweroff = pm_sleep_ptr(ssd16xx_suspend),
	.restore = pm_sleep_ptr(ssd16xx_restore),
	RUNTIME_PM_OPS(ssd16xx_runtime_suspend, NULL, NULL)
};

static struct spi_driver ssd16xx_spi_driver = {
	.driver = {
		.name = DRIVER_NAME,
		.of_match_table = ssd16xx_of_ids,
		.dev_groups = ssd16xx_groups,
		.pm = pm_ptr(&ssd16xx_pm_ops),
	},
	.id_table = ssd16xx_spi_ids,
	.probe = ssd16xx_probe,
	.remove = ssd16xx_remove,
	.shutdown = ssd16xx_shutdown,
};

static int __init ssd16xx_register(struct spi_driver *driver)
{
	ssd16xx_sysfs_init();

	return spi_register_driver(driver);
}
module_driver(ssd16xx_spi_driver, ssd16xx_register, spi_unregister_driver);

MODULE_DESCRIPTION("DRM driver for " DRIVER_DESC);
MODULE_VERSION(DRIVER_VERSION);
MODULE_LICENSE("GPL");
