// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most settings can start a refresh, which writing the old value back would not undo. So their
 * values are checked here, and written only when nothing else can fail any more.
 */
#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "apply.h"
#include "cli.h"
#include "device/hint.h"
#include "files.h"
#include "saved.h"
#include "value.h"

GHashTable *settings_new(void)
{
	return g_hash_table_new_full(NULL, NULL, NULL, g_free);
}

void settings_put(GHashTable *values, const struct control *control, char *value)
{
	g_hash_table_insert(values, (void *)control, value);
}

GHashTable *settings_read(const struct device *device)
{
	GHashTable *values = settings_new();

	for_each_setting(control) {
		/* With any other source, the file holds a measurement and not a setting. */
		if (control->type != CONTROL_TEMPERATURE ||
		    device_reads(device, "temperature_source", "user"))
			settings_put(values, control, device_try_read(device, control->path));
	}
	return values;
}

void settings_return_to(const struct device *device, GHashTable *values)
{
	for_each_setting(control) {
		const char *value = g_hash_table_lookup(values, control);
		int error = 0;

		if (value && !device_reads(device, control->path, value))
			error = device_try_write(device, control->path, value);
		if (error)
			device_explain_write(device, control->path, value, error);
	}
}

int setting_explain_refusal(const struct device *device, const struct control *control,
			    const char *value, int error)
{
	g_autofree char *values = setting_describe_values(control);
	int code = device_explain_write(device, control->path, value, error);

	if (error == EOPNOTSUPP && g_str_equal(control->path, "quick_bw"))
		note("%s", device_reads(device, "colors", "bw") ?
		     "quick_bw is for colour screens; a black-and-white one does not need it" :
		     hint_mode_withheld(device, "partial") ?:
		     "its maker offers no black-and-white partial refresh");
	else if (error == ENOENT && file_exists(device->controls, "state"))
		note("the running driver is older than epdctl; reboot");
	else if (code == EXIT_USAGE)
		note("%s: %s: %s", control_name(control), control->meaning, values);
	return code;
}

static bool panel_supports(const struct device *device, const char *name, const char *value)
{
	g_autofree char *modes = device_try_read(device, "refresh_modes");
	g_autofree char *colors = device_try_read(device, "colors");

	if (!modes || !colors)
		return true;
	if (g_str_equal(name, "refresh_mode"))
		return has_word(modes, value);
	if (g_str_equal(name, "quick_bw") && g_str_equal(value, "1"))
		return !g_str_equal(colors, "bw") && has_word(modes, "partial");
	if (g_str_equal(name, "border") && has_word("red yellow", value))
		return g_str_equal(colors, g_str_equal(value, "red") ? "bwr" : "bwy");
	return true;
}

/* The error that the driver would give for writing @value, or 0 */
static int predict_error(const struct device *device, const struct control *control,
			 const char *value)
{
	g_autofree char *path = g_build_filename(device->controls, control->path, NULL);
	int max = control->type == CONTROL_SWITCH ? 1 : control->max;
	int error = 0;

	if (access(path, W_OK))
		error = errno;
	else if (control->words && !has_word(control->words, value))
		error = EINVAL;
	else if (max && (atoi(value) < control->min || atoi(value) > max))
		error = ERANGE;
	else if (!panel_supports(device, control->path, value))
		error = EOPNOTSUPP;
	return error;
}

static int check_changes(const struct device *device, GHashTable *changes)
{
	for_each_setting(control) {
		const char *value = g_hash_table_lookup(changes, control);
		int error = value ? predict_error(device, control, value) : 0;

		if (error)
			return setting_explain_refusal(device, control, value, error);
	}
	return EXIT_SUCCESS;
}

/*
 * Writes a value even if the setting has it already, since the write may also change another
 * setting (see &control.implies).
 */
static int write_changes(const struct device *device, GHashTable *changes, bool driver_decides)
{
	for_each_setting(control) {
		const char *value = g_hash_table_lookup(changes, control);
		int error;

		if (!value || control->driver_decides != driver_decides)
			continue;
		error = device_try_write(device, control->path, value);
		if (error)
			return setting_explain_refusal(device, control, value, error);
	}
	return EXIT_SUCCESS;
}

static int save_changes(const struct device *device, GHashTable *changes, struct conf *saved)
{
	for_each_setting(control) {
		const struct implied_setting *implied = &control->implies;
		const char *value = g_hash_table_lookup(changes, control);

		if (!value)
			continue;
		saved_set(saved, device, control_name(control), value);
		/* A saved line for the implied setting would undo this change at the next boot. */
		if (implied->name && saved_get(saved, device, implied->name))
			saved_set(saved, device, implied->name, implied->value);
	}
	return saved_store(saved);
}

int settings_prepare(const struct device *device, GHashTable *changes, bool save)
{
	struct conf *saved = save ? saved_load_for_update() : NULL;

	g_autoptr(GHashTable) before = settings_read(device);
	int code = check_changes(device, changes) ?: write_changes(device, changes, true);

	if (saved) {
		code = code ?: save_changes(device, changes, saved);
		conf_free(saved);
	}
	if (code)
		settings_return_to(device, before);
	return code;
}

int settings_change(const struct device *device, GHashTable *changes, bool save)
{
	return settings_prepare(device, changes, save) ?: write_changes(device, changes, false);
}
