/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver has written to the kernel's log. */
#ifndef EPDCTL_KERNEL_LOG_H
#define EPDCTL_KERNEL_LOG_H

/* The driver's lines, as dmesg prints them; NULL if we may not read the log. */
char **kernel_log_read(void);

#endif
