/* SPDX-License-Identifier: GPL-2.0-only */
/* Applying a parameter to an overlay or a base tree, as the Raspberry Pi's firmware does. */
#ifndef EPDCTL_DTPARAM_H
#define EPDCTL_DTPARAM_H

#include "fdt.h"

/* @parameter is NAME or NAME=VALUE. Returns false if @root has no such parameter, or is NULL. */
bool dtparam_apply(struct fdt_node *root, const char *parameter);

/* Whether a parameter's @value means "on" */
bool dtparam_is_on(const char *value);

#endif
