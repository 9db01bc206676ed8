/* SPDX-License-Identifier: GPL-2.0-only */
/* One panel. docs/architecture.md shows how its parts fit together. */
#ifndef SSD16XX_DEVICE_H
#define SSD16XX_DEVICE_H

#include <linux/mutex.h>

#include <drm/drm_device.h>

#include "controller/controller.h"
#include "controller/readback.h"
#include "kms/kms.h"
#include "refresh/keep.h"
#include "refresh/refresh.h"

struct ssd16xx_fbdev;

/**
 * struct ssd16xx - one panel
 * @drm: its DRM device
 * @kms: the KMS objects
 * @fbdev: /dev/fbN and the text console; private to fbdev/
 * @config: the panel's fixed description
 * @lock: protects the members from here to @refresh. It is never held
 *	while waiting for the panel.
 * @settings: the settings that the user can change in sysfs
 * @findings: results of read-back checks
 * @temperature: the latest reading of the controller's sensor
 * @temperature_at: when @temperature was read, in jiffies
 * @state_file: the sysfs file "state", for waking pollers; NULL until it is read
 * @shown_frame_file: the same for "shown_frame"
 * @keep: a picture saved before a power-off, which user space is loading back
 * @refresh: the frames and the worker that shows them
 * @io_lock: protects @controller and @warned_of_temperature, and is held for a
 *	whole refresh. It is taken after a runtime PM reference and before @lock.
 * @controller: the SSD16xx chip and its bus
 * @warned_of_temperature: a temperature out of range has been logged
 * @warned_of_zone: an unreadable thermal zone has been logged; set atomically
 */
struct ssd16xx {
	struct drm_device drm;
	struct ssd16xx_kms kms;
	struct ssd16xx_fbdev *fbdev;
	struct ssd16xx_config config;

	struct mutex lock; /* see above */
	struct ssd16xx_settings settings;
	struct ssd16xx_findings findings;
	int temperature;
	unsigned long temperature_at;
	struct kernfs_node *state_file;
	struct kernfs_node *shown_frame_file;
	struct ssd16xx_keep keep;
	struct ssd16xx_refresh refresh;

	struct mutex io_lock; /* see above */
	struct ssd16xx_controller controller;
	bool warned_of_temperature;
	int warned_of_zone;
};

static inline struct ssd16xx *to_ssd16xx(struct drm_device *drm)
{
	return container_of(drm, struct ssd16xx, drm);
}

#endif
