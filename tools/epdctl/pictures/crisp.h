/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing text, lines and flat colours in pure inks. */
#ifndef EPDCTL_CRISP_H
#define EPDCTL_CRISP_H

#include "render.h"

/* Leaves only photographs and gradients for dither(), sharpened. Pixels that are an ink stay. */
void crisp(GdkPixbuf *picture, enum inks inks);

#endif
