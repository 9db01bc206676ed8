// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the lines of epdctl.conf that are not applied. `epdctl restore` reports them too, but
 * nobody sees its messages at boot.
 */
#include <errno.h>

#include "doctor.h"
#include "settings/value.h"

static guint line_number(const struct conf *conf, struct conf_line *line)
{
	guint index = 0;

	g_ptr_array_find(conf->lines, line, &index);
	return index + 1;
}

static bool has_section_for(const struct conf *conf, const struct device *device)
{
	for (guint i = 0; i < conf->lines->len; i++) {
		const struct conf_line *line = conf->lines->pdata[i];

		if (saved_match(line->section, device) > SAVED_ALL)
			return true;
	}
	return false;
}

/* A section for an absent panel is a mistake only if an attached panel has no section. */
static void check_section(const struct conf *conf, guint index)
{
	const struct conf_line *line = conf->lines->pdata[index];
	const GPtrArray *devices = device_list();
	const struct device *without = NULL;

	if (!devices->len || saved_count_panels(line->section))
		return;
	for (guint i = 0; i < devices->len; i++)
		if (!has_section_for(conf, devices->pdata[i]))
			without = devices->pdata[i];
	(without ? doctor_problem : doctor_note)(SAVED_PATH
		":%u: [%s] is not attached, so its lines are skipped", index + 1, line->section);
	if (without)
		doctor_cure("Change it to [%s], or delete the section.", without->name);
}

static void check_lines(const struct conf *conf)
{
	for (guint i = 0; i < conf->lines->len; i++) {
		g_autofree char *mistake = saved_mistake(conf->lines->pdata[i]);
		const struct conf_line *line = conf->lines->pdata[i];

		if (!mistake && line->kind == CONF_SETTING)
			mistake = setting_warning(setting_find(line->name), line->value);
		if (mistake) {
			doctor_problem(SAVED_PATH ":%u: %s", i + 1, mistake);
			doctor_cure("Correct or delete the line, then run 'sudo epdctl restore'.");
		} else if (line->kind == CONF_SECTION) {
			check_section(conf, i);
		}
	}
}

/* Returns whether the driver accepted @value. If so, this line overrides those of lower priority. */
static bool check_value(const struct device *device, const struct control *control, guint number,
			const char *value)
{
	g_autofree char *actual = device_try_read(device, control->path);
	const char *name = control_name(control);

	if (!g_strcmp0(actual, value)) {
		doctor_ok(SAVED_PATH ":%u: %s has %s=%s", number, device->name, name, value);
	} else if (saved_was_accepted(device, name, value)) {
		doctor_note(SAVED_PATH ":%u: %s=%s was applied, but %s has been changed since",
			    number, name, value, device->name);
	} else {
		doctor_problem(SAVED_PATH ":%u: %s=%s is not applied; %s has %s", number, name,
			       value, device->name, actual ?: "no value for it");
		doctor_cure("Run 'sudo epdctl restore', which applies the line or says why it cannot.");
		return false;
	}
	return true;
}

static void check_setting(const struct conf *conf, const struct device *device,
			  const struct control *control)
{
	g_autoptr(GPtrArray) lines = saved_lines(conf, device, control_name(control));
	guint winner = 0;

	for (guint i = 0; i < lines->len; i++) {
		struct conf_line *line = lines->pdata[i];
		g_autofree char *value = setting_value(control, line->value);
		guint number = line_number(conf, line);

		if (value && winner)
			doctor_note(SAVED_PATH ":%u: line %u overrides this %s on %s", number,
				    winner, line->name, device->name);
		else if (value && check_value(device, control, number, value))
			winner = number;
	}
}

void diagnose_settings(const struct conf *conf)
{
	const GPtrArray *devices = device_list();

	doctor_topic("settings", NULL);
	check_lines(conf);
	for (guint i = 0; i < devices->len; i++) {
		const struct device *device = devices->pdata[i];

		doctor_topic("settings", device->name);
		for_each_setting(control)
			check_setting(conf, device, control);
	}
}

struct conf *diagnose_settings_file(void)
{
	struct conf *conf = saved_try_load();
	const char *reason = g_strerror(errno);

	if (conf)
		return conf;
	doctor_topic("settings", NULL);
	doctor_problem(SAVED_PATH ": %s", reason);
	doctor_cure("Make it a text file that everybody may read, or delete it.");
	return conf_parse("", 0);
}
