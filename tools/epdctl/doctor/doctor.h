/* SPDX-License-Identifier: GPL-2.0-only */
/* The doctor's examinations, in the order in which a picture gets to the glass. */
#ifndef EPDCTL_DOCTOR_H
#define EPDCTL_DOCTOR_H

#include "boot/boot-config.h"
#include "device/device.h"
#include "report.h"

/* Returns a struct overlay for each panel that config.txt asks for. */
GArray *diagnose_config(const struct boot_config *boot);

/* Returns whether the module is loaded. */
bool diagnose_module(void);

/* Whether the kernel has a device for each of @configured, and why any is not bound. */
void diagnose_bus(const GArray *configured, bool module_loaded);

void diagnose_panel(const struct device *device);

#endif
