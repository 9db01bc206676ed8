/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pins of a panel's SPI bus. The kernel gives them their functions once, when the SPI
 * controller probes, and does not notice a program that changes them. All this needs root.
 * @device is like "spi0.0".
 */
#ifndef EPDCTL_BUS_PINS_H
#define EPDCTL_BUS_PINS_H

#include <stdbool.h>

/*
 * Returns a message that names the clock and data pins that have lost their SPI function, and sets
 * @cure. Returns NULL if there are none.
 */
char *bus_pins_describe_lost(const char *device, char **cure);

/* Restores the functions of the changed pins, where that is safe. Returns true if it did any. */
bool bus_pins_restore(const char *device);

#endif
