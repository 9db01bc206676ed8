// SPDX-License-Identifier: GPL-2.0-only
/* status: everything the driver says about a panel. */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "json.h"
#include "screen/open.h"

static gboolean json;

static const GOptionEntry options[] = {
	FLAG_OPTION("json", 'j', &json, "Print one JSON object"),
	{}
};

/* JSON has the same keys for every panel; the table leaves out what has no value. */
static void print_field(const char *name, const char *value, enum control_type type)
{
	if (!json) {
		if (value)
			printf("%-24s%s\n", name, value);
	} else if (value && control_type_is_number(type)) {
		json_number(name, strtoll(value, NULL, 10));
	} else if (value && type == CONTROL_LIST) {
		json_words(name, value);
	} else {
		json_string(name, value);
	}
}

static int status(G_GNUC_UNUSED char **arguments)
{
	struct screen *screen = screen_open(NULL, NULL);

	g_autofree char *state = screen_get(screen, "state");
	const struct control *line;

	if (json)
		json_begin_object(NULL);
	for (unsigned int i = 0; (line = status_line(i)); i++) {
		g_autofree char *value = screen_get(screen, control_name(line));

		print_field(control_name(line), value, line->type);
	}
	if (json)
		json_end_object();
	return g_strcmp0(state, "failed") ? EXIT_SUCCESS : EXIT_PANEL_FAILED;
}

const struct command status_command = {
	.name = "status",
	.summary = "Print the panel's state and settings",
	.options = { options, device_options },
	.run = status,
};
