// SPDX-License-Identifier: GPL-2.0-only
/* setup: name the panel in the Raspberry Pi's config.txt. */
#include <stdio.h>
#include <stdlib.h>

#include "boot/config-edit.h"
#include "boot/inky-detect.h"
#include "boot/pi-model.h"
#include "boot/typed-params.h"
#include "cli.h"
#include "doctor/doctor.h"
#include "files.h"

#define BACKUP_SUFFIX ".epdctl-backup"

static gboolean dry_run, undo;
static char *eeprom = "/dev/i2c-1";

static const GOptionEntry options[] = {
	FLAG_OPTION("dry-run", 'n', &dry_run, "Print the change without making it"),
	FLAG_OPTION("undo", 0, &undo, "Take out every panel, or the one on a given spiN-M"),
	TEXT_OPTION("eeprom", 0, &eeprom,
		    "For the panel 'auto': the Inky's I2C bus (/dev/i2c-1) or a copy of its EEPROM",
		    "PATH"),
	{}
};

/* Accepts both "a b" and "a,b", so that a dtoverlay line from a forum can be pasted. */
static char **split_arguments(char **arguments)
{
	g_autofree char *joined = g_strjoinv(",", arguments);

	g_auto(GStrv) parts = g_strsplit(joined, ",", -1);
	g_autoptr(GStrvBuilder) words = g_strv_builder_new();

	for (char **part = parts; *part; part++) {
		if (strlen(*part) > CONFIG_LINE_LIMIT - strlen("dtparam="))
			die(EXIT_USAGE, "'%s' does not fit on a line of config.txt", *part);
		if (!g_ascii_strcasecmp(*part, "auto"))
			g_strv_builder_add(words, inky_detect(eeprom)->name);
		else if (**part && !g_str_equal(*part, "dtoverlay=" OVERLAY_NAME))
			g_strv_builder_add(words, *part);
	}
	return g_strv_builder_end(words);
}

static const struct boot_config *load(const struct overlay *slot)
{
	const struct boot_config *boot = boot_config_load(true);

	if (!boot->path)
		die(EXIT_FAILURE, "no config.txt in /boot/firmware or /boot; use --config");
	if (boot->error)
		die(boot->exit_code, "%s", boot->error);
	for (guint i = 0; i < boot->lines->len; i++) {
		const struct boot_line *at = boot_line(boot, i);

		if (at->config != boot->config && at->active &&
		    config_claims(at->config, at->line, slot))
			die(EXIT_FAILURE, "the panel is in an included file; add --config %s",
			    at->path);
	}
	return boot;
}

/* Prints the lines of @text that @other lacks, or has fewer times. */
static void print_extra_lines(char sign, const GString *text, const GString *other)
{
	g_auto(GStrv) lines = g_strsplit_set(text->str, "\r\n", -1);
	g_auto(GStrv) others = g_strsplit_set(other->str, "\r\n", -1);

	for (char **line = lines; *line; line++) {
		char **match = others;

		while (*match && !g_str_equal(*match, *line))
			match++;
		if (*match)
			**match = '\0';
		else if (**line)
			printf("%c %s\n", sign, *line);
	}
}

/* Returns whether @text differs from the file's old contents. */
static bool write_config(const struct boot_config *boot, const GString *text)
{
	g_autofree char *backup = g_strconcat(boot->path, BACKUP_SUFFIX, NULL);

	if (g_string_equal(text, boot->text))
		return false;
	if (dry_run) {
		printf("Would change %s:\n", boot->path);
	} else {
		replace_file(backup, boot->text->str, boot->text->len);
		replace_file(boot->path, text->str, text->len);
		printf("Changed %s (the old one is %s):\n", boot->path, basename(backup));
	}
	print_extra_lines('-', boot->text, text);
	print_extra_lines('+', text, boot->text);
	return true;
}

/* Debian regenerates config.txt for each kernel, from the files that its header names. */
static void refuse_generated_file(const struct boot_config *boot, const GString *text)
{
	if (!g_str_has_prefix(boot->text->str, "# Do not modify this file!") ||
	    g_string_equal(text, boot->text))
		return;
	print_extra_lines('-', boot->text, text);
	print_extra_lines('+', text, boot->text);
	fflush(stdout);
	die(EXIT_FAILURE, "%s is generated, and the next kernel would undo this change.\n"
	    "Make it in /etc/default/raspi-firmware-custom, and run 'sudo update-initramfs -u'",
	    boot->path);
}

