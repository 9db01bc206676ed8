/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's sysfs controls that epdctl shows and sets. */
#ifndef EPDCTL_CONTROLS_H
#define EPDCTL_CONTROLS_H

#include <stdbool.h>

enum control_type { CONTROL_WORD, CONTROL_NUMBER, CONTROL_LIST };

struct control {
	/* Relative to the epaper directory; its last part is the control's name. */
	const char *path;
	enum control_type type;
	/* The values, for people; NULL if it is read-only. */
	const char *accepts;
};

/* Ends with a NULL path. */
extern const struct control controls[];

const char *control_name(const struct control *control);

/* NULL unless @name can be set. */
const struct control *setting_find(const char *name);

#endif
