/* SPDX-License-Identifier: GPL-2.0-only */
/* Panels that the driver has bound, and their sysfs controls. */
#ifndef EPDCTL_DEVICE_H
#define EPDCTL_DEVICE_H

#include <glib.h>
#include <stdbool.h>

#define DRIVER_NAME "ssd16xx-epd"
#define MODULE_NAME "ssd16xx_epd"

#define JOIN_VIDEO_GROUP \
	"use sudo, or join group video (sudo usermod -aG video $USER) and log in again"

struct device {
	char *name;		/* spi0.0 */
	char *controls;		/* its epaper directory in sysfs */
	char *card;		/* /dev/dri/cardN */
	char *node;		/* the file to open: @card, or its name in this container */
	char *framebuffer;	/* /dev/fbN, or NULL */
};

extern const GOptionEntry device_options[];

/* The value of --device, or NULL. */
const char *device_wanted(void);

/*
 * Every panel, or those that --device names, without waiting for any that is still starting. The
 * list is valid until device_get() is called.
 */
const GPtrArray *device_list(void);

/* The panel to work on; dies unless there is exactly one. Waits for one that is being set up. */
const struct device *device_get(void);

/* Like device_get() but does not wait, for the commands that are part of a panel's start-up. */
const struct device *device_get_at_once(void);

/* NULL if the panel lacks the control or has no value for it. */
char *device_try_read(const struct device *device, const char *control);
char *device_read(const struct device *device, const char *control);
long device_read_number(const struct device *device, const char *control);
bool device_reads(const struct device *device, const char *control, const char *value);

/* The DRM mode, as "250x122", or NULL. */
char *device_read_mode(const struct device *device);

/* Returns 0 or an errno value. */
int device_try_write(const struct device *device, const char *control, const char *value);
void device_write(const struct device *device, const char *control, const char *value);

/* Prints why device_try_write() failed with @error, and returns the exit code for that. */
int device_explain_write(const struct device *device, const char *control, const char *value,
			 int error);

#endif
