// SPDX-License-Identifier: GPL-2.0-only
/* A copy of the driver's pure code, so that the driver need export nothing for the tests. */

#include <linux/module.h>

/* This module must not be loaded for a panel. */
#undef MODULE_DEVICE_TABLE
#define MODULE_DEVICE_TABLE(type, name)

#include "../../chips.c"
#include "../../convert.c"
#include "../../frame.c"
#include "../../lut.c"
#include "../../lut_file.c"
#include "../../lut_time.c"
#include "../../panels.c"
#include "../../policy.c"
#include "../../settings.c"
#include "../../timing.c"
#include "../../waveforms.c"

MODULE_DESCRIPTION("KUnit tests of the ssd16xx-epd driver");
MODULE_LICENSE("GPL");
