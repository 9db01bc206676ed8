/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver's sysfs controls that epdctl shows and sets. */
#ifndef EPDCTL_CONTROLS_H
#define EPDCTL_CONTROLS_H

#include <stdbool.h>

enum control_type {
	CONTROL_WORD,
	/* Words, separated by spaces */
	CONTROL_LIST,
	CONTROL_NUMBER,
	/* A number that is 0 or 1 */
	CONTROL_SWITCH,
	/* A number for which 0 turns the feature off */
	CONTROL_NUMBER_OR_OFF,
	/* A number of millidegrees Celsius */
	CONTROL_TEMPERATURE,
};

struct control {
	/* Relative to the epaper directory; its last part is the control's name. */
	const char *path;
	enum control_type type;
	/* What the setting does, for people. NULL if the control is read-only. */
	const char *meaning;
	/* The values of a CONTROL_WORD, separated by spaces */
	const char *words;
	/* The range of a number, unless both are 0 */
	int min, max;
	/* Only the driver knows the valid values. Writing this setting starts no refresh. */
	bool driver_decides;
	/* Writing this setting makes the driver change another, which is later in the table. */
	struct implied_setting {
		const char *name;
		const char *value;
	} implies;
};

/* In the order in which to write the settings. Ends with a NULL path. */
extern const struct control controls[];

#define for_each_setting(control) \
	for (const struct control *control = setting_next(NULL); control; \
	     control = setting_next(control))

/* The setting after @control, or the first if that is NULL */
const struct control *setting_next(const struct control *control);

/* NULL unless @name can be set. */
const struct control *setting_find(const char *name);

const char *control_name(const struct control *control);

static inline bool control_type_is_number(enum control_type type)
{
	return type != CONTROL_WORD && type != CONTROL_LIST;
}

#endif
