/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions of the pins on a Raspberry Pi's header, from pinctrl's folder in debugfs */
#ifndef EPDCTL_PINMUX_H
#define EPDCTL_PINMUX_H

#include <glib.h>

/* A pin that the kernel has given to a device. The strings are interned. */
struct muxed_pin {
	int gpio;
	const char *device;	/* "fe204000.spi" */
	const char *function;	/* The one that it was given: "alt0" */
	const char *present;	/* The one that it has, if that differs; otherwise NULL */
};

/* A struct muxed_pin for each. There are none without root, or on another computer. */
GArray *pinmux_list(void);

/* The number of the GPIO chip that has those pins, or -1 */
int pinmux_gpio_chip(void);

/* Gives @pin its function back. Returns 0 or an errno value. */
int pinmux_restore(const struct muxed_pin *pin);

#endif
