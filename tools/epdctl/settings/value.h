/* SPDX-License-Identifier: GPL-2.0-only */
/* Converting a setting's value from what people write to the driver's spelling. */
#ifndef EPDCTL_VALUE_H
#define EPDCTL_VALUE_H

#include "device/controls.h"

/* Converts "Off" to "0", and "25C" to "25000". NULL if @typed is not valid for any panel. */
char *setting_value(const struct control *control, const char *typed);

/* Describes the valid values for a message, as in "0 or 1". */
char *setting_describe_values(const struct control *control);

/* Why setting_find() and setting_value() gave NULL */
char *setting_explain_unknown(const char *name);
char *setting_explain_invalid(const struct control *control, const char *typed);

/* A warning if @typed is valid but probably not what was meant, or else NULL. */
char *setting_warning(const struct control *control, const char *typed);

#endif
