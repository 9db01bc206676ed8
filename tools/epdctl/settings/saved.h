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

/* As saved_load(), but dies now, before anything is changed, if it could not be stored. */
struct conf *saved_load_for_update(void);

/* On failure it changes nothing, says why and returns the exit code. */
int saved_store(const struct conf *conf);

/* How a section names a panel. The later overrides the earlier. */
enum saved_match { SAVED_OTHER, SAVED_ALL, SAVED_MODEL, SAVED_DEVICE };

enum saved_match saved_match(const char *section, const struct device *device);

/* How many attached panels @section is for, whatever --device says. */
int saved_count_panels(const char *section);

/* The lines that set @name on @device, the one that counts first. */
GPtrArray *saved_lines(const struct conf *conf, const struct device *device, const char *name);

/* Why no panel could take @line, or NULL. */
char *saved_mistake(const struct conf_line *line);

/* As the driver spells it, or NULL. It lasts until the program ends. */
const char *saved_get(const struct conf *conf, const struct device *device, const char *name);

/* Changes the text in memory, for a @value that the panel is being given. */
void saved_set(struct conf *conf, const struct device *device, const char *name, const char *value);

/* Returns whether there was such a line. */
bool saved_forget(struct conf *conf, const struct device *device, const char *name);

/*
 * The saved values that the driver has taken since the boot. They tell a line that it refuses
 * from one that `epdctl set` has overridden, without trying it on the panel.
 */
void saved_note_taken(const struct device *device, const char *name, const char *value);
bool saved_was_taken(const struct device *device, const char *name, const char *value);

#endif
