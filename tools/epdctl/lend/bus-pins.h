/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pins of a panel's SPI bus. The kernel gives them their functions once, when the SPI
 * controller probes, and does not notice a program that changes them. All this needs root.
 * @device is like "spi0.0".
 */
#ifndef EPDCTL_BUS_PINS_H
#define EPDCTL_BUS_PINS_H

#include <stdbool.h>

/* Names the clock and data pins that have lost their function, and sets @cure; NULL if none has. */
char *bus_pins_describe_lost(const char *device, char **cure);

/* Gives the changed pins their functions back, where that is safe. Returns whether it gave any. */
bool bus_pins_restore(const char *device);

#endif
