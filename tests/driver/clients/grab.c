// SPDX-License-Identifier: GPL-2.0-only
/* Writes the framebuffer that card0 scans out, whoever owns it, as a PPM file to stdout. */

#include <drm_fourcc.h>
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

int main(void)
{
	struct drm_mode_map_dumb map = { 0 };
	const unsigned char *pixels, *pixel;
	int fd = open("/dev/dri/card0", O_RDWR);
	drmModeRes *resources = drmModeGetResources(fd);
	drmModeCrtc *crtc;
	drmModeFB2 *fb;

	if (!resources)
		err(1, "/dev/dri/card0");

	crtc = drmModeGetCrtc(fd, resources->crtcs[0]);
	fb = crtc ? drmModeGetFB2(fd, crtc->buffer_id) : NULL;
	if (!fb)
		err(1, "nothing is being scanned out");
	if (fb->pixel_format != DRM_FORMAT_XRGB8888)
		errx(1, "the framebuffer is not XRGB8888");

	map.handle = fb->handles[0];
	if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		err(1, "cannot map the framebuffer");
	pixels = mmap(NULL, fb->offsets[0] + fb->pitches[0] * fb->height, PROT_READ, MAP_SHARED,
		      fd, map.offset);
	if (pixels == MAP_FAILED)
		err(1, "cannot map the framebuffer");

	printf("P6 %d %d 255\n", crtc->width, crtc->height);
	for (unsigned int y = crtc->y; y < crtc->y + crtc->height; y++) {
		for (unsigned int x = crtc->x; x < crtc->x + crtc->width; x++) {
			pixel = pixels + fb->offsets[0] + y * fb->pitches[0] + x * 4;
			putchar(pixel[2]);
			putchar(pixel[1]);
			putchar(pixel[0]);
		}
	}

	return 0;
}
