/* SPDX-License-Identifier: GPL-2.0-only */
/* Moving a panel's SPI device from the driver to spidev, and back. */
#ifndef EPDCTL_HANDOVER_H
#define EPDCTL_HANDOVER_H

#include "device/device.h"
#include "device/loan.h"

/* Stores the record of a loan to @program. Dies, with nothing changed, if the panel is in use. */
GKeyFile *handover_begin(const struct device *device, const char *program);

/* These two functions print the reason and return false if they fail. */
bool handover_to_spidev(GKeyFile *loan, const struct device *device);

/* Ends the loan. It also works after a handover in either direction that was interrupted. */
bool handover_to_driver(GKeyFile *loan);

/* Makes this process the lender of a panel whose lender has died. NULL if it is not lent. */
GKeyFile *handover_adopt(const char *device);

#endif
