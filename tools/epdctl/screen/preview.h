/* SPDX-License-Identifier: GPL-2.0-only */
/* The screens that need no panel. */
#ifndef EPDCTL_SCREEN_PREVIEW_H
#define EPDCTL_SCREEN_PREVIEW_H

#include "pictures/preview.h"
#include "screen.h"

/*
 * A screen for a panel that is named but not attached. It has no picture and cannot be drawn on; it
 * serves as the @model of preview_screen().
 */
struct screen *named_screen(struct preview_panel panel);

/*
 * A screen that draws into the PNG @file, with the size and colours of @model. Until the file holds
 * a picture, boxes are drawn over @model's picture.
 */
struct screen *preview_screen(struct screen *model, const char *file);

/* Makes @preview write each new picture to @file as well. */
void preview_screen_copy_to(struct screen *preview, const char *file);

#endif
