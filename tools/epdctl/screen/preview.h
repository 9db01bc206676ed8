/* SPDX-License-Identifier: GPL-2.0-only */
/* The screens that need no panel. */
#ifndef EPDCTL_SCREEN_PREVIEW_H
#define EPDCTL_SCREEN_PREVIEW_H

#include "pictures/preview.h"
#include "screen.h"

/* A panel that is only named. It has no picture and cannot be drawn on, but is a preview's model. */
struct screen *named_screen(struct preview_panel panel);

/* The PNG @file, for a screen like @model. Until it holds a picture, boxes go over @model's. */
struct screen *preview_screen(struct screen *model, const char *file);

/* Has each new picture of @preview written to @file as well. */
void preview_screen_copy_to(struct screen *preview, const char *file);

#endif
