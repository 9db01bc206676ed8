/* SPDX-License-Identifier: GPL-2.0-only */
/* From a setting's value as people write it to the driver's spelling. */
#ifndef EPDCTL_VALUE_H
#define EPDCTL_VALUE_H

#include "device/controls.h"

/* "Off" gives "0", and "25C" "25000". NULL if no panel could take it. */
char *setting_value(const struct control *control, const char *typed);

/* What the setting takes, for people: "0 or 1". */
char *setting_describe_values(const struct control *control);

/* Why setting_find() and setting_value() gave NULL */
char *setting_explain_unknown(const char *name);
char *setting_explain_invalid(const struct control *control, const char *typed);

/* A warning if @typed is valid but hardly what was meant, or else NULL. */
char *setting_warning(const struct control *control, const char *typed);

#endif
