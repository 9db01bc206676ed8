// SPDX-License-Identifier: GPL-2.0-only
/* doctor: find out why the panel is blank. */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "doctor/doctor.h"

static gboolean json;

static const GOptionEntry options[] = {
	FLAG_OPTION("json", 'j', &json, "Print one JSON object"),
	{}
};

static void examine(void)
{
	const GPtrArray *devices = device_list();

	g_autoptr(GArray) configured = diagnose_config(boot_config_load(false));
	struct conf *saved;

	diagnose_bus(configured, diagnose_module());
	saved = diagnose_settings_file();
	for (guint i = 0; i < devices->len; i++)
		diagnose_panel(devices->pdata[i], saved);
	diagnose_settings(saved);
	conf_free(saved);
}

static void print_verdict(int problems)
{
	if (problems)
		printf("\n%d problem%s. Start with the first.\n", problems,
		       problems > 1 ? "s" : "");
	else
		puts("\nNo problem found. The wiring is only tried by drawing: run 'epdctl test'.\n"
		     MAKERS_DEMO_TEST);
}

static int doctor(G_GNUC_UNUSED char **arguments)
{
	int problems;

	examine();
	problems = findings_count_problems();
	if (json) {
		findings_print_json();
	} else {
		findings_print(FINDING_OK);
		print_verdict(problems);
	}
	return problems ? EXIT_FAILURE : EXIT_SUCCESS;
}

const struct command doctor_command = {
	.name = "doctor",
	.summary = "Find out why the panel is blank",
	.options = { options, config_options, device_options },
	.run = doctor,
};
