/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks of "epdctl doctor", from config.txt to the bound panel. */
#ifndef EPDCTL_DOCTOR_H
#define EPDCTL_DOCTOR_H

#include "boot/boot-tree.h"
#include "boot/overlay-params.h"
#include "findings.h"
#include "settings/saved.h"

#define MAKERS_DEMO_TEST \
	"To test the hardware, run its maker's demo with 'sudo epdctl lend -- DEMO'. If that\n" \
	"draws and 'epdctl test' does not, the fault is the panel's name or this driver."

/* Returns a struct overlay for each panel that config.txt asks for. */
GArray *diagnose_config(const struct boot_config *boot);

/*
 * These report the config.txt lines that conflict with a panel's pins. @ours is the panel's own
 * line. diagnose_config() calls them.
 */
void diagnose_pins(const struct boot_tree *tree, const struct boot_line *ours,
		   const struct overlay *overlay);
void diagnose_gpio_line(const struct boot_line *at, const struct overlay *overlay);

/* Why the panel, which is in @tree, cannot be wired to its bus as @overlay says; or NULL. */
char *wiring_mistake(const struct boot_tree *tree, const struct overlay *overlay);

/* Reports the devices that hold a pin of the SPI device @device. diagnose_bus() calls it. */
void diagnose_pinmux(const char *device, const struct overlay *overlay);

/* Adds the cure to the last finding, which must be that something else uses the panel's @pin. */
void advise_on_taken_pin(enum pin pin);

/* Returns whether the module is loaded. */
bool diagnose_module(void);

/* Whether the kernel has a device for each of @configured, and why any is not bound. */
void diagnose_bus(const GArray *configured, bool module_loaded);

/* Returns the saved settings, which are empty if the file cannot be read. */
struct conf *diagnose_settings_file(void);

void diagnose_panel(const struct device *device, const struct conf *saved);
void diagnose_settings(const struct conf *saved);

#endif
