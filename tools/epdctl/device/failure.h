/* SPDX-License-Identifier: GPL-2.0-only */
/* A cause and a cure, in the user's words, for each value of the sysfs file `error`. */
#ifndef EPDCTL_FAILURE_H
#define EPDCTL_FAILURE_H

struct failure {
	const char *error;
	const char *cause;
	const char *cure;
};

/* Never NULL: an error that a newer driver added gets general advice. */
const struct failure *failure_find(const char *error);

#endif
