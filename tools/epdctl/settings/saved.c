// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"
#include "panel-name.h"
#include "saved.h"
#include "value.h"

#define MODPROBE_PATH "/etc/modprobe.d/ssd16xx-epd-console.conf"
#define ACCEPTED_PATH "/run/epdctl-%s.taken"
#define SIZE_LIMIT (1 << 20)

gboolean save_requested;

const GOptionEntry save_options[] = {
	FLAG_OPTION("save", 0, &save_requested, "Keep it across boots (needs root)"),
	{}
};

struct conf *saved_try_load(void)
{
	g_autofree char *path = system_path(SAVED_PATH);

	g_autoptr(GString) text = read_file(path, SIZE_LIMIT);

	if (text)
		return conf_parse(text->str, text->len);
	return errno == ENOENT ? conf_parse("", 0) : NULL;
}

struct conf *saved_load(void)
{
	struct conf *conf = saved_try_load();

	if (!conf)
		die(exit_code_for(errno), SAVED_PATH ": %s", g_strerror(errno));
	return conf;
}

struct conf *saved_load_for_update(void)
{
	g_autofree char *directory = system_path("/etc");

	if (access(directory, W_OK))
		die(exit_code_for(errno), "cannot write %s: %s%s", SAVED_PATH, g_strerror(errno),
		    errno == EACCES ? "; run this with sudo" : "");
	/* The lock is held until exit, so that two updates cannot overwrite each other. */
	flock(open(directory, O_RDONLY | O_CLOEXEC), LOCK_EX);
	return saved_load();
}

static bool turns_console_off(const struct conf *conf)
{
	for (guint i = 0; i < conf->lines->len; i++) {
		const struct conf_line *line = conf->lines->pdata[i];
		g_autofree char *value = NULL;

		if (!g_strcmp0(line->name, "console"))
			value = setting_value(setting_find("console"), line->value);
		if (!g_strcmp0(value, "0"))
			return true;
	}
	return false;
}

/*
 * udev restores the settings only after the console has had the chance to draw over the
 * picture, so console=0 is also stored as an option of the module.
 */
int saved_store(const struct conf *conf)
{
	static const char option[] =
		"# Written by epdctl, which removes it when no panel has console=0 saved.\n"
		"options " MODULE_NAME " console=0\n";
	g_autofree char *option_path = system_path(MODPROBE_PATH);
	g_autofree char *path = system_path(SAVED_PATH);

	g_autoptr(GString) data = conf_to_data(conf);
	bool had_option = file_exists(option_path, NULL), needs_option = turns_console_off(conf);
	int code = needs_option ? try_replace_file(option_path, option, strlen(option)) : 0;

	code = code ?: try_replace_file(path, data->str, data->len);
	if (code)
		needs_option = had_option;
	if (!needs_option && unlink(option_path) && errno != ENOENT)
		note("cannot remove %s: %s", option_path, g_strerror(errno));
	return code;
}

static bool is_for_all(const char *section)
{
	return !*section || has_word("all default general global settings epdctl *", section);
}

enum saved_match saved_match(const char *section, const struct device *device)
{
	const struct panel *panel;

	if (is_for_all(section))
		return SAVED_ALL;
	if (conf_same_section(section, device->name))
		return SAVED_DEVICE;
	panel = panel_lookup(section);
	return device_reads(device, "panel", panel ? panel->name : section) ? SAVED_MODEL :
									      SAVED_OTHER;
}

int saved_count_panels(const char *section)
{
	g_autofree char *driver = system_path("/sys/bus/spi/drivers/" DRIVER_NAME);

	g_auto(GStrv) paths = list_files(driver, "spi*");
	int count = 0;

	for (char **path = paths; *path; path++) {
		g_autofree char *epaper = g_build_filename(*path, "epaper", NULL);
		struct device device = { .name = basename(*path), .controls = epaper };

		count += saved_match(section, &device) != SAVED_OTHER;
	}
	return count;
}

static bool could_name_a_panel(const char *section)
{
	return is_for_all(section) || panel_lookup(section) || g_str_equal(section, "custom") ||
	       g_regex_match_simple("^spi ?\\d+[-._ ]?\\d+$", section, 0, 0);
}

GPtrArray *saved_lines(const struct conf *conf, const struct device *device, const char *name)
{
	GPtrArray *lines = g_ptr_array_new();

	for (enum saved_match match = SAVED_DEVICE; match > SAVED_OTHER; match--) {
		for (guint i = conf->lines->len; i--;) {
			struct conf_line *line = conf->lines->pdata[i];

			if (!g_strcmp0(line->name, name) &&
			    saved_match(line->section, device) == match)
				g_ptr_array_add(lines, line);
		}
	}
	return lines;
}

char *saved_mistake(const struct conf_line *line)
{
	const struct control *control;
	g_autofree char *value = NULL;

	if (line->kind == CONF_GARBLED)
		return g_strdup("this is not NAME=VALUE, a [section] or a # comment");
	if (line->kind == CONF_SECTION && !could_name_a_panel(line->section))
		return g_strdup_printf("[%s] names no panel, so its lines are skipped; write [spi0.0], the panel's name or [all]",
				       line->section);
	if (line->kind != CONF_SETTING)
		return NULL;
	control = setting_find(line->name);
	if (!control)
		return setting_explain_unknown(line->name);
	value = setting_value(control, line->value);
	return value ? NULL : setting_explain_invalid(control, line->value);
}

const char *saved_get(const struct conf *conf, const struct device *device, const char *name)
{
	g_autoptr(GPtrArray) lines = saved_lines(conf, device, name);
	const struct control *control = setting_find(name);

	for (guint i = 0; i < lines->len; i++) {
		const struct conf_line *line = lines->pdata[i];
		g_autofree char *value = setting_value(control, line->value);

		if (value)
			return g_intern_string(value);
	}
	return NULL;
}

void saved_set(struct conf *conf, const struct device *device, const char *name, const char *value)
{
	/* If the file has this value already, leave the user's spelling of it. */
	if (g_strcmp0(saved_get(conf, device, name), value))
		conf_set(conf, device->name, name, value);
	saved_note_accepted(device, name, value);
}

bool saved_forget(struct conf *conf, const struct device *device, const char *name)
{
	bool found = false;

	for (guint i = conf->lines->len; i--;) {
		const struct conf_line *line = conf->lines->pdata[i];

		if (g_strcmp0(line->name, name) || !saved_match(line->section, device))
			continue;
		found = true;
		if (saved_count_panels(line->section) > 1)
			note(SAVED_PATH " still sets %s, in a line that is for another panel too",
			     name);
		else
			conf_remove_line(conf, i);
	}
	return found;
}

void saved_note_accepted(const struct device *device, const char *name, const char *value)
{
	g_autofree char *path = system_path(ACCEPTED_PATH, device->name);
	int fd;

	if (saved_was_accepted(device, name, value))
		return;
	/*
	 * This needs root. If the entry is missing, the only harm is that doctor reports a later
	 * change of the setting as a problem.
	 */
	fd = open(path, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
	if (fd < 0)
		return;
	dprintf(fd, "%s=%s ", name, value);
	close(fd);
}

bool saved_was_accepted(const struct device *device, const char *name, const char *value)
{
	g_autofree char *path = system_path(ACCEPTED_PATH, device->name);
	g_autofree char *entry = g_strdup_printf("%s=%s", name, value);
	g_autofree char *accepted = read_text(path, NULL);

	return accepted && has_word(accepted, entry);
}
