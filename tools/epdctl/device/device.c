// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "cli.h"
#include "device.h"
#include "files.h"
#include "loan.h"
#include "startup.h"

#define DRIVER_DIRECTORY "/sys/bus/spi/drivers/" DRIVER_NAME

/* udev can take over 10 s to reach the panel while a single slow core is booting. */
#define STARTUP_LIMIT_S 20
#define STARTUP_POLL_MS 50

static char *wanted;
static GPtrArray *attached;

const GOptionEntry device_options[] = {
	TEXT_OPTION("device", 'd', &wanted,
		    "Which panel: spi0.0, card1, a device file or a panel name", "DEVICE"),
	{}
};

const char *device_wanted(void)
{
	return wanted;
}

/* The device file of the first child of @spi_device in @class. */
static char *find_node(const char *spi_device, const char *class, const char *pattern,
		       const char *dev_directory)
{
	g_autofree char *directory = g_build_filename(spi_device, class, NULL);

	g_auto(GStrv) children = list_files(directory, pattern);

	return children[0] ? system_path("%s/%s", dev_directory, basename(children[0])) : NULL;
}

static bool has_device_number(const char *path, const char *number)
{
	g_autofree char *actual = NULL;
	struct stat file;

	if (stat(path, &file) || !S_ISCHR(file.st_mode))
		return false;
	actual = g_strdup_printf("%u:%u", major(file.st_rdev), minor(file.st_rdev));
	return !g_strcmp0(actual, number);
}

/* In a container the card's device file can have any name, so find it by its device number. */
static char *find_card_here(const char *spi_device, const char *card)
{
	static const char *const places[] = { "/dev/epaper", "/dev/dri", "/dev" };
	g_autofree char *directory = g_build_filename(spi_device, "drm", basename(card), NULL);
	g_autofree char *number = read_text(directory, "dev");

	if (wanted && has_device_number(wanted, number))
		return g_strdup(wanted);
	if (has_device_number(card, number))
		return g_strdup(card);
	for (size_t i = 0; i < G_N_ELEMENTS(places); i++) {
		g_autofree char *place = system_path("%s", places[i]);

		g_auto(GStrv) paths = list_files(place, "*");

		for (char **path = paths; *path; path++)
			if (has_device_number(*path, number))
				return g_strdup(*path);
	}
	return g_strdup(card);
}

static bool is_node(const char *node, const char *name)
{
	g_autofree char *resolved = realpath(name, NULL);

	return node && (g_str_equal(basename(node), name) || !g_strcmp0(node, resolved));
}

static bool is_wanted(const struct device *device)
{
	/*
	 * A loan lasts from before the driver is unbound until the panel's settings are restored,
	 * so a bound panel may still be lent.
	 */
	if (loan_exists(device->name))
		return false;
	return !wanted || g_str_equal(wanted, device->name) || g_str_equal(wanted, device->node) ||
	       is_node(device->card, wanted) || is_node(device->framebuffer, wanted) ||
	       device_reads(device, "panel", wanted);
}

static void device_free(void *data)
{
	struct device *device = data;

	g_free(device->name);
	g_free(device->controls);
	g_free(device->card);
	g_free(device->node);
	g_free(device->framebuffer);
	g_free(device);
}

static GPtrArray *scan(void)
{
	g_autofree char *driver = system_path(DRIVER_DIRECTORY);

	g_auto(GStrv) paths = list_files(driver, "spi*");
	GPtrArray *devices = g_ptr_array_new_with_free_func(device_free);

	for (char **path = paths; *path; path++) {
		struct device *device = g_new(struct device, 1);

		device->name = g_path_get_basename(*path);
		device->controls = g_build_filename(*path, "epaper", NULL);
		device->card = find_node(*path, "drm", "card*", "/dev/dri");
		device->framebuffer = find_node(*path, "graphics", "fb*", "/dev");
		device->node = device->card ? find_card_here(*path, device->card) : NULL;
		if (device->card && is_wanted(device))
			g_ptr_array_add(devices, device);
		else
			device_free(device);
	}
	return devices;
}

const GPtrArray *device_list(void)
{
	if (!attached)
		attached = scan();
	if (wanted && !attached->len) {
		loan_die_if_lent(wanted);
		die(EXIT_NO_PANEL, "'%s' is not an attached panel; 'epdctl doctor' lists them",
		    wanted);
	}
	return attached;
}

/*
 * Whether --device names an attached panel in a way that no other panel could match. A panel's
 * model name could also match one that binds later.
 */
static bool choice_is_settled(void)
{
	return wanted && attached->len && !device_reads(attached->pdata[0], "panel", wanted);
}

