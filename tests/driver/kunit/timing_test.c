// SPDX-License-Identifier: GPL-2.0-only
/* Distinguishing an interrupted refresh from a short waveform. */

#include <kunit/test.h>

#include "controller/timing.h"

#define WELL	SSD16XX_ENDED_WELL
#define DOUBT	SSD16XX_ENDED_IN_DOUBT
#define EARLY	SSD16XX_ENDED_EARLY

static const struct history {
	const char *name;
	struct ssd16xx_timing timing;
	struct {
		unsigned int ms;
		enum ssd16xx_ending ending;
	} refreshes[5];
} histories[] = {
	{ "a brown-out", { .rated_ms = 2400 },
	  { { 2500, WELL }, { 1200, DOUBT }, { 2450, WELL } } },
	{ "a brown-out in the cold", { .rated_ms = 2400 },
	  { { 2500, WELL }, { 9000, WELL }, { 4500, DOUBT }, { 9000, WELL } } },
	{ "a short waveform", { .rated_ms = 15000 },
	  { { 5500, DOUBT }, { 5510, WELL }, { 5490, WELL } } },
	{ "half its rating from the start", { .rated_ms = 3500 }, { { 1700, WELL } } },
	{ "a brown-out in the first third", { .rated_ms = 2400 },
	  { { 900, DOUBT }, { 2700, WELL } } },
	{ "40% shorter each time", { .rated_ms = 2400 },
	  { { 20000, WELL }, { 12000, DOUBT }, { 7200, WELL }, { 4320, DOUBT }, { 2600, WELL } } },
	{ "far shorter twice", { .rated_ms = 2400 },
	  { { 9000, WELL }, { 5000, DOUBT }, { 2000, DOUBT }, { 2000, WELL } } },
	{ "no waveform", { .rated_ms = 2400 }, { { 9, DOUBT }, { 9, EARLY }, { 9, EARLY } } },
	{ "no waveform, unrated", {}, { { 9, DOUBT }, { 9, EARLY } } },
	{ "no optional waveform", { .rated_ms = 400, .optional = true },
	  { { 9, DOUBT }, { 9, DOUBT } } },
	{ "a host waveform", { .rated_ms = 3800, .from_host = true },
	  { { 3900, WELL }, { 1800, DOUBT }, { 1800, EARLY }, { 3900, WELL } } },
};

static void history_name(const struct history *history, char *name)
{
	strscpy(name, history->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(history, histories, history_name);

static void lengths_are_judged(struct kunit *test)
{
	const struct history *history = test->param_value;
	struct ssd16xx_timing timing = history->timing;
	int i;

	for (i = 0; i < ARRAY_SIZE(history->refreshes) && history->refreshes[i].ms; i++) {
		unsigned int ms = history->refreshes[i].ms;

		KUNIT_EXPECT_EQ_MSG(test, ssd16xx_timing_judge(&timing, ms, ms),
				    history->refreshes[i].ending, "refresh %d", i);
	}
}

static void a_late_look_at_busy_teaches_nothing_wrong(struct kunit *test)
{
	struct ssd16xx_timing timing = { .rated_ms = 270 };

	KUNIT_EXPECT_EQ(test, ssd16xx_timing_judge(&timing, 200, 900), WELL);
	KUNIT_EXPECT_EQ(test, ssd16xx_timing_judge(&timing, 270, 270), WELL);
}

static const struct ssd16xx_timing never_run;

static void a_partial_as_long_as_the_fast_refresh_is_that_one(struct kunit *test)
{
	const struct ssd16xx_timing full = { .last_ms = 4000 }, fast = { .last_ms = 1400 };
	struct ssd16xx_timing partial = { .optional = true, .last_ms = 1390 };

	KUNIT_EXPECT_TRUE(test, ssd16xx_timing_lacks_partial(&partial, &full, &fast));
	partial.last_ms = 400;
	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &full, &fast));
	partial.last_ms = 2000;
	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &full, &fast));
}

static void a_slow_batch_s_partial_is_not_taken_for_a_flash(struct kunit *test)
{
	const struct ssd16xx_timing full = { .last_ms = 1250 }, fast = { .last_ms = 960 };
	const struct ssd16xx_timing partial = { .optional = true, .last_ms = 960 };

	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &full, &fast));
}

static void a_partial_that_was_once_quick_is_not_the_fast_refresh(struct kunit *test)
{
	const struct ssd16xx_timing full = { .last_ms = 4000 }, fast = { .last_ms = 1400 };
	struct ssd16xx_timing partial = { .optional = true };

	ssd16xx_timing_judge(&partial, 400, 400);
	ssd16xx_timing_judge(&partial, 1390, 1390);
	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &full, &fast));
}

static void a_cold_partial_is_not_taken_for_a_full_one(struct kunit *test)
{
	const struct ssd16xx_timing partial = { .optional = true, .last_ms = 3200 };
	const struct ssd16xx_timing cold = { .last_ms = 20000 }, warm = { .last_ms = 3200 };

	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &cold, &never_run));
	KUNIT_EXPECT_TRUE(test, ssd16xx_timing_lacks_partial(&partial, &warm, &never_run));
}

static void one_short_partial_does_not_mean_that_there_is_none(struct kunit *test)
{
	struct ssd16xx_timing partial = { .rated_ms = 400, .partial = true, .optional = true };
	const struct ssd16xx_timing full = { .last_ms = 3200 };

	ssd16xx_timing_judge(&partial, 9, 9);
	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &full, &never_run));
	ssd16xx_timing_judge(&partial, 9, 9);
	KUNIT_EXPECT_TRUE(test, ssd16xx_timing_lacks_partial(&partial, &full, &never_run));
	ssd16xx_timing_judge(&partial, 400, 400);
	KUNIT_EXPECT_FALSE(test, ssd16xx_timing_lacks_partial(&partial, &full, &never_run));
}

static struct kunit_case timing_cases[] = {
	KUNIT_CASE_PARAM(lengths_are_judged, history_gen_params),
	KUNIT_CASE(a_late_look_at_busy_teaches_nothing_wrong),
	KUNIT_CASE(a_partial_as_long_as_the_fast_refresh_is_that_one),
	KUNIT_CASE(a_slow_batch_s_partial_is_not_taken_for_a_flash),
	KUNIT_CASE(a_partial_that_was_once_quick_is_not_the_fast_refresh),
	KUNIT_CASE(a_cold_partial_is_not_taken_for_a_full_one),
	KUNIT_CASE(one_short_partial_does_not_mean_that_there_is_none),
	{}
};

static struct kunit_suite timing_suite = {
	.name = "ssd16xx_timing",
	.test_cases = timing_cases,
};

kunit_test_suite(timing_suite);
