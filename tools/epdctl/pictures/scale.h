/* SPDX-License-Identifier: GPL-2.0-only */
/* Scaling a picture row by row, so that the whole source never has to be in memory. */
#ifndef EPDCTL_SCALE_H
#define EPDCTL_SCALE_H

#include "layout.h"

/* The visible part of @source, scaled but not yet turned */
GdkPixbuf *scale_source(const struct source *source, const struct layout *layout);

#endif
