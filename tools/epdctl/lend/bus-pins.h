/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The clock and data pins of a panel's SPI bus. The kernel gives them their functions once, when the
 * SPI controller probes, and does not notice a program that changes them. All this needs root.
 */
#ifndef EPDCTL_BUS_PINS_H
#define EPDCTL_BUS_PINS_H

/* Those that have lost their function, as in "gpio10, gpio11"; or NULL. @device is like "spi0.0". */
char *bus_pins_changed(const char *device);

/* Gives those their functions back. The others, and the devices that use them, are not touched. */
void bus_pins_restore(const char *device);

#endif
