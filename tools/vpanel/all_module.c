// SPDX-License-Identifier: GPL-2.0-only
/* One translation unit, because parsing kernel headers is most of the build time. */
#include "kernel/board.c"
#include "kernel/debugfs.c"
#include "kernel/gpio.c"
#include "kernel/irq.c"
#include "kernel/main.c"
#include "kernel/neighbor.c"
#include "kernel/options.c"
#include "kernel/panel.c"
#ifdef CONFIG_ARCH_BCM2835
#include "kernel/pi.c"
#endif
#include "kernel/spi.c"
#include "kernel/supply.c"
#include "kernel/thermal.c"
#include "kernel/trace.c"
#include "kernel/wire.c"
