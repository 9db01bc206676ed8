/* SPDX-License-Identifier: GPL-2.0-only */
/* The overlay's rotation for landscape or portrait, the same way up as in the maker's library. */
#ifndef EPDCTL_ORIENTATION_H
#define EPDCTL_ORIENTATION_H

#include "panel-list.h"

enum orientation { LANDSCAPE, PORTRAIT };

int orientation_rotation(const struct panel *panel, enum orientation orientation);

#endif
