/* SPDX-License-Identifier: GPL-2.0-only */
/* Settings kept across boots: which lines of /etc/epdctl.conf are for which panel. */
#ifndef EPDCTL_SAVED_H
#define EPDCTL_SAVED_H

#include "conf.h"
#include "device/device.h"

#define SAVED_PATH "/etc/epdctl.conf"

extern const GOptionEntry save_options[];
extern gboolean save_requested;

/* Empty if there is no file; NULL, with errno set, if it cannot be read. */
struct conf *saved_try_load(void);
struct conf *saved_load(void);

/* Like saved_load(), but takes a lock, and dies at once if the file could not be written later. */
struct conf *saved_load_for_update(void);

/* On failure it changes nothing, says why and returns the exit code. */
int saved_store(const struct conf *conf);

/* How closely a [section] names a panel. A closer match overrides a looser one. */
enum saved_match { SAVED_OTHER, SAVED_ALL, SAVED_MODEL, SAVED_DEVICE };

enum saved_match saved_match(const char *section, const struct device *device);

/* How many attached panels @section is for, whatever --device says. */
int saved_count_panels(const char *section);

/* The lines that set @name on @device, from the highest priority to the lowest. */
GPtrArray *saved_lines(const struct conf *conf, const struct device *device, const char *name);

/* Why @line would be invalid for any panel, or NULL. */
char *saved_mistake(const struct conf_line *line);

/* The saved value in the driver's spelling, or NULL. It lasts until the program ends. */
const char *saved_get(const struct conf *conf, const struct device *device, const char *name);

/* Sets @name for @device in @conf, in memory only, and records @value as accepted by the driver. */
void saved_set(struct conf *conf, const struct device *device, const char *name, const char *value);

/*
 * Removes the lines that set @name on @device, except those that apply to another attached panel
 * too. Returns whether any line set it.
 */
bool saved_forget(struct conf *conf, const struct device *device, const char *name);

/*
 * A list in /run of the saved values that the driver has accepted since boot. When a setting
 * differs from its saved value, this tells doctor whether it was refused or changed later.
 */
void saved_note_accepted(const struct device *device, const char *name, const char *value);
bool saved_was_accepted(const struct device *device, const char *name, const char *value);

#endif
