/* SPDX-License-Identifier: GPL-2.0-only */
/* The checks that a controller can run where the board lets it answer. */
#ifndef EPDCTL_SELF_TEST_H
#define EPDCTL_SELF_TEST_H

#include <stdbool.h>

/* `break` runs only when it is named. */
#define ROUTINE_CHECKS "identity supply ram"
#define ALL_CHECKS ROUTINE_CHECKS " break"

struct self_test_result {
	const char *check;
	const char *control;
	/* What any answer but ok or unknown means; NULL if the result is only information. */
	const char *cure;
};

/* Ends with a NULL check. */
extern const struct self_test_result self_test_results[];

bool self_test_is_bad(const struct self_test_result *result, const char *value);

#endif
