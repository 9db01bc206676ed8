/* SPDX-License-Identifier: GPL-2.0-only */
/* Pictures in memory, as the tests draw and convert them. Mirrored in ../guest/native.py. */
#ifndef EPDTEST_IMAGE_H
#define EPDTEST_IMAGE_H

#include <stdint.h>

struct image {
	uint8_t *pixels;
	uint32_t format;	/* XRGB8888, ARGB8888, RGB565 or R1 */
	uint32_t pitch;
};

/* Older libdrm headers lack DRM_FORMAT_R1. */
#define FORMAT_R1 0x20203152

#endif
