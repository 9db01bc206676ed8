/* SPDX-License-Identifier: GPL-2.0-only */
/* A picture on which a wrong panel name or setting shows at a glance. */
#ifndef EPDCTL_TEST_CARD_H
#define EPDCTL_TEST_CARD_H

#include "render.h"

GdkPixbuf *test_card(int width, int height, enum inks inks, const char *panel);

#endif