/*
 * If several panels on this chip select are under filters that we cannot evaluate, some are meant
 * for other boards, and we cannot know which one to replace.
 */
static void refuse_ambiguous_panels(const struct boot_config *boot, const struct overlay *slot)
{
	const struct config_line *first = NULL;

	for (guint i = 0; i < boot->config->lines->len; i++) {
		const struct config_line *line = boot->config->lines->pdata[i];

		if (!config_claims(boot->config, line, slot) ||
		    !(line->scope.other || (*line->scope.model && !pi_model())))
			continue;
		if (first)
			die(EXIT_FAILURE,
			    "%s: lines %d and %d have panels in [sections] that may be for other boards; edit the right one by hand",
			    boot->path, first->number, line->number);
		first = line;
	}
}

static void refuse_wiring(const struct boot_config *boot, const struct overlay *overlay)
{
	struct boot_tree *tree = boot_tree_build(boot);
	const char *why = wiring_mistake(tree, overlay);

	if (why)
		die(EXIT_USAGE, "%s", why);
	boot_tree_free(tree);
}

static const char *narrowest_filter(void)
{
	const char *filters = pi_filters();
	const char *space = filters ? strrchr(filters, ' ') : NULL;

	return space ? space + 1 : filters;
}

static int add_panel(char **words)
{
	g_autoptr(GPtrArray) parameters = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GString) text = NULL;
	const char *why = parameters_from_words(parameters, words);
	const struct boot_config *boot, *result;
	struct overlay overlay;
	bool changed;

	if (why)
		die(EXIT_USAGE, "%s", why);
	overlay = overlay_interpret(parameters);
	boot = load(&overlay);
	refuse_ambiguous_panels(boot, &overlay);
	text = config_with_panel(boot->config, parameters, narrowest_filter());
	result = boot_config_from_text(boot->path, text);
	if (result->error)
		die(EXIT_FAILURE, "%s", result->error);
	refuse_wiring(result, &overlay);
	refuse_generated_file(boot, text);
	changed = write_config(boot, text);
	if (!changed)
		printf("%s already has this panel.\n", boot->path);

	/* Report anything else in the file that would keep the panel blank. */
	g_array_unref(diagnose_config(result));
	findings_print(FINDING_NOTE);
	if (changed && !dry_run)
		printf("%s, then try 'epdctl test'.\n",
		       findings_count_problems() ? "Put that right and reboot" : "Reboot");
	return EXIT_SUCCESS;
}

/*
 * If the file had no final newline, setup added one. The backup shows whether that happened, so
 * that --undo can remove the newline again.
 */
static void remove_added_newline(const struct boot_config *boot, GString *text)
{
	g_autofree char *path = g_strconcat(boot->path, BACKUP_SUFFIX, NULL);

	g_autoptr(GString) backup = read_file(path, text->len);

	if (backup && !g_str_has_suffix(backup->str, "\n") &&
	    !memcmp(text->str, backup->str, backup->len) &&
	    g_str_equal(text->str + backup->len, boot->config->newline))
		g_string_truncate(text, backup->len);
}

static int remove_panels(char **words)
{
	const GPtrArray parameters = { (void **)words, g_strv_length(words) };
	const struct overlay overlay = overlay_interpret(&parameters);
	const struct overlay *slot = *words ? &overlay : NULL;

	g_autoptr(GString) text = NULL;
	const struct boot_config *boot;

	/* Refuse a panel's name: the user would expect only that panel to be removed. */
	if (slot && (words[1] || !overlay_has_parameter(*words) || !g_str_has_prefix(*words, "spi")))
		die(EXIT_USAGE, "--undo goes alone, or with one chip select such as spi0-1");
	boot = load(slot);
	text = config_without_panel(boot->config, slot);
	if (text->len != boot->text->len)
		remove_added_newline(boot, text);
	if (!write_config(boot, text))
		printf("%s has no such panel.\n", boot->path);
	return EXIT_SUCCESS;
}

static int setup(char **arguments)
{
	g_auto(GStrv) words = split_arguments(arguments);

	return undo ? remove_panels(words) : add_panel(words);
}

const struct command setup_command = {
	.name = "setup",
	.arguments = "PANEL|auto [landscape|portrait] [PARAMETER[=VALUE]]...",
	.summary = "Name the panel in the Raspberry Pi's config.txt",
	.max_arguments = ANY_NUMBER,
	.options = { options, config_options },
	.run = setup,
};
