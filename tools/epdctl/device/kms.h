/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting a picture on a panel through atomic KMS. */
#ifndef EPDCTL_KMS_H
#define EPDCTL_KMS_H

#include <xf86drmMode.h>

#include "device.h"
#include "drawing.h"

struct kms {
	int fd;
	uint32_t connector;
	uint32_t crtc;
	uint32_t plane;
	drmModeModeInfo mode;
};

/* Opens the card as DRM master. Dies if another program stays master for several seconds. */
void kms_open(struct kms *kms, const struct device *device);

/* Closes the card, which frees its buffers and drops DRM master. The picture stays on the glass. */
void kms_close(struct kms *kms);

/* Whether @drawing, which lies within the mode, leaves some of the screen as it is */
bool kms_is_box(const struct kms *kms, const struct drawing *drawing);

/* Whether the running driver has the property epaper_box */
bool kms_takes_boxes(const struct kms *kms);

/*
 * @drawing must lie within the mode. If it has no picture, the driver's current one is refreshed.
 */
void kms_show(const struct kms *kms, const struct drawing *drawing);

#endif
