// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli.h"
#include "files.h"
#include "pins.h"
#include "traffic.h"

#define MS(count) ((count) * G_TIME_SPAN_MILLISECOND)
#define POWER_UP_US MS(20)
/* On many Waveshare boards a longer pulse also cuts the supply. */
#define RESET_PULSE_US MS(2)
/* Solomon's controllers are ready 10 ms after a reset. Programs give UltraChip's up to 200. */
#define RESET_RECOVERY_US MS(200)
#define POLL_US MS(10)
/* BUSY must rest for this long, since it rises late and a loose cable makes it glitch. */
#define STEADY_US MS(60)
/* The driver's own limit for one refresh */
#define REFRESH_LIMIT_US MS(100000)
/* Longer than a full refresh at room temperature */
#define USUAL_BW_REFRESH_US MS(5000)
#define USUAL_COLOR_REFRESH_US MS(30000)
/* A process that has been killed takes a moment to free its pins. */
#define RELEASE_US MS(1000)
#define EXPLAIN_AFTER_US MS(5000)

enum pin { PIN_ENABLE, PIN_RESET, PIN_BUSY, PIN_COUNT };

/* The driver's consumer labels for the GPIO lines, also used as keys in the loan's record */
static const char *const pin_names[PIN_COUNT] = { "enable", "reset", "busy" };

struct line {
	int chip;
	unsigned int offset;
	int active_low;
	enum pin pin;
};

static int open_chip(int number)
{
	g_autofree char *path = g_strdup_printf("/dev/gpiochip%d", number);

	return open(path, O_RDWR | O_CLOEXEC);
}

/* All zero if the line cannot be queried */
static struct gpio_v2_line_info line_info(const struct line *line)
{
	struct gpio_v2_line_info info = { .offset = line->offset };
	int chip = open_chip(line->chip);

	if (chip >= 0) {
		ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info);
		close(chip);
	}
	return info;
}

const char *pins_holder(int chip, unsigned int offset)
{
	struct gpio_v2_line_info info = line_info(&(struct line){ chip, offset });

	return *info.consumer ? g_intern_string(info.consumer) : NULL;
}

static void list_chip(GArray *used, int number)
{
	int chip = open_chip(number);

	for (unsigned int offset = 0; chip >= 0; offset++) {
		struct gpio_v2_line_info info = { .offset = offset };
		struct line line = { number, offset };

		if (ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info)) {
			close(chip);
			return;
		}
		line.active_low = !!(info.flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW);
		for (line.pin = 0; line.pin < PIN_COUNT; line.pin++)
			if (g_str_equal(info.consumer, pin_names[line.pin]))
				g_array_append_val(used, line);
	}
}

GArray *pins_list_used(void)
{
	g_auto(GStrv) paths = list_files("/sys/bus/gpio/devices", "gpiochip*");
	GArray *used = g_array_new(FALSE, FALSE, sizeof(struct line));

	for (char **path = paths; *path; path++)
		list_chip(used, atoi(basename(*path) + strlen("gpiochip")));
	return used;
}

void pins_record_freed(GKeyFile *loan, const GArray *used_before)
{
	for (guint i = 0; i < used_before->len; i++) {
		const struct line *line = &g_array_index(used_before, struct line, i);
		g_autofree char *text = g_strdup_printf("%d %u %d", line->chip, line->offset,
							line->active_low);

		if (!(line_info(line).flags & GPIO_V2_LINE_FLAG_USED))
			loan_set(loan, pin_names[line->pin], text);
	}
}

static bool find_line(GKeyFile *loan, enum pin pin, struct line *line)
{
	return sscanf(loan_get(loan, pin_names[pin]) ?: "", "%d %u %d", &line->chip, &line->offset,
		      &line->active_low) == 3;
}

/* With no direction in @flags, the pin stays as it is. Returns an fd, or -1 with errno set. */
static int request_pin(GKeyFile *loan, enum pin pin, uint64_t flags, bool active)
{
	struct gpio_v2_line_request request = { .consumer = "epdctl", .num_lines = 1 };
	struct line line;
	int chip, error;

	errno = ENOENT;
	if (!find_line(loan, pin, &line))
		return -1;
	request.offsets[0] = line.offset;
	request.config.flags = flags | (line.active_low ? GPIO_V2_LINE_FLAG_ACTIVE_LOW : 0);
	if (active)
		request.config.attrs[request.config.num_attrs++] =
			(struct gpio_v2_line_config_attribute){
				.attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 1 },
				.mask = 1,
			};
	chip = open_chip(line.chip);
	if (chip < 0)
		return -1;
	error = ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) ? errno : 0;
	close(chip);
	errno = error;
	return error ? -1 : request.fd;
}

static bool is_active(int fd)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	return !ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) && values.bits;
}

