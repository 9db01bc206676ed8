/* SPDX-License-Identifier: GPL-2.0-only */
/* The controller's self-tests. They need a board that is wired for reading back. */
#ifndef EPDCTL_SELF_TEST_H
#define EPDCTL_SELF_TEST_H

#include <stdbool.h>

/* What `epdctl check` runs by default. `break`, for cracked glass, runs only when it is named. */
#define ROUTINE_CHECKS "identity supply ram"
#define ALL_CHECKS ROUTINE_CHECKS " break"

struct self_test_result {
	const char *check;
	/* The sysfs file that has the result */
	const char *control;
	/* The message for any result but ok or unknown; NULL if the result is only information. */
	const char *cure;
};

/* Ends with a NULL check. */
extern const struct self_test_result self_test_results[];

bool self_test_is_bad(const struct self_test_result *result, const char *value);

#endif
