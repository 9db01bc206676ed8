// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times the driver's conversions and the kernel's on one picture. Write its
 * XRGB8888 pixels to epd-bench/picture in debugfs, then read the other files.
 */

#include <linux/bitmap.h>
#include <linux/debugfs.h>
#include <linux/iosys-map.h>
#include <linux/ktime.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include <drm/drm_format_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>

#include "pixels/convert.h"

#define WIDTH	400
#define HEIGHT	300
/* Only the fastest run is reported, to leave out time spent in interrupts. */
#define RUNS	8

struct contestant {
	const char *name;
	void (*convert)(void);
	u64 best_ns;
	u32 white_pixels;
};

static u32 picture[WIDTH * HEIGHT];
static DECLARE_BITMAP(plane, WIDTH * HEIGHT);
static struct drm_format_conv_state scratch = DRM_FORMAT_CONV_STATE_INIT;
static struct dentry *folder;

static struct ssd16xx_converter converter;

static void convert_by_driver(enum ssd16xx_dither dither, enum ssd16xx_inks inks)
{
	static u8 color_plane[WIDTH * HEIGHT / 8];
	struct ssd16xx_frame frame = {
		.planes = { (u8 *)plane, color_plane },
		.width = WIDTH,
		.height = HEIGHT,
		.pitch = WIDTH / 8,
		.inks = inks,
	};
	const struct ssd16xx_source source = {
		.pixels = (u8 *)picture,
		.pitch = 4 * WIDTH,
		.format = DRM_FORMAT_XRGB8888,
	};
	const struct drm_rect window = ssd16xx_frame_window(&frame);

	converter.dither = dither;
	ssd16xx_convert(&converter, &frame, &source, &window);
}

static void convert_by_threshold(void)
{
	convert_by_driver(SSD16XX_DITHER_NONE, SSD16XX_INKS_MONO);
}

static void convert_auto(void)
{
	convert_by_driver(SSD16XX_DITHER_AUTO, SSD16XX_INKS_MONO);
}

static void convert_auto_with_red(void)
{
	convert_by_driver(SSD16XX_DITHER_AUTO, SSD16XX_INKS_RED);
}

static void convert_by_kernel(void)
{
	const struct drm_framebuffer fb = {
		.format = drm_format_info(DRM_FORMAT_XRGB8888),
		.pitches = { 4 * WIDTH },
	};
	const struct drm_rect clip = { .x2 = WIDTH, .y2 = HEIGHT };
	const struct iosys_map from = IOSYS_MAP_INIT_VADDR(picture);
	struct iosys_map to = IOSYS_MAP_INIT_VADDR(plane);

	drm_fb_xrgb8888_to_mono(&to, NULL, &from, &fb, &clip, &scratch);
}

static struct contestant contestants[] = {
	{ "auto", convert_auto },
	{ "red", convert_auto_with_red },
	{ "none", convert_by_threshold },
	{ "kernel", convert_by_kernel },
};

static void time_contestant(struct contestant *contestant)
{
	int run;

	bitmap_zero(plane, WIDTH * HEIGHT);
	contestant->best_ns = U64_MAX;
	for (run = 0; run < RUNS; run++) {
		u64 start = ktime_get_ns();

		contestant->convert();
		contestant->best_ns = min(contestant->best_ns, ktime_get_ns() - start);
	}
	contestant->white_pixels = bitmap_weight(plane, WIDTH * HEIGHT);
}

static ssize_t picture_write(struct file *file, const char __user *data, size_t size, loff_t *pos)
{
	unsigned int i;

	if (size != sizeof(picture))
		return -EINVAL;
	if (copy_from_user(picture, data, size))
		return -EFAULT;
	for (i = 0; i < ARRAY_SIZE(contestants); i++)
		time_contestant(&contestants[i]);

	return size;
}

static const struct file_operations picture_fops = {
	.owner = THIS_MODULE,
	.write = picture_write,
};

static int __init race_init(void)
{
	unsigned int i;

	folder = debugfs_create_dir("epd-bench", NULL);
	debugfs_create_file("picture", 0200, folder, NULL, &picture_fops);
	for (i = 0; i < ARRAY_SIZE(contestants); i++) {
		struct dentry *own = debugfs_create_dir(contestants[i].name, folder);

		debugfs_create_u64("best_ns", 0400, own, &contestants[i].best_ns);
		debugfs_create_u32("white_pixels", 0400, own, &contestants[i].white_pixels);
	}

	return 0;
}
module_init(race_init);

static void __exit race_exit(void)
{
	debugfs_remove(folder);
	drm_format_conv_state_release(&scratch);
}
module_exit(race_exit);

MODULE_DESCRIPTION("Benchmark of ssd16xx_epd's pixel conversion");
MODULE_LICENSE("GPL");
