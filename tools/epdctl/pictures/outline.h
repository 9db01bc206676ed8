/* SPDX-License-Identifier: GPL-2.0-only */
/* Outlines white and pale shapes on a transparent background, which is itself drawn white. */
#ifndef EPDCTL_OUTLINE_H
#define EPDCTL_OUTLINE_H

#include "layout.h"

/* Draws any outlines onto @part, the result of scale_source() for @source and @layout. */
void outline_pale_shapes(GdkPixbuf *part, const struct source *source, const struct layout *layout,
			 enum inks inks);

#endif
