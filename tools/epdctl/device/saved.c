// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "cli.h"
#include "device.h"
#include "files.h"
#include "saved.h"

#define MODPROBE_PATH "/etc/modprobe.d/ssd16xx-epd-console.conf"
#define UTF8_BOM "\xef\xbb\xbf"

gboolean save_requested;

const GOptionEntry save_options[] = {
	FLAG_OPTION("save", 0, &save_requested, "Keep it across boots (needs root)"),
	{}
};

GKeyFile *saved_load(void)
{
	g_autofree char *path = system_path(SAVED_PATH);

	g_autoptr(GString) text = read_file(path, 1 << 20);
	g_autoptr(GError) error = NULL;
	GKeyFile *saved;

	if (!text && errno != ENOENT)
		die(exit_code_for(errno), "%s: %s", path, g_strerror(errno));
	saved = g_key_file_new();
	if (!text)
		return saved;
	if (g_str_has_prefix(text->str, UTF8_BOM))
		g_string_erase(text, 0, strlen(UTF8_BOM));
	if (!g_key_file_load_from_data(saved, text->str, text->len, G_KEY_FILE_KEEP_COMMENTS,
				       &error))
		die(EXIT_FAILURE, "%s: %s", path, error->message);
	return saved;
}

GKeyFile *saved_load_for_update(void)
{
	g_autofree char *directory = system_path("/etc");

	if (access(directory, W_OK))
		die(exit_code_for(errno), "cannot write %s: %s%s", SAVED_PATH, g_strerror(errno),
		    errno == EACCES ? "; run this with sudo" : "");
	/* Held until exit, so that two updates do not lose one another. */
	flock(open(directory, O_RDONLY | O_CLOEXEC), LOCK_EX);
	return saved_load();
}

/*
 * udev restores the settings only after the console has had the chance to draw over the
 * picture, so a console that is off has to be off from the moment the module loads.
 */
static void store_module_option(bool console_off)
{
	static const char option[] =
		"# Written by epdctl, which removes it when no panel has console=0 saved.\n"
		"options " MODULE_NAME " console=0\n";
	g_autofree char *path = system_path(MODPROBE_PATH);

	if (console_off)
		replace_file(path, option, strlen(option));
	else if (unlink(path) && errno != ENOENT)
		die(exit_code_for(errno), "cannot remove %s: %s", path, g_strerror(errno));
}

void saved_store(GKeyFile *saved)
{
	g_auto(GStrv) devices = g_key_file_get_groups(saved, NULL);
	g_autofree char *path = system_path(SAVED_PATH);
	g_autofree char *text = NULL;
	bool console_off = false;

	for (char **device = devices; *device; device++) {
		g_autofree char *console = g_key_file_get_value(saved, *device, "console", NULL);

		console_off |= console && g_str_equal(g_strstrip(console), "0");
	}
	text = g_key_file_to_data(saved, NULL, NULL);
	replace_file(path, text, strlen(text));
	store_module_option(console_off);
}
