/* SPDX-License-Identifier: GPL-2.0-only */
/* Keeps white and pale shapes on transparency visible, though transparency becomes white. */
#ifndef EPDCTL_OUTLINE_H
#define EPDCTL_OUTLINE_H

#include "layout.h"

/* Draws on @part, which scale_source() made of @source and @layout, if it has such shapes. */
void outline_pale_shapes(GdkPixbuf *part, const struct source *source, const struct layout *layout,
			 enum inks inks);

#endif
