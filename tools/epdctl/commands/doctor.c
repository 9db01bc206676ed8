// SPDX-License-Identifier: GPL-2.0-only
/* doctor: why is it blank? */
#include <stdio.h>
#include <stdlib.h>

#include "cli.h"
#include "doctor/doctor.h"

static int doctor(G_GNUC_UNUSED char **arguments)
{
	const GPtrArray *devices = device_list();
	GArray *configured = diagnose_config(boot_config_load(false));
	int problems;

	diagnose_bus(configured, diagnose_module());
	for (guint i = 0; i < devices->len; i++)
		diagnose_panel(devices->pdata[i]);
	g_array_unref(configured);

	problems = report_problem_count();
	if (problems) {
		printf("\n%d problem%s. Start with the first.\n", problems,
		       problems > 1 ? "s" : "");
		return EXIT_FAILURE;
	}
	puts("\nNo problem found. The wiring is only tried by drawing: run 'epdctl test'.");
	return EXIT_SUCCESS;
}

const struct command doctor_command = {
	.name = "doctor",
	.summary = "Find out why the panel is blank",
	.options = { config_options, device_options },
	.run = doctor,
};
