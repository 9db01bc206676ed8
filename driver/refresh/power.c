// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runtime PM only decides when the controller goes to sleep. It is woken by
 * whoever next needs it, because the PM core never retries a failed runtime
 * resume, whereas a loose cable may be pushed back in.
 */

#include <linux/pm_runtime.h>

#include "device.h"
#include "power.h"

#define AUTOSUSPEND_MS		20000
/*
 * While awake, the controller draws about 30 uA and keeps the old picture that a partial
 * refresh needs. This delay keeps it awake between runs of a job that draws every five
 * minutes.
 */
#define AUTOSUSPEND_PARTIAL_MS	360000

int ssd16xx_power_init(struct ssd16xx *epd)
{
	bool partial = ssd16xx_has_mode(&epd->config, SSD16XX_PARTIAL);
	struct device *dev = epd->drm.dev;

	pm_runtime_set_autosuspend_delay(dev, partial ? AUTOSUSPEND_PARTIAL_MS : AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(dev);

	return devm_pm_runtime_enable(dev);
}

static void put_device_power(struct ssd16xx *epd)
{
	pm_runtime_mark_last_busy(epd->drm.dev);
	pm_runtime_put_autosuspend(epd->drm.dev);
}

static void begin_locked(struct ssd16xx *epd)
{
	mutex_lock(&epd->lock);
	ssd16xx_controller_tune(&epd->controller, &epd->settings);
	mutex_unlock(&epd->lock);
	ssd16xx_busy_listen(&epd->controller.bus.busy, true);
}

/* Get the controller for a sequence of commands, which ssd16xx_io_end() ends. */
void ssd16xx_io_begin(struct ssd16xx *epd)
{
	pm_runtime_get_sync(epd->drm.dev);
	mutex_lock(&epd->io_lock);
	begin_locked(epd);
}

int ssd16xx_io_begin_interruptible(struct ssd16xx *epd)
{
	pm_runtime_get_sync(epd->drm.dev);
	if (mutex_lock_interruptible(&epd->io_lock)) {
		put_device_power(epd);
		return -ERESTARTSYS;
	}
	begin_locked(epd);

	return 0;
}

/*
 * Get the controller if it is free, with no runtime PM reference, so that autosuspend is
 * not delayed. A caller that wakes the controller must put it back to sleep before
 * ssd16xx_io_end_no_pm().
 */
bool ssd16xx_io_begin_no_pm(struct ssd16xx *epd)
{
	if (!mutex_trylock(&epd->io_lock))
		return false;
	begin_locked(epd);

	return true;
}

enum ssd16xx_fault ssd16xx_io_end_no_pm(struct ssd16xx *epd)
{
	enum ssd16xx_fault fault = ssd16xx_controller_finish(&epd->controller);

	ssd16xx_busy_listen(&epd->controller.bus.busy, false);
	mutex_unlock(&epd->io_lock);

	return fault;
}

enum ssd16xx_fault ssd16xx_io_end(struct ssd16xx *epd)
{
	enum ssd16xx_fault fault = ssd16xx_io_end_no_pm(epd);

	put_device_power(epd);

	return fault;
}

/* Drive voltage off, then deep sleep. */
void ssd16xx_power_sleep(struct ssd16xx *epd)
{
	struct ssd16xx_controller *ctl = &epd->controller;
	int attempts = 2;

	mutex_lock(&epd->io_lock);
	ssd16xx_busy_listen(&ctl->bus.busy, true);
	/*
	 * Retry once: a failure ends in a reset, which is safe but draws more current than
	 * deep sleep.
	 */
	do
		ssd16xx_controller_sleep(ctl);
	while (ssd16xx_controller_finish(ctl) && --attempts);
	ssd16xx_busy_listen(&ctl->bus.busy, false);
	mutex_unlock(&epd->io_lock);
}
