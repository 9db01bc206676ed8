/* SPDX-License-Identifier: GPL-2.0-only */
/* What the driver has written to the kernel's log. */
#ifndef EPDCTL_KERNEL_LOG_H
#define EPDCTL_KERNEL_LOG_H

/* Its lines and no others, as dmesg prints them; NULL if the log is closed to us. */
char **kernel_log_read(void);

#endif
