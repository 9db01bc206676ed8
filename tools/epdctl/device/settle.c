// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

#include "cli.h"
#include "failure.h"
#include "loan.h"
#include "settle.h"

/* poll() wakes neither when due_ms counts down nor when a retry fails, so read sysfs this often. */
#define LOOK_INTERVAL_MS 250
#define LONG_WAIT_MS 5000

static double timeout_s = G_MAXINT;
static gboolean no_wait;

static gboolean parse_timeout(const char *name, const char *value, G_GNUC_UNUSED void *data,
			      GError **error)
{
	char *end;

	timeout_s = g_ascii_strtod(value, &end);
	if (*value && !*end && timeout_s >= 0)
		return TRUE;
	g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
		    "%s takes a number of seconds, not '%s'", name, value);
	return FALSE;
}

const GOptionEntry timeout_options[] = {
	{ "timeout", 't', 0, G_OPTION_ARG_CALLBACK, parse_timeout,
	  "Stop waiting for the screen after this long", "SECONDS" },
	{}
};

const GOptionEntry no_wait_options[] = {
	FLAG_OPTION("no-wait", 'n', &no_wait, "Do not wait for the screen"),
	{}
};

void settle_set_timeout(double seconds)
{
	timeout_s = seconds;
}

static const char *activity(const char *state, const char *hint)
{
	if (g_str_equal(state, "failed"))
		return "Trying again";
	return g_strcmp0(hint, "no-busy") ? "Refreshing" : "Waiting a fixed time (no BUSY wire)";
}

static void show_progress(const char *doing, long due_ms, double elapsed_s)
{
	if (!isatty(STDERR_FILENO))
		return;
	fputs("\r\033[K", stderr);
	if (due_ms > 0)
		fprintf(stderr, "Refresh starts in %ld s", (due_ms + 999) / 1000);
	else if (doing)
		fprintf(stderr, "%s, %.0f s", doing, elapsed_s);
}

static void end_progress(void)
{
	show_progress(NULL, 0, 0);
}

static G_GNUC_NORETURN void die_of_failure(const struct device *device)
{
	const char *error = device_read(device, "error");
	const struct failure *failure = failure_find(error);

	die(EXIT_PANEL_FAILED, "%s: %s (%s)\n%s\n%s", device->name, failure->cause, error,
	    failure->cure, device_reads(device, "hint", "gave-up") ?
	    "To spare the screen, the driver waits for the next picture." :
	    "The driver keeps trying.");
}

/* Say once why the wait is long. Returns whether it did. */
static bool explain_wait(const struct device *device, const char *hint, long due_ms,
			 const char *hurry)
{
	bool slow = !g_strcmp0(hint, "slow");

	if (due_ms <= LONG_WAIT_MS && !slow)
		return false;

	end_progress();
	if (slow)
		note("%s: this refresh is slow, as in the cold%s; the driver gives it up to 100 s",
		     device->name, device_reads(device, "colors", "bw") ?
		     ", or on a red or yellow screen that is set up as a black one" : "");
	else
		note("the screen rests between full refreshes; the next is in %ld s (%s)",
		     (due_ms + 999) / 1000, hurry);
	return true;
}

static struct pollfd watch_control(const struct device *device, const char *control)
{
	g_autofree char *path = g_build_filename(device->controls, control, NULL);

	return (struct pollfd){ .fd = open(path, O_RDONLY | O_CLOEXEC), .events = POLLPRI };
}

/* Reading from the start also arms the next poll(). */
static char *read_watched(const struct device *device, struct pollfd watch)
{
	char text[32];
	ssize_t length = pread(watch.fd, text, sizeof(text), 0);

	if (length < 0) {
		end_progress();
		loan_die_if_lent(device->name);
		die(EXIT_NO_PANEL, "%s: the panel has gone", device->name);
	}
	return g_strchomp(g_strndup(text, length));
}

gint64 newest_frame(const struct device *device)
{
	g_autofree char *number = device_try_read(device, "newest_frame");

	return number ? g_ascii_strtoll(number, NULL, 10) : 0;
}

void settle_frame(const struct device *device, gint64 frame, const char *hurry)
{
	g_autoptr(GTimer) timer = g_timer_new();
	bool explained = false;
	struct pollfd watch;
	double tried_after_s;

	if (no_wait)
		return;
	watch = watch_control(device, frame ? "shown_frame" : "state");
	/*
	 * Do not report a failure until the driver has had time to try this frame.
	 */
	tried_after_s = frame ? device_read_number(device, "due_ms") / 1000.0 : 0;
	for (;;) {
		double elapsed_s = g_timer_elapsed(timer, NULL);
		g_autofree char *watched = read_watched(device, watch);
		g_autofree char *state = NULL;
		g_autofree char *hint = NULL;
		bool attempt_over;
		long due_ms;

		if (frame && g_ascii_strtoll(watched, NULL, 10) >= frame)
			break;
		state = frame ? device_read(device, "state") : g_strdup(watched);
		if (g_str_equal(state, "settled"))
			break;

		/*
		 * The state stays `failed` during a retry. That retry is over once the driver has
		 * scheduled the next one, or has given up.
		 */
		due_ms = device_read_number(device, "due_ms");
		hint = device_try_read(device, "hint");
		attempt_over = (due_ms > 0 && elapsed_s >= tried_after_s) ||
			       !g_strcmp0(hint, "gave-up");
		if (g_str_equal(state, "failed") && (attempt_over || elapsed_s >= timeout_s) &&
		    device_reads(device, "state", "failed")) {
			end_progress();
			die_of_failure(device);
		}
		if (elapsed_s >= timeout_s) {
			end_progress();
			die(EXIT_TIMEOUT, "%s: still %s after %g s", device->name, state,
			    timeout_s);
		}
		if (!g_strcmp0(hint, "frozen") && !g_str_equal(state, "refreshing")) {
			end_progress();
			loan_die_if_lent(device->name);
			die(EXIT_IN_USE, "%s: its picture is being kept for a power-off.\n%s",
			    device->name, "If none is coming: sudo epdctl keep load");
		}
		explained = explained || explain_wait(device, hint, due_ms, hurry);
		show_progress(activity(state, hint), due_ms, elapsed_s);
		poll(&watch, 1, LOOK_INTERVAL_MS);
	}
	end_progress();
	close(watch.fd);

	if (device_reads(device, "hint", "no-partial"))
		note("%s: this panel seems to have no partial refresh; try: %s", device->name,
		     "sudo epdctl set allow_partial=0 --save");
}