/* Looks for the panels anew. Returns why they are not ready, or NULL. */
static const char *rescan(void)
{
	g_autofree char *driver = system_path(DRIVER_DIRECTORY);
	/* Check this before the scan, so that a panel that binds in between is not missed. */
	bool more_to_come = startup_awaits_driver(driver);
	const char *why = NULL;

	g_clear_pointer(&attached, g_ptr_array_unref);
	attached = scan();
	if (more_to_come && !choice_is_settled() && !loan_exists(wanted))
		return attached->len ? "the driver has not bound to every panel" :
				       "the driver has not bound to the panel";
	for (guint i = 0; i < attached->len; i++) {
		const struct device *device = attached->pdata[i];

		why = why ?: startup_unfinished(device->name, device->controls, device->node);
	}
	return why;
}

static void await_startup(void)
{
	gint64 start = g_get_monotonic_time();
	bool tell_user = isatty(STDERR_FILENO);
	const char *why;

	while ((why = rescan())) {
		gint64 waited_s = (g_get_monotonic_time() - start) / G_USEC_PER_SEC;

		if (waited_s >= STARTUP_LIMIT_S) {
			note("after %d s, %s", STARTUP_LIMIT_S, why);
			return;
		}
		if (waited_s && tell_user) {
			note("%s; waiting up to %d s", why, STARTUP_LIMIT_S);
			tell_user = false;
		}
		g_usleep(STARTUP_POLL_MS * 1000);
	}
}

/* A container sees every panel in /sys, but has the cards of only those that it was given. */
static const struct device *only_one_with_card(const GPtrArray *devices)
{
	const struct device *found = NULL;

	for (guint i = 0; i < devices->len; i++) {
		const struct device *device = devices->pdata[i];

		if (access(device->node, F_OK))
			continue;
		if (found)
			return NULL;
		found = device;
	}
	return found;
}

const struct device *device_get_at_once(void)
{
	const GPtrArray *devices = device_list();
	const struct device *only;
	GString *choices;

	/* The command may be meant for the lent panel, so do not fall back to another one. */
	if (!wanted)
		loan_die_if_lent(NULL);
	if (!devices->len)
		die(EXIT_NO_PANEL, "no panel found; 'epdctl doctor' says why");
	only = devices->len == 1 ? devices->pdata[0] : only_one_with_card(devices);
	if (only)
		return only;

	choices = g_string_new(NULL);
	for (guint i = 0; i < devices->len; i++) {
		const struct device *device = devices->pdata[i];

		g_string_append_printf(choices, "\n  --device %s   (%s, %s)", device->name,
				       device_read(device, "panel"), device->card);
	}
	die(EXIT_USAGE, "there are %u panels; choose one:%s", devices->len, choices->str);
}

const struct device *device_get(void)
{
	static const struct device *device;

	if (!device) {
		await_startup();
		device = device_get_at_once();
	}
	return device;
}

char *device_try_read(const struct device *device, const char *control)
{
	return read_text(device->controls, control);
}

char *device_read(const struct device *device, const char *control)
{
	char *value = device_try_read(device, control);
	const char *reason = g_strerror(errno);

	if (value)
		return value;
	loan_die_if_lent(device->name);
	die(EXIT_NO_PANEL, "%s: cannot read %s: %s", device->name, control, reason);
}

long device_read_number(const struct device *device, const char *control)
{
	g_autofree char *value = device_read(device, control);

	return strtol(value, NULL, 10);
}

bool device_reads(const struct device *device, const char *control, const char *value)
{
	g_autofree char *actual = device_try_read(device, control);

	return !g_strcmp0(actual, value);
}

char *device_read_mode(const struct device *device)
{
	g_autofree char *card = g_strdup_printf("%s/../drm/%s", device->controls,
						basename(device->card));
	g_auto(GStrv) connectors = list_files(card, "card*");
	char *mode = connectors[0] ? read_text(connectors[0], "modes") : NULL;

	return mode ? g_strdelimit(mode, "\n", '\0') : NULL;
}

int device_try_write(const struct device *device, const char *control, const char *value)
{
	return write_text(device->controls, control, value);
}

int device_explain_write(const struct device *device, const char *control, const char *value,
			 int error)
{
	const char *reason = g_strerror(error);
	int code = EXIT_USAGE;

	if (error == ENOENT && !file_exists(device->controls, NULL))
		loan_die_if_lent(device->name);
	switch (error) {
	case EINVAL:
		reason = "not a valid value";
		break;
	case ERANGE:
		reason = "out of range";
		break;
	case ENOENT:
	case EOPNOTSUPP:
		reason = "this panel does not have that";
		break;
	case EACCES:
	case EPERM:
		reason = has_word("vcom_mv gate_count", control) ?
			 "permission denied; this setting can harm the screen, so it needs sudo" :
			 "permission denied; " JOIN_VIDEO_GROUP;
		code = EXIT_DENIED;
		break;
	case EROFS:
		reason = "/sys is read-only, as in a container; set it on the host, or mount /sys writable";
		code = EXIT_FAILURE;
		break;
	default:
		code = EXIT_FAILURE;
	}
	note("%s: %s=%s: %s", device->name, basename(control), value, reason);
	return code;
}

void device_write(const struct device *device, const char *control, const char *value)
{
	int error = device_try_write(device, control, value);

	if (error)
		quit(device_explain_write(device, control, value, error));
}
