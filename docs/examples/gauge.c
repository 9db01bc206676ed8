// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws a gauge along the bottom of the screen, and leaves the rest of the picture.
 *
 *	make gauge && ./gauge 60
 */
#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#define DEVICE "/dev/epaper/fb"
/* A pixel is 32 bits: 0x00RRGGBB. */
#define BLACK 0x000000
#define WHITE 0xffffff

static uint8_t *pixels;
static struct fb_fix_screeninfo memory;

static void fill(int left, int top, int width, int height, uint32_t color)
{
	for (int y = top; y < top + height; y++) {
		uint32_t *row = (uint32_t *)(pixels + y * memory.line_length);

		for (int x = left; x < left + width; x++)
			row[x] = color;
	}
}

int main(int argc, char **argv)
{
	int percent = argc == 2 ? atoi(argv[1]) : -1;
	struct fb_var_screeninfo screen;
	int fd, top;

	if (percent < 0 || percent > 100)
		errx(2, "give a percentage, from 0 to 100");
	fd = open(DEVICE, O_RDWR);
	if (fd < 0 || ioctl(fd, FBIOGET_VSCREENINFO, &screen) ||
	    ioctl(fd, FBIOGET_FSCREENINFO, &memory))
		err(1, DEVICE);
	pixels = mmap(NULL, memory.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
	if (pixels == MAP_FAILED)
		err(1, DEVICE);

	top = screen.yres - 24;
	fill(4, top, screen.xres - 8, 20, BLACK);
	fill(6, top + 2, screen.xres - 12, 16, WHITE);
	fill(8, top + 4, (screen.xres - 16) * percent / 100, 12, BLACK);

	/* Hand the pixels to the driver now. It would notice them by itself a moment later. */
	if (fsync(fd))
		err(1, DEVICE);
	return 0;
}
