// SPDX-License-Identifier: GPL-2.0-only
/* panels: the names that setup and the overlay take. */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "panel-list.h"

static gboolean names_only;

static const GOptionEntry options[] = {
	FLAG_OPTION("names", 0, &names_only, "Print only the names, with the controllers'"),
	{}
};

static void print_names(void)
{
	for (const struct panel *panel = panels; panel->name; panel++)
		puts(panel->name);
	for (const struct controller *chip = controllers; chip->name; chip++)
		puts(chip->name);
}

static void print_table(void)
{
	printf("%-25s%-8s%-5s%-9s%s\n", "NAME", "SIZE", "INKS", "CHIP", "PRODUCT");
	for (const struct panel *panel = panels; panel->name; panel++)
		printf("%-25s%3dx%-4d%-5s%-9s%s\n", panel->name, panel->width, panel->height,
		       panel->colors, panel->controller, panel->product);

	puts("\nFor another panel, give its controller with width= and height=:");
	for (const struct controller *chip = controllers; chip->name; chip++)
		printf("  %-9s up to %dx%d\n", chip->name, chip->sources, chip->gates);
}

static int list(G_GNUC_UNUSED char **arguments)
{
	if (names_only)
		print_names();
	else
		print_table();
	return EXIT_SUCCESS;
}

const struct command panels_command = {
	.name = "panels",
	.summary = "List the supported panels",
	.options = { options },
	.run = list,
};
