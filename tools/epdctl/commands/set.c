// SPDX-License-Identifier: GPL-2.0-only
/* set and restore: the driver's settings, for now and across boots. */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/console.h"
#include "device/controls.h"
#include "device/saved.h"

static gboolean forget;

static const GOptionEntry options[] = {
	FLAG_OPTION("forget", 0, &forget, "Stop keeping each NAME across boots"),
	{}
};

struct change {
	const struct control *control;
	const char *value;
	char *old_value;
};

static const struct control *find_or_die(const char *name)
{
	const struct control *control = setting_find(name);

	if (!control)
		die(EXIT_USAGE, "'%s' is not a setting; 'epdctl set' lists them", name);
	return control;
}

static void list_settings(const struct device *device)
{
	for (const struct control *control = controls; control->path; control++) {
		g_autofree char *value = device_try_read(device, control->path);

		if (control->accepts)
			printf("%-24s%-10s%s\n", control_name(control), value ?: "-",
			       control->accepts);
	}
}

static struct change parse_change(char *argument)
{
	char *equals = strchr(argument, '=');

	if (!equals)
		die(EXIT_USAGE, "'%s' should be NAME=VALUE", argument);
	*equals = '\0';
	return (struct change){ find_or_die(argument), equals + 1 };
}

/* All or nothing: a refused value takes back those before it. */
static void apply_changes(const struct device *device, struct change *changes, int count)
{
	g_autofree char *source = device_try_read(device, "temperature_source");

	for (int i = 0; i < count; i++) {
		const char *path = changes[i].control->path;
		int error, code;

		changes[i].old_value = device_try_read(device, path);
		error = device_try_write(device, path, changes[i].value);
		if (!error)
			continue;

		code = device_explain_write(device, path, changes[i].value, error);
		if (code == EXIT_USAGE)
			note("%s takes: %s", basename(path), changes[i].control->accepts);
		while (i--)
			if (changes[i].old_value)
				device_try_write(device, changes[i].control->path,
						 changes[i].old_value);
		if (source && !device_reads(device, "temperature_source", source))
			device_try_write(device, "temperature_source", source);
		exit(code);
	}
}

static void change_settings(const struct device *device, char **arguments)
{
	g_autoptr(GKeyFile) saved = save_requested ? saved_load_for_update() : NULL;
	int count = g_strv_length(arguments);
	struct change *changes = g_new(struct change, count);

	for (int i = 0; i < count; i++)
		changes[i] = parse_change(arguments[i]);
	apply_changes(device, changes, count);

	for (int i = 0; i < count; i++) {
		/* As the driver spells it: `off` is saved as 0. */
		g_autofree char *value = device_try_read(device, changes[i].control->path);

		if (saved)
			g_key_file_set_value(saved, device->name, control_name(changes[i].control),
					     value ?: changes[i].value);
		g_free(changes[i].old_value);
	}
	if (saved)
		saved_store(saved);
	g_free(changes);
}

static void forget_settings(const struct device *device, char **names)
{
	g_autoptr(GKeyFile) saved = saved_load_for_update();

	for (; *names; names++)
		if (!g_key_file_remove_key(saved, device->name, *names, NULL))
			find_or_die(*names);
	saved_store(saved);
}

static int set(char **arguments)
{
	const struct device *device = device_get();

	if (forget && save_requested)
		die(EXIT_USAGE, "give --save or --forget, not both");
	if (!*arguments && (forget || save_requested))
		die(EXIT_USAGE, "name the settings to %s", forget ? "forget" : "save");

	if (!*arguments)
		list_settings(device);
	else if (forget)
		forget_settings(device, arguments);
	else
		change_settings(device, arguments);
	return EXIT_SUCCESS;
}

/* Nobody is watching at boot, so one bad line must not cost the others. */
static int restore_device(GKeyFile *saved, const struct device *device)
{
	g_auto(GStrv) names = g_key_file_get_keys(saved, device->name, NULL, NULL);
	int code = EXIT_SUCCESS;

	for (char **name = names; name && *name; name++) {
		if (!setting_find(*name)) {
			note(SAVED_PATH ": '%s' is not a setting", *name);
			code = EXIT_FAILURE;
		}
	}
	for (const struct control *control = controls; control->path; control++) {
		g_autofree char *value = NULL;
		int error;

		value = g_key_file_get_value(saved, device->name, control_name(control), NULL);
		if (!value || !control->accepts)
			continue;
		error = device_try_write(device, control->path, g_strstrip(value));
		if (error)
			code = device_explain_write(device, control->path, value, error);
	}
	if (g_key_file_get_boolean(saved, device->name, "console", NULL))
		code = console_move_to(device) ?: code;
	return code;
}

static int restore(G_GNUC_UNUSED char **arguments)
{
	g_autoptr(GKeyFile) saved = saved_load();
	const GPtrArray *devices = device_list();
	int code = EXIT_SUCCESS;

	for (guint i = 0; i < devices->len; i++)
		code = restore_device(saved, devices->pdata[i]) ?: code;
	return code;
}

const struct command set_command = {
	.name = "set",
	.arguments = "[NAME=VALUE]...",
	.summary = "Change the driver's settings, or list them",
	.max_arguments = ANY_NUMBER,
	.options = { save_options, options, device_options },
	.run = set,
};

const struct command restore_command = {
	.name = "restore",
	.summary = "Apply the saved settings, as udev does at boot",
	.options = { device_options },
	.run = restore,
};
