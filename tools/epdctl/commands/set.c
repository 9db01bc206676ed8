// SPDX-License-Identifier: GPL-2.0-only
/* set and restore: the driver's settings, for now and across boots. */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/console.h"
#include "device/hint.h"
#include "device/loan.h"
#include "files.h"
#include "screen/open.h"
#include "settings/apply.h"
#include "settings/saved.h"
#include "settings/value.h"

static gboolean forget;

static const GOptionEntry options[] = {
	FLAG_OPTION("forget", 0, &forget, "Stop keeping each NAME across boots"),
	{}
};

/* Turns "Clean-After" into "clean_after", in place. */
static char *tidy_name(char *name)
{
	for (char *letter = name; *letter; letter++)
		*letter = *letter == '-' ? '_' : g_ascii_tolower(*letter);
	return name;
}

static const struct control *find_or_die(const char *name)
{
	const struct control *control = setting_find(name);

	if (!control)
		die(EXIT_USAGE, "%s", setting_explain_unknown(name));
	return control;
}

static void list_settings(const struct device *device)
{
	for_each_setting(control) {
		g_autofree char *value = device_try_read(device, control->path);
		g_autofree char *values = setting_describe_values(control);

		if (file_exists(device->controls, control->path))
			printf("%-24s%-10s%s: %s\n", control_name(control), value ?: "-",
			       control->meaning, values);
	}
}

static void parse_change(GHashTable *changes, const char *argument)
{
	g_auto(GStrv) parts = g_strsplit(argument, "=", 2);
	const struct control *control = find_or_die(parts[0] ? tidy_name(parts[0]) : "");
	g_autofree char *warning = NULL;
	char *value;

	if (!parts[1])
		die(EXIT_USAGE, "'%s' should be NAME=VALUE", argument);
	value = setting_value(control, parts[1]);
	if (!value)
		die(EXIT_USAGE, "%s", setting_explain_invalid(control, parts[1]));
	warning = setting_warning(control, parts[1]);
	if (warning)
		note("%s", warning);
	settings_put(changes, control, value);
}

static int change_settings(char **arguments)
{
	g_autoptr(GHashTable) changes = settings_new();
	const struct device *device;
	const char *in_vain;
	int code;

	for (; *arguments; arguments++)
		parse_change(changes, *arguments);
	/* Settings have no effect on a preview, and must not reach a real screen. */
	device = screen_open(NULL, NULL)->device;
	if (!device)
		return EXIT_SUCCESS;

	code = settings_change(device, changes, save_requested);
	in_vain = hint_keeping_in_vain(device);
	if (!code && in_vain)
		note("%s", in_vain);
	return code;
}

static int forget_settings(const struct device *device, char **names)
{
	struct conf *saved;
	int code;

	if (!device)
		return EXIT_SUCCESS;
	saved = saved_load_for_update();
	for (; *names; names++)
		if (!saved_forget(saved, device, tidy_name(*names)))
			find_or_die(*names);
	code = saved_store(saved);
	conf_free(saved);
	return code;
}

static int set(char **arguments)
{
	if (forget && save_requested)
		die(EXIT_USAGE, "give --save or --forget, not both");
	if (!*arguments && (forget || save_requested))
		die(EXIT_USAGE, "name the settings to %s", forget ? "forget" : "save");

	if (forget)
		return forget_settings(screen_open(NULL, NULL)->device, arguments);
	if (*arguments)
		return change_settings(arguments);
	list_settings(screen_open(NULL, NULL)->device ?: device_get());
	return EXIT_SUCCESS;
}

/* If the driver refuses the most specific line for a setting, try the next one. */
static int restore_setting(const struct conf *saved, const struct device *device,
			   const struct control *control)
{
	g_autoptr(GPtrArray) lines = saved_lines(saved, device, control_name(control));
	int code = EXIT_SUCCESS;

	for (guint i = 0; i < lines->len; i++) {
		const struct conf_line *line = lines->pdata[i];
		g_autofree char *value = setting_value(control, line->value);
		int error;

		if (!value)
			continue;
		error = device_try_write(device, control->path, value);
		if (!error) {
			saved_note_accepted(device, line->name, value);
			break;
		}
		code = setting_explain_refusal(device, control, value, error);
	}
	return code;
}

static int report_mistakes(const struct conf *saved, const struct device *device)
{
	int code = EXIT_SUCCESS;

	for (guint i = 0; i < saved->lines->len; i++) {
		const struct conf_line *line = saved->lines->pdata[i];
		g_autofree char *mistake = saved_mistake(line);

		if (mistake && (line->kind == CONF_SECTION || saved_match(line->section, device))) {
			note(SAVED_PATH ":%u: %s", i + 1, mistake);
			code = setting_find(line->name ?: "") ? EXIT_USAGE : EXIT_FAILURE;
		}
	}
	return code;
}

/* This runs unattended at boot, so one bad line must not keep the others from being applied. */
static int restore_device(const struct conf *saved, const struct device *device)
{
	int code = report_mistakes(saved, device);

	for_each_setting(control)
		code = restore_setting(saved, device, control) ?: code;
	if (!g_strcmp0(saved_get(saved, device, "console"), "1"))
		code = console_move_to(device) ?: code;
	return code;
}

static int restore(G_GNUC_UNUSED char **arguments)
{
	const GPtrArray *devices;
	int code = EXIT_SUCCESS;
	struct conf *saved;

	/*
	 * udev runs `restore` when a lent panel is bound again. Do nothing then, because `lend`
	 * restores the settings from before the loan.
	 */
	if (device_wanted() && loan_exists(device_wanted())) {
		note("%s is lent, and comes back with the settings that it had", device_wanted());
		return EXIT_SUCCESS;
	}
	saved = saved_load();
	devices = device_list();
	for (guint i = 0; i < devices->len; i++)
		code = restore_device(saved, devices->pdata[i]) ?: code;
	conf_free(saved);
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
