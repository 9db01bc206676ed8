/* SPDX-License-Identifier: GPL-2.0-only */
/* Capitals and digits for the test card, which must work on a system with no fonts. */
#ifndef EPDCTL_FONT_H
#define EPDCTL_FONT_H

#include <stdbool.h>

/* The width includes the gap to the next letter. */
#define FONT_WIDTH 6
#define FONT_HEIGHT 7

bool font_dot(char letter, int x, int y);

#endif
