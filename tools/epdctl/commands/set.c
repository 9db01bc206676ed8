// SPDX-License-Identifier: GPL-2.0-only
/* set and restore: the driver's settings, for now and across boots. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "device/console.h"
#include "device/hint.h"
#include "pictures/preview.h"
#include "settings/saved.h"
#include "settings/value.h"

static gboolean forget;

static const GOptionEntry options[] = {
	FLAG_OPTION("forget", 0, &forget, "Stop keeping each NAME across boots"),
	{}
};

struct change {
	const struct control *control;
	char *value;
	char *old_value;
};

/* In place, as conf.c does for the file */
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
	for (const struct control *control = controls; control->path; control++) {
		g_autofree char *value = device_try_read(device, control->path);

		if (control->accepts)
			printf("%-24s%-10s%s\n", control_name(control), value ?: "-",
			       control->accepts);
	}
}

static struct change parse_change(const char *argument)
{
	g_auto(GStrv) parts = g_strsplit(argument, "=", 2);
	struct change change = { find_or_die(parts[0] ? tidy_name(parts[0]) : "") };
	g_autofree char *doubt = NULL;

	if (!parts[1])
		die(EXIT_USAGE, "'%s' should be NAME=VALUE", argument);
	change.value = setting_value(change.control, parts[1]);
	if (!change.value)
		die(EXIT_USAGE, "%s", setting_explain_invalid(change.control, parts[1]));
	doubt = setting_doubt(change.control, parts[1]);
	if (doubt)
		note("%s", doubt);
	return change;
}

static int explain_refusal(const struct device *device, const struct control *control,
			   const char *value, int error)
{
	int code = device_explain_write(device, control->path, value, error);

	if (error == EOPNOTSUPP && g_str_equal(control->path, "quick_bw"))
		note("%s", device_reads(device, "colors", "bw") ?
		     "quick_bw is for colour screens; a black-and-white one does not need it" :
		     hint_mode_withheld(device, "partial") ?:
		     "its maker offers no black-and-white partial refresh");
	else if (code == EXIT_USAGE)
		note("%s takes: %s", control_name(control), control->accepts);
	return code;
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

		code = explain_refusal(device, changes[i].control, changes[i].value, error);
		while (i--)
			if (changes[i].old_value)
				device_try_write(device, changes[i].control->path,
						 changes[i].old_value);
		if (source && !device_reads(device, "temperature_source", source))
			device_try_write(device, "temperature_source", source);
		exit(code);
	}
}

static void change_settings(char **arguments)
{
	int count = g_strv_length(arguments);
	g_autofree struct change *changes = g_new(struct change, count);
	struct conf *saved = NULL;
	const struct device *device;
	const char *in_vain;

	for (int i = 0; i < count; i++)
		changes[i] = parse_change(arguments[i]);
	device = device_get();
	if (save_requested)
		saved = saved_load_for_update();
	apply_changes(device, changes, count);
	in_vain = hint_keeping_in_vain(device);
	if (in_vain)
		note("%s", in_vain);

	for (int i = 0; i < count; i++) {
		if (saved)
			saved_set(saved, device, control_name(changes[i].control),
				  changes[i].value);
		g_free(changes[i].value);
		g_free(changes[i].old_value);
	}
	if (saved) {
		saved_store(saved);
		conf_free(saved);
	}
}

static void forget_settings(const struct device *device, char **names)
{
	struct conf *saved = saved_load_for_update();

	for (; *names; names++)
		if (!saved_forget(saved, device, tidy_name(*names)))
			find_or_die(*names);
	saved_store(saved);
	conf_free(saved);
}

/* Settings have no effect on a preview, and must not reach a real screen. */
static void check_settings(char **arguments)
{
	for (; *arguments && !forget; arguments++)
		g_free(parse_change(*arguments).value);
}

static int set(char **arguments)
{
	if (forget && save_requested)
		die(EXIT_USAGE, "give --save or --forget, not both");
	if (!*arguments && (forget || save_requested))
		die(EXIT_USAGE, "name the settings to %s", forget ? "forget" : "save");

	if (*arguments && preview_file_of_run())
		check_settings(arguments);
	else if (!*arguments)
		list_settings(device_get());
	else if (forget)
		forget_settings(device_get(), arguments);
	else
		change_settings(arguments);
	return EXIT_SUCCESS;
}

/* A line that is refused leaves the setting to the one that it would have overridden. */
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
			saved_note_taken(device, line->name, value);
			break;
		}
		code = explain_refusal(device, control, value, error);
	}
	return code;
}

static int name_mistakes(const struct conf *saved, const struct device *device)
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

/* Nobody is watching at boot, so one bad line must not cost the others. */
static int restore_device(const struct conf *saved, const struct device *device)
{
	int code = name_mistakes(saved, device);

	for (const struct control *control = controls; control->path; control++)
		if (control->accepts)
			code = restore_setting(saved, device, control) ?: code;
	if (!g_strcmp0(saved_get(saved, device, "console"), "1"))
		code = console_move_to(device) ?: code;
	return code;
}

static int restore(G_GNUC_UNUSED char **arguments)
{
	struct conf *saved = saved_load();
	const GPtrArray *devices = device_list();
	int code = EXIT_SUCCESS;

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
