// SPDX-License-Identifier: GPL-2.0-only
/* lend: give the panel's wires to a program that drives them itself, then take them back. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "child/child.h"
#include "cli.h"
#include "files.h"
#include "lend/borrowers.h"
#include "lend/bus-pins.h"
#include "lend/handover.h"
#include "pictures/preview.h"

static gboolean end;

static const GOptionEntry options[] = {
	FLAG_OPTION("end", 0, &end, "Take the panel and its pins back, after a kill or another program"),
	{}
};

/* Returns false, and prints the cause and the cure, if the SPI bus has lost any of its pins. */
static bool bus_has_its_pins(const char *device)
{
	g_autofree char *cure = NULL;
	g_autofree char *lost = bus_pins_describe_lost(device, &cure);

	if (lost)
		note("%s.\n%s", lost, cure);
	return !lost;
}

static bool take_back(GKeyFile *loan, bool patiently)
{
	/* A closed pipe on standard error must not stop this half-way. */
	sighandler_t handler = signal(SIGPIPE, SIG_IGN);
	bool done;

	borrowers_end(loan, patiently);
	done = handover_to_driver(loan);
	if (!done)
		note("%s is still lent; put that right and run 'sudo epdctl lend --end'",
		     loan_get(loan, "device"));
	signal(SIGPIPE, handler);
	return done;
}

/* Takes back each panel whose lender has died. For --end, finding only live lenders is an error. */
static void end_abandoned_loans(void)
{
	g_autoptr(GPtrArray) loans = loan_list(device_wanted());
	guint ended = 0;

	for (guint i = 0; i < loans->len; i++) {
		g_autoptr(GKeyFile) loan = NULL;

		if (loan_has_lender(loans->pdata[i]))
			continue;
		loan = handover_adopt(loan_get(loans->pdata[i], "device"));
		if (loan && !take_back(loan, false))
			quit(EXIT_FAILURE);
		ended++;
	}
	if (end && !ended)
		loan_die_if_lent(device_wanted());
}

/* A program that was run without `epdctl lend` may have changed the pins too. */
static bool restore_all_pins(void)
{
	const GPtrArray *devices = device_list();
	bool done = true;

	for (guint i = 0; i < devices->len; i++) {
		const struct device *device = devices->pdata[i];

		/* The driver's own retry may be a minute away. */
		if (bus_pins_restore(device->name) && device_reads(device, "state", "failed"))
			device_try_write(device, "refresh", "full");
		done &= bus_has_its_pins(device->name);
	}
	return done;
}

/* Returns the status from waitpid(). */
static int run_borrower(GKeyFile *loan, char **command)
{
	int number = 0;

	/* A Ctrl-C during the handover would not reach a child that is started after it. */
	while (!child_told_to_stop() && (number = child_next_signal(0)))
		continue;
	if (number)
		return W_EXITCODE(0, number);

	borrowers_mark(loan);
	return child_wait(child_start(command));
}

/*
 * Describes the program by its name and its script, if any. The loan's record is world-readable, so
 * other arguments, which may be private, are left out.
 */
static char *program_name(char **command)
{
	char **separator = command;

	while (*separator && !g_str_equal(*separator, "--"))
		separator++;
	if (has_word("runuser setpriv sudo", basename(*command)) && *separator && separator[1])
		command = separator + 1;
	if (command[1] && g_file_test(command[1], G_FILE_TEST_IS_REGULAR))
		return g_strdup_printf("'%s %s'", command[0], command[1]);
	return g_strdup_printf("'%s'", command[0]);
}

static int run_with_panel(char **command)
{
	g_autofree char *program = NULL;

	g_autoptr(GKeyFile) loan = NULL;
	int status = W_EXITCODE(EXIT_FAILURE, 0);
	const struct device *device;
	bool is_back;

	if (end == !!*command)
		die(EXIT_USAGE, "usage: epdctl lend -- COMMAND [ARGUMENT]..., or epdctl lend --end");
	if (root_was_given() || preview_file_of_run())
		die(EXIT_USAGE, "lend needs a real screen: it has no --root and no preview");
	if (geteuid())
		die(EXIT_DENIED, "lend needs sudo. To run the program as yourself:\n"
		    "  sudo epdctl lend -- runuser -u $USER -- COMMAND");
	end_abandoned_loans();
	if (end)
		return restore_all_pins() ? EXIT_SUCCESS : EXIT_FAILURE;

	program = program_name(command);
	device = device_get();
	loan = handover_begin(device, program);
	if (handover_to_spidev(loan, device))
		status = run_borrower(loan, command);
	/* A command that has succeeded may have put the real work into the background. */
	is_back = take_back(loan, !status) && bus_has_its_pins(device->name);
	return child_exit_code(status) ?: is_back ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command lend_command = {
	.name = "lend",
	.arguments = "-- COMMAND [ARGUMENT]...",
	.summary = "Run any program that drives the panel's wires itself",
	.max_arguments = ANY_NUMBER,
	.runs_program = true,
	.options = { options, device_options },
	.run = run_with_panel,
};
