// SPDX-License-Identifier: GPL-2.0-only
/* panels: list the panel names that setup and the overlay accept. */
#include <stdio.h>
#include <stdlib.h>

#include "boot/orientation.h"
#include "cli.h"
#include "json.h"
#include "panel-name.h"

static gboolean names_only, json;

static const GOptionEntry options[] = {
	FLAG_OPTION("names", 0, &names_only, "Print only the names, with the controllers'"),
	FLAG_OPTION("json", 'j', &json, "Print one JSON object"),
	{}
};

static void print_names(const GPtrArray *chosen, const struct controller *chips)
{
	for (guint i = 0; i < chosen->len; i++) {
		const struct panel *panel = chosen->pdata[i];

		puts(panel->name);
	}
	for (const struct controller *chip = chips; chip->name; chip++)
		puts(chip->name);
}

static void print_table(const GPtrArray *chosen, const struct controller *chips)
{
	int width = strlen("NAME");

	for (guint i = 0; i < chosen->len; i++) {
		const struct panel *panel = chosen->pdata[i];

		width = MAX(width, (int)strlen(panel->name));
	}
	printf("%-*s %-8s%-8s%-9s%s\n", width, "NAME", "SIZE", "COLOURS", "CHIP", "PRODUCT");
	for (guint i = 0; i < chosen->len; i++) {
		const struct panel *panel = chosen->pdata[i];

		printf("%-*s %3dx%-4d%-8s%-9s%s\n", width, panel->name, panel->width,
		       panel->height, panel->colors, panel->controller, panel->product);
	}
	if (chips->name)
		puts("\nFor another panel, give its controller with width= and height=:");
	for (const struct controller *chip = chips; chip->name; chip++)
		printf("  %-9s up to %dx%d\n", chip->name, chip->sources, chip->gates);
}

/* Any key that is also in `status --json` must have the same meaning in both. */
static void print_json_panel(const struct panel *panel)
{
	json_begin_object(NULL);
	json_string("name", panel->name);
	json_string("product", panel->product);
	json_string("controller", panel->controller);
	json_number("width", panel->width);
	json_number("height", panel->height);
	json_string("colors", panel->colors);
	json_words("other_names", panel->other_names);
	json_number("landscape_rotation", orientation_rotation(panel, LANDSCAPE));
	json_number("portrait_rotation", orientation_rotation(panel, PORTRAIT));
	json_end_object();
}

static void print_json(const GPtrArray *chosen, const struct controller *chips)
{
	json_begin_object(NULL);
	json_begin_array("panels");
	for (guint i = 0; i < chosen->len; i++)
		print_json_panel(chosen->pdata[i]);
	json_end_array();
	json_begin_array("controllers");
	for (const struct controller *chip = chips; chip->name; chip++) {
		json_begin_object(NULL);
		json_string("name", chip->name);
		json_number("max_width", chip->sources);
		json_number("max_height", chip->gates);
		json_end_object();
	}
	json_end_array();
	json_end_object();
}

static int list(char **arguments)
{
	g_autofree char *typed = g_strjoinv(" ", arguments);
	static const struct controller no_chips[1];
	const struct controller *chips = *arguments ? no_chips : controllers;

	g_autoptr(GPtrArray) chosen = g_ptr_array_new();

	if (names_only && json)
		die(EXIT_USAGE, "give --names or --json, not both");
	if (*arguments)
		g_ptr_array_add(chosen, (void *)panel_get(typed));
	for (const struct panel *panel = panels; !*arguments && panel->name; panel++)
		g_ptr_array_add(chosen, (void *)panel);

	if (json)
		print_json(chosen, chips);
	else if (names_only)
		print_names(chosen, chips);
	else
		print_table(chosen, chips);
	return EXIT_SUCCESS;
}

const struct command panels_command = {
	.name = "panels",
	.arguments = "[NAME]",
	.summary = "List the supported panels, or look one up",
	.max_arguments = ANY_NUMBER,
	.options = { options },
	.run = list,
};