static void set_active(int fd, bool active)
{
	struct gpio_v2_line_values values = { .bits = active, .mask = 1 };

	ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

static void release_pins(const int fds[PIN_COUNT])
{
	for (enum pin pin = 0; pin < PIN_COUNT; pin++)
		if (fds[pin] >= 0)
			close(fds[pin]);
}

/* Returns the reset pin's descriptor. The pin stays driven for as long as that is open. */
static int pulse_reset(GKeyFile *loan)
{
	int fd = request_pin(loan, PIN_RESET, GPIO_V2_LINE_FLAG_OUTPUT, true);

	g_usleep(RESET_PULSE_US);
	set_active(fd, false);
	return fd;
}

/* Solomon's controllers rest with BUSY low, and the UltraChip look-alikes with BUSY high. */
void pins_prepare(GKeyFile *loan)
{
	int fds[PIN_COUNT];

	fds[PIN_BUSY] = request_pin(loan, PIN_BUSY, GPIO_V2_LINE_FLAG_INPUT, false);
	fds[PIN_ENABLE] = request_pin(loan, PIN_ENABLE, GPIO_V2_LINE_FLAG_OUTPUT, true);
	g_usleep(POWER_UP_US);
	fds[PIN_RESET] = pulse_reset(loan);
	g_usleep(RESET_RECOVERY_US);
	loan_set_number(loan, "busy-at-rest", is_active(fds[PIN_BUSY]));
	release_pins(fds);
}

static bool wait_for_free_pins(GKeyFile *loan)
{
	gint64 deadline = g_get_monotonic_time() + RELEASE_US;
	struct line line;

	for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
		while (find_line(loan, pin, &line) &&
		       (line_info(&line).flags & GPIO_V2_LINE_FLAG_USED)) {
			if (g_get_monotonic_time() > deadline) {
				note("%s: a program still holds the %s pin, line %u of gpiochip%d, as '%s'; stop it",
				     loan_get(loan, "device"), pin_names[pin], line.offset,
				     line.chip, line_info(&line).consumer);
				return false;
			}
			g_usleep(POLL_US);
		}
	}
	return true;
}

/* Whether the borrower left @pin as an output, in the state @active */
static bool is_left_driven(GKeyFile *loan, enum pin pin, bool active)
{
	struct line line;
	bool driven;
	int fd;

	if (!find_line(loan, pin, &line) || !(line_info(&line).flags & GPIO_V2_LINE_FLAG_OUTPUT))
		return false;
	fd = request_pin(loan, pin, 0, false);
	if (fd < 0)
		return false;
	driven = is_active(fd) == active;
	close(fd);
	return driven;
}

/* When to stop waiting for BUSY. A limit is needed, since BUSY stays active in deep sleep. */
static gint64 refresh_deadline(GKeyFile *loan, const struct traffic *traffic)
{
	bool color = g_strcmp0(loan_get(loan, "colors"), "bw");

	/*
	 * A controller ignores the sleep command during a refresh, so allow time for one refresh.
	 */
	if (traffic->ended_with_sleep)
		return traffic->refresh_us + (color ? USUAL_COLOR_REFRESH_US : USUAL_BW_REFRESH_US);
	return (traffic->refresh_us ?: g_get_monotonic_time()) + REFRESH_LIMIT_US;
}

/*
 * Returns whether BUSY became idle. With no BUSY wire, @busy is -1 and this waits until the
 * deadline.
 */
static bool wait_for_rest(GKeyFile *loan, int busy, const struct traffic *traffic)
{
	gint64 began = g_get_monotonic_time(), active_at = began;
	gint64 deadline = MAX(refresh_deadline(loan, traffic), began + 2 * STEADY_US);
	bool explained = traffic->ended_with_sleep;

	for (gint64 now = began; now < deadline; now = g_get_monotonic_time()) {
		if (busy < 0 || is_active(busy) != loan_get_number(loan, "busy-at-rest"))
			active_at = now;
		else if (now - active_at >= STEADY_US)
			return true;
		if (!explained && now - began > EXPLAIN_AFTER_US) {
			note("%s may still be refreshing; waiting for up to %d s",
			     loan_get(loan, "device"), (int)((deadline - now) / G_USEC_PER_SEC));
			explained = true;
		}
		g_usleep(POLL_US);
	}
	return false;
}

bool pins_make_safe(GKeyFile *loan)
{
	int fds[PIN_COUNT] = { -1, -1, -1 };
	struct traffic traffic;
	bool at_rest;

	if (!wait_for_free_pins(loan))
		return false;
	/* With no supply, or in reset, the controller does nothing. */
	if (is_left_driven(loan, PIN_ENABLE, false) || is_left_driven(loan, PIN_RESET, true))
		return true;

	traffic = traffic_read(loan_get(loan, "device"));
	fds[PIN_BUSY] = request_pin(loan, PIN_BUSY, GPIO_V2_LINE_FLAG_INPUT, false);
	at_rest = wait_for_rest(loan, fds[PIN_BUSY], &traffic);
	/*
	 * A reset turns the drive voltage off. Skip it if the controller is known to be in deep
	 * sleep, where a reset would only wake it.
	 */
	if (at_rest || fds[PIN_BUSY] < 0 || !traffic.ended_with_sleep)
		fds[PIN_RESET] = pulse_reset(loan);
	release_pins(fds);
	return true;
}
