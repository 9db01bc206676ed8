// SPDX-License-Identifier: GPL-2.0-only
/* A copy of the driver's pure code, so that the driver need export nothing for the tests. */

#include <linux/module.h>

/* Drop the device tables, so that this module is never autoloaded for a panel. */
#undef MODULE_DEVICE_TABLE
#define MODULE_DEVICE_TABLE(type, name)

#include "description/chips.c"
#include "pixels/convert.c"
#include "pixels/edges.c"
#include "pixels/frame.c"
#include "pixels/inks.c"
#include "pixels/source.c"
#include "description/lut.c"
#include "description/lut_file.c"
#include "description/lut_time.c"
#include "panels.c"
#include "refresh/policy.c"
#include "description/settings.c"
#include "controller/timing.c"
#include "description/waveforms.c"

MODULE_DESCRIPTION("KUnit tests of the ssd16xx-epd driver");
MODULE_LICENSE("GPL");
