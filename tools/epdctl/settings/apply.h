/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading and changing several settings of a panel at once. */
#ifndef EPDCTL_APPLY_H
#define EPDCTL_APPLY_H

#include "device/controls.h"
#include "device/device.h"

/* A table from struct control to a value in the driver's spelling. It frees the values. */
GHashTable *settings_new(void);
void settings_put(GHashTable *values, const struct control *control, char *value);

/* Read the panel's current settings, and write them back later. */
GHashTable *settings_read(const struct device *device);
void settings_return_to(const struct device *device, GHashTable *values);

/*
 * Makes all @changes, and with @save stores them in epdctl.conf. If one step fails, nothing is
 * changed and the screen is not refreshed. Returns an exit code, having explained any failure.
 */
int settings_change(const struct device *device, GHashTable *changes, bool save);

/* The steps of settings_change() that can fail. The caller then writes the settings itself. */
int settings_prepare(const struct device *device, GHashTable *changes, bool save);

/* Says why writing a setting failed with @error, and returns the exit code for that. */
int setting_explain_refusal(const struct device *device, const struct control *control,
			    const char *value, int error);

#endif
