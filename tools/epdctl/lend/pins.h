/* SPDX-License-Identifier: GPL-2.0-only */
/* Working the panel's control pins while neither the driver nor the borrower has them. */
#ifndef EPDCTL_LEND_PINS_H
#define EPDCTL_LEND_PINS_H

#include "device/loan.h"

/*
 * The kernel does not say which device has a GPIO line, so the panel's lines are taken to be those
 * that unbinding the driver frees. Call pins_list_used() before the unbind, and pins_record_freed()
 * after it.
 */
GArray *pins_list_used(void);
void pins_record_freed(GKeyFile *loan, const GArray *used_before);

/* The consumer label of line @offset of gpiochip@chip, as an interned string; or NULL */
const char *pins_holder(int chip, unsigned int offset);

/* Powers the controller and wakes it, and records at which level its BUSY pin rests. */
void pins_prepare(GKeyFile *loan);

/*
 * Waits for any refresh that the borrower left running, then turns the drive voltage off.
 * Returns false, having said why, if another program holds one of the pins.
 */
bool pins_make_safe(GKeyFile *loan);

#endif
