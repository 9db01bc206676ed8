// SPDX-License-Identifier: GPL-2.0-only
/*
 * A program that drives a panel on Waveshare's pins itself, for the tests of "epdctl lend":
 *
 *   epd-borrower SPIDEV GPIOCHIP STEP...
 *
 * A step is a command and its parameters in hexadecimal, @FILE for more parameters, or one of
 * the keywords in run_step().
 */
#include <err.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { RESET_LINE = 17, POWER_LINE = 18, BUSY_LINE = 24, DC_LINE = 25 };

static int spi, reset, power, busy, dc;

static int check(int result, const char *what)
{
	if (result < 0)
		err(1, "%s", what);
	return result;
}

/* An output starts high. */
static int request_line(int chip, unsigned int line, bool output)
{
	struct gpio_v2_line_request request = {
		.offsets = { line },
		.num_lines = 1,
		.consumer = "borrower",
		.config.flags = output ? GPIO_V2_LINE_FLAG_OUTPUT : GPIO_V2_LINE_FLAG_INPUT,
	};
	struct gpio_v2_line_config_attribute high = {
		.attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = 1 },
		.mask = 1,
	};

	if (output)
		request.config.attrs[request.config.num_attrs++] = high;
	check(ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request), "request a line");
	return request.fd;
}

static void set_level(int line, bool high)
{
	struct gpio_v2_line_values values = { .bits = high, .mask = 1 };

	check(ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, &values), "set a line");
}

static void wait_for_busy(bool high)
{
	struct gpio_v2_line_values values = { .mask = 1 };

	do {
		usleep(12000);
		check(ioctl(busy, GPIO_V2_LINE_GET_VALUES_IOCTL, &values), "read BUSY");
	} while (values.bits != high);
}

/* The transfer is full duplex, as in most e-paper libraries. */
static void transfer(bool is_data, uint8_t *bytes, size_t length)
{
	struct spi_ioc_transfer message = {
		.tx_buf = (uintptr_t)bytes,
		.rx_buf = (uintptr_t)bytes,
		.len = length,
		.speed_hz = 2000000,
	};

	set_level(dc, is_data);
	check(ioctl(spi, SPI_IOC_MESSAGE(1), &message), "transfer");
}

static void send_command(const char *hex)
{
	uint8_t bytes[16];
	size_t count = 0;

	while (count < sizeof(bytes) && sscanf(hex + 2 * count, "%2hhx", &bytes[count]) == 1)
		count++;
	if (!count)
		errx(2, "no such step: %s", hex);
	transfer(false, bytes, 1);
	if (count > 1)
		transfer(true, bytes + 1, count - 1);
}

static void send_file(const char *path)
{
	int file = check(open(path, O_RDONLY), path);
	uint8_t block[1024];
	ssize_t length;

	while ((length = read(file, block, sizeof(block))) > 0)
		transfer(true, block, length);
	close(file);
}

static void run_step(const char *step)
{
	if (!strcmp(step, "reset")) {
		set_level(reset, false);
		usleep(2000);
		set_level(reset, true);
		usleep(20000);
	} else if (!strcmp(step, "switch-off")) {
		set_level(reset, false);
		set_level(power, false);
	} else if (!strcmp(step, "low") || !strcmp(step, "high")) {
		wait_for_busy(!strcmp(step, "high"));
	} else if (!strcmp(step, "mode3")) {
		check(ioctl(spi, SPI_IOC_WR_MODE, &(uint8_t){ SPI_MODE_3 }), step);
	} else if (!strcmp(step, "hang")) {
		puts("hanging");
		fflush(stdout);
		pause();
	} else if (!strcmp(step, "crash")) {
		raise(SIGSEGV);
	} else if (*step == '@') {
		send_file(step + 1);
	} else {
		send_command(step);
	}
}

int main(int argc, char **argv)
{
	int chip;

	if (argc < 3)
		errx(2, "usage: epd-borrower SPIDEV GPIOCHIP STEP...");
	spi = check(open(argv[1], O_RDWR), argv[1]);
	chip = check(open(argv[2], O_RDWR), argv[2]);
	busy = request_line(chip, BUSY_LINE, false);
	power = request_line(chip, POWER_LINE, true);
	reset = request_line(chip, RESET_LINE, true);
	dc = request_line(chip, DC_LINE, true);
	usleep(20000);
	for (int i = 3; i < argc; i++)
		run_step(argv[i]);
	return 0;
}
