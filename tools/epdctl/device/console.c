// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli.h"
#include "console.h"
#include "files.h"

/* Opening a console creates it, so set the font only on those that have a login prompt. */
#define LOGIN_CONSOLES 6
#define MIN_COLUMNS 50
#define MIN_ROWS 15

/* The kernel's own fonts, largest first. Which of them it has depends on its configuration. */
static const struct {
	const char *name;
	unsigned int width;
	unsigned int height;
} fonts[] = {
	{ "TER16x32", 16, 32 },
	{ "VGA8x16", 8, 16 },
	{ "VGA8x8", 8, 8 },
	{ "6x10", 6, 10 },
};

static unsigned int framebuffer_number(const char *path)
{
	return atoi(basename(path) + strlen("fb"));
}

static bool is_mapped(int fd, unsigned int console, unsigned int framebuffer)
{
	struct fb_con2fbmap map = { .console = console };

	return !ioctl(fd, FBIOGET_CON2FBMAP, &map) && map.framebuffer == framebuffer;
}

static int map_console(int fd, unsigned int console, unsigned int framebuffer)
{
	struct fb_con2fbmap map = { .console = console, .framebuffer = framebuffer };

	return ioctl(fd, FBIOPUT_CON2FBMAP, &map);
}

static int open_console(int number)
{
	g_autofree char *path = system_path("/dev/tty%d", number);

	return open(path, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

/* Takes a lock, because udev may run several "epdctl console reclaim" at once. */
static int open_framebuffer(const struct device *device)
{
	int fd = open(device->framebuffer, O_RDWR | O_CLOEXEC);

	if (fd >= 0)
		flock(fd, LOCK_EX);
	return fd;
}

/* With a NULL @name, the kernel chooses its default font for the screen. */
static bool load_font(int tty, const char *name)
{
	struct console_font_op request = {
		.op = KD_FONT_OP_SET_DEFAULT,
		.data = (unsigned char *)name,
	};

	return !ioctl(tty, KDFONTOP, &request);
}

/* Loads the largest font that gives MIN_COLUMNS and MIN_ROWS, or else the narrowest available. */
static bool fit_font(int tty, const struct fb_var_screeninfo *screen)
{
	for (size_t i = 0; i < G_N_ELEMENTS(fonts); i++)
		if (screen->xres / fonts[i].width >= MIN_COLUMNS &&
		    screen->yres / fonts[i].height >= MIN_ROWS && load_font(tty, fonts[i].name))
			return true;
	for (size_t i = G_N_ELEMENTS(fonts); i--;)
		if (load_font(tty, fonts[i].name))
			return true;
	return false;
}

/* A NULL @screen restores the default font. Returns whether the font of tty1 could be set. */
static bool set_fonts(const struct fb_var_screeninfo *screen)
{
	bool done = false;

	for (int number = LOGIN_CONSOLES; number; number--) {
		int tty = open_console(number);

		done = tty >= 0 && (screen ? fit_font(tty, screen) : load_font(tty, NULL));
		if (tty >= 0)
			close(tty);
	}
	return done;
}

int console_move_to(const struct device *device)
{
	struct fb_var_screeninfo screen;
	int fd, error = 0;

	if (!device->framebuffer) {
		note("%s has no /dev/fb device: this kernel has no fbdev emulation", device->name);
		return EXIT_FAILURE;
	}
	fd = open_framebuffer(device);
	if (fd < 0 || ioctl(fd, FBIOGET_VSCREENINFO, &screen))
		error = errno;
	for (unsigned int console = 1; !error && console <= MAX_NR_CONSOLES; console++)
		if (map_console(fd, console, framebuffer_number(device->framebuffer)))
			error = errno;
	if (fd >= 0)
		close(fd);
	if (error) {
		note("cannot move the console to %s: %s", device->framebuffer, g_strerror(error));
		return exit_code_for(error);
	}
	if (!set_fonts(&screen))
		note("the font is unchanged%s", geteuid() ? "; changing it needs sudo" : "");
	return EXIT_SUCCESS;
}

static int find_other_screen(void)
{
	g_autofree char *class = system_path("/sys/class/graphics");

	g_auto(GStrv) paths = list_files(class, "fb*");

	for (char **path = paths; *path; path++)
		if (file_exists(*path, "virtual_size") && !file_exists(*path, "device/epaper"))
			return framebuffer_number(*path);
	return -1;
}

void console_move_away(const struct device *device)
{
	int other = find_other_screen(), fd;
	bool off, moved = false;

	if (other < 0 || !device->framebuffer)
		return;
	fd = open_framebuffer(device);
	if (fd < 0)
		return;
	off = device_reads(device, "console", "0");
	for (unsigned int console = 1; off && console <= MAX_NR_CONSOLES; console++)
		if (is_mapped(fd, console, framebuffer_number(device->framebuffer)))
			moved |= !map_console(fd, console, other);
	close(fd);
	if (moved)
		set_fonts(NULL);
}
