/* SPDX-License-Identifier: GPL-2.0-only */
/* The functions of the pins on a Raspberry Pi's header, from pinctrl's folder in debugfs */
#ifndef EPDCTL_PINMUX_H
#define EPDCTL_PINMUX_H

#include <glib.h>

/* A pin that the kernel has given to a device. The strings are interned. */
struct muxed_pin {
	int gpio;
	const char *device;	/* "fe204000.spi" */
	const char *function;	/* The function that was assigned: "alt0" */
	const char *present;	/* The current function if it differs, or else NULL */
};

/* An array of struct muxed_pin. It is empty without root, or on a computer that is not a Pi. */
GArray *pinmux_list(void);

/* The number of the GPIO chip that has the header's pins, or -1 */
int pinmux_gpio_chip(void);

/* Switches @pin back to the function that the kernel assigned. Returns 0 or an errno value. */
int pinmux_restore(const struct muxed_pin *pin);

#endif
