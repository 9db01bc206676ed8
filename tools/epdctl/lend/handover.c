// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "bus-pins.h"
#include "child/child.h"
#include "cli.h"
#include "device/kms.h"
#include "device/owner.h"
#include "files.h"
#include "handover.h"
#include "pins.h"
#include "settings/apply.h"
#include "settings/kept.h"
#include "settings/saved.h"
#include "traffic.h"

#define DEVICES "/sys/bus/spi/devices/"
#define DRIVERS "/sys/bus/spi/drivers/"
#define PARAMETERS "/sys/module/" MODULE_NAME "/parameters"
#define LOCK_PATH "/run/epdctl-lend.lock"

/* Only one handover may run at a time, even for different panels: each scans all GPIO lines. */
static int lock_handover(void)
{
	int fd = open(LOCK_PATH, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

	if (fd < 0 || flock(fd, LOCK_EX))
		die(exit_code_for(errno), "cannot lock " LOCK_PATH ": %s", g_strerror(errno));
	return fd;
}

/* udev sets the permissions of a new device, and applies the saved settings. */
static void wait_for_udev(void)
{
	if (file_exists("/run/udev", "control"))
		child_succeeds((const char *[]){ "udevadm", "settle", "--timeout=30", NULL });
}

static void load_spidev(void)
{
	/* cron's PATH has no /sbin. */
	g_autofree char *modprobe = g_find_program_in_path("modprobe");

	if (!file_exists(DRIVERS, "spidev"))
		child_succeeds((const char *[]){ modprobe ?: "/sbin/modprobe", "spidev", NULL });
	if (!file_exists(DRIVERS, "spidev"))
		die(EXIT_FAILURE, "this kernel has no spidev module, which the program would need");
}

static bool is_bound(GKeyFile *loan, const char *driver)
{
	g_autofree char *directory = g_strconcat(DRIVERS, driver, NULL);

	return file_exists(directory, loan_get(loan, "device"));
}

/* @action is "bind" or "unbind". */
static bool ask_driver(GKeyFile *loan, const char *driver, const char *action)
{
	g_autofree char *directory = g_strconcat(DRIVERS, driver, NULL);
	int error = write_text(directory, action, loan_get(loan, "device"));

	if (error)
		note("%s: cannot %s %s: %s; 'sudo dmesg' may say why", loan_get(loan, "device"),
		     action, driver, g_strerror(error));
	return !error;
}

/* A failure here makes the next bind fail, which is reported. */
static void override_driver(GKeyFile *loan, const char *driver)
{
	g_autofree char *directory = g_strconcat(DEVICES, loan_get(loan, "device"), NULL);

	write_text(directory, "driver_override", driver);
}

static void refuse_if_in_use(const struct device *device)
{
	g_autofree char *users = owner_of_framebuffer(device);
	struct kms kms;

	if (device_reads(device, "console_active", "1"))
		die(EXIT_IN_USE, "the text console is on %s.\n" CONSOLE_CURE, device->name);
	kms_open(&kms, device);
	kms_close(&kms);
	if (users)
		die(EXIT_IN_USE, "%s is in use by %s, which would lose %s for good.\nStop it first.",
		    device->name, users, device->framebuffer);
}

static void record_panel(GKeyFile *loan, const struct device *device)
{
	g_autofree char *spidev = g_strconcat("/dev/spidev", device->name + strlen("spi"), NULL);
	g_autofree char *panel = device_read(device, "panel");
	g_autofree char *colors = device_read(device, "colors");
	g_autofree char *names = g_strjoin(" ", device->name, panel, basename(device->card),
					   basename(device->framebuffer ?: ""), NULL);

	g_autoptr(GHashTable) settings = settings_read(device);

	loan_set(loan, "spidev", spidev);
	loan_set(loan, "names", names);
	loan_set(loan, "colors", colors);
	for_each_setting(control)
		if (g_hash_table_lookup(settings, control))
			loan_set(loan, control_name(control), g_hash_table_lookup(settings, control));
}

GKeyFile *handover_begin(const struct device *device, const char *program)
{
	GKeyFile *loan = loan_new(device->name);
	int locked;

	load_spidev();
	wait_for_udev();
	locked = lock_handover();
	loan_die_if_lent(device->name);
	refuse_if_in_use(device);
	record_panel(loan, device);
	loan_set(loan, "program", program);
	loan_claim(loan);
	child_block_signals();
	if (!loan_store(loan))
		quit(EXIT_FAILURE);
	close(locked);
	return loan;
}

static bool unbind_driver(GKeyFile *loan)
{
	int locked = lock_handover();

	g_autoptr(GArray) used = pins_list_used();
	bool done = ask_driver(loan, DRIVER_NAME, "unbind");

	pins_record_freed(loan, used);
	close(locked);
	if (done && !loan_get(loan, "reset")) {
		note("%s: cannot find the panel's pins; that needs /dev/gpiochip0 and the like",
		     loan_get(loan, "device"));
		return false;
	}
	return done;
}

/*
 * The mode and the word size belong to the SPI device and outlast its driver. The borrower gets
 * them without SPI_3WIRE, which forbids ordinary transfers, and the driver gets its own back.
 */
static bool record_spi_mode(GKeyFile *loan)
{
	int fd = open(loan_get(loan, "spidev"), O_RDWR | O_CLOEXEC);
	uint32_t mode;
	uint8_t bits;
	bool done;

	if (fd < 0 || ioctl(fd, SPI_IOC_RD_MODE32, &mode) ||
	    ioctl(fd, SPI_IOC_RD_BITS_PER_WORD, &bits)) {
		note("cannot use %s: %s", loan_get(loan, "spidev"), g_strerror(errno));
		return false;
	}
	loan_set_number(loan, "spi-mode", mode);
	loan_set_number(loan, "spi-bits", bits);
	done = loan_store(loan);
	mode &= ~SPI_3WIRE;
	if (done)
		ioctl(fd, SPI_IOC_WR_MODE32, &mode);
	close(fd);
	return done;
}

static void restore_spi_mode(GKeyFile *loan)
{
	int fd = open(loan_get(loan, "spidev"), O_RDWR | O_CLOEXEC);
	uint32_t mode = loan_get_number(loan, "spi-mode");
	uint8_t bits = loan_get_number(loan, "spi-bits");

	if (fd < 0 || ioctl(fd, SPI_IOC_WR_MODE32, &mode) ||
	    ioctl(fd, SPI_IOC_WR_BITS_PER_WORD, &bits))
		note("cannot restore the mode of %s: %s", loan_get(loan, "spidev"),
		     g_strerror(errno));
	if (fd >= 0)
		close(fd);
}

bool handover_to_spidev(GKeyFile *loan, const struct device *device)
{
	bus_pins_restore(device->name);
	/*
	 * Show any waiting frame first. Unbinding would show it too, but a process that is waiting
	 * for that frame would get an error.
	 */
	device_try_write(device, "freeze", "1");
	kept_discard(device->name);
	traffic_start(device->name);
	if (!unbind_driver(loan))
		return false;
	/* The first call skipped the panel's chip select, because the driver was still bound. */
	bus_pins_restore(loan_get(loan, "device"));
	pins_prepare(loan);
	override_driver(loan, "spidev");
	if (!ask_driver(loan, "spidev", "bind") || !record_spi_mode(loan))
		return false;
	wait_for_udev();
	return true;
}

/* The console would draw over the borrower's picture before the panel has its settings again. */
static bool bind_without_console(GKeyFile *loan)
{
	g_autofree char *console = read_text(PARAMETERS, "console");

	if (console && !loan_get(loan, "console-parameter")) {
		loan_set(loan, "console-parameter", console);
		loan_store(loan);
	}
	write_text(PARAMETERS, "console", "N");
	return ask_driver(loan, DRIVER_NAME, "bind");
}

static bool bind_driver(GKeyFile *loan)
{
	int locked = lock_handover();
	bool done = is_bound(loan, DRIVER_NAME) || bind_without_console(loan);

	if (loan_get(loan, "console-parameter"))
		write_text(PARAMETERS, "console", loan_get(loan, "console-parameter"));
	close(locked);
	return done;
}

/* The driver cleans differently once clean_delay_ms has been written, even with its default. */
static void repeat_own_clean_delay(const struct device *device, GKeyFile *loan)
{
	static const char name[] = "clean_delay_ms";
	struct conf *saved = saved_try_load();

	if (!saved)
		return;
	if (loan_get(loan, name) && saved_get(saved, device, name))
		device_try_write(device, name, loan_get(loan, name));
	conf_free(saved);
}

static void restore_settings(GKeyFile *loan)
{
	g_autofree char *name = g_strdup(loan_get(loan, "device"));
	g_autofree char *directory = g_strconcat(DEVICES, name, "/epaper", NULL);
	const struct device device = { .name = name, .controls = directory };

	g_autoptr(GHashTable) settings = settings_new();

	for_each_setting(control)
		settings_put(settings, control, g_strdup(loan_get(loan, control_name(control))));
	settings_return_to(&device, settings);
	repeat_own_clean_delay(&device, loan);
	device_try_write(&device, "freeze", "0");
}

bool handover_to_driver(GKeyFile *loan)
{
	/* The mode is recorded just before the borrower starts, and restored just before unbind. */
	if (is_bound(loan, "spidev") && loan_get(loan, "spi-mode")) {
		if (!pins_make_safe(loan))
			return false;
		restore_spi_mode(loan);
	}
	traffic_stop(loan_get(loan, "device"));
	if (is_bound(loan, "spidev") && !ask_driver(loan, "spidev", "unbind"))
		return false;
	bus_pins_restore(loan_get(loan, "device"));
	override_driver(loan, "");
	if (!bind_driver(loan))
		return false;
	restore_settings(loan);
	/* For as long as the record is there, udev's "epdctl restore" leaves the settings alone. */
	wait_for_udev();
	loan_end(loan);
	return true;
}

GKeyFile *handover_adopt(const char *device)
{
	int locked = lock_handover();
	GKeyFile *loan = loan_load(device);

	if (loan && loan_has_lender(loan))
		loan_die_if_lent(device);
	if (loan) {
		loan_claim(loan);
		loan_store(loan);
	}
	close(locked);
	return loan;
}
