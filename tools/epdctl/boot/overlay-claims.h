/* SPDX-License-Identifier: GPL-2.0-only */
/* What another Raspberry Pi overlay takes for itself, read from its .dtbo file. */
#ifndef EPDCTL_OVERLAY_CLAIMS_H
#define EPDCTL_OVERLAY_CLAIMS_H

#include <glib.h>
#include <stdbool.h>

struct overlay_claims {
	/* One bit for each GPIO, and for each chip select of spi0 */
	guint64 gpios;
	unsigned int chip_selects;
	bool i2s;
};

/* @parameters holds NAME or NAME=VALUE. Returns false if @data is not a devicetree. */
bool overlay_read_claims(struct overlay_claims *claims, const char *data, size_t length,
			 const GPtrArray *parameters);

#endif
