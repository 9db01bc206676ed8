/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing text, lines and flat colours in pure inks. */
#ifndef EPDCTL_CRISP_H
#define EPDCTL_CRISP_H

#include "render.h"

/*
 * Pixels that are an ink stay, as does red on a yellow screen. Returns false if there are
 * photographs, which it only sharpens, or gradients: those are left for dither().
 */
bool crisp(GdkPixbuf *picture, enum inks inks);

#endif
