/* SPDX-License-Identifier: GPL-2.0-only */
/* Putting a picture on a panel through atomic KMS. */
#ifndef EPDCTL_KMS_H
#define EPDCTL_KMS_H

#include <gdk-pixbuf/gdk-pixbuf.h>
#include <xf86drmMode.h>

#include "device.h"

struct kms {
	int fd;
	uint32_t connector;
	uint32_t crtc;
	uint32_t plane;
	drmModeModeInfo mode;
};

/* Takes the panel, after a short wait if somebody else has it; dies if they keep it. */
void kms_open(struct kms *kms, const struct device *device);

/* Gives the panel back, and frees all that was made for it. The picture stays. */
void kms_close(struct kms *kms);

/*
 * @picture is at least as large as the mode, or NULL to refresh the one that the driver has.
 * @refresh is a value of the epaper_refresh property, and @paced that of epaper_paced.
 */
void kms_show(const struct kms *kms, const GdkPixbuf *picture, const char *refresh, bool paced);

#endif
