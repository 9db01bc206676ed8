// SPDX-License-Identifier: GPL-2.0-only
/* Telling an interrupted refresh from a short waveform. */

#include <kunit/test.h>

#include "controller/timing.h"

static bool accept(struct ssd16xx_timing *timing, unsigned int ms)
{
	return ssd16xx_timing_accept(timing, ms, ms);
}

static void a_refresh_cut_short_is_refused(struct kunit *test)
{
	struct ssd16xx_timing timing = { .rated_ms = 2400 };

	KUNIT_EXPECT_FALSE(test, accept(&timing, 1500));
	KUNIT_EXPECT_TRUE(test, accept(&timing, 2500));
	KUNIT_EXPECT_FALSE(test, accept(&timing, 2000));
	KUNIT_EXPECT_FALSE(test, accept(&timing, 1200));
	KUNIT_EXPECT_TRUE(test, accept(&timing, 2450));
}

static void a_short_waveform_is_learnt(struct kunit *test)
{
	struct ssd16xx_timing timing = { .rated_ms = 15000 };

	KUNIT_EXPECT_FALSE(test, accept(&timing, 8000));
	KUNIT_EXPECT_TRUE(test, accept(&timing, 8010));
	KUNIT_EXPECT_TRUE(test, accept(&timing, 7990));
}

static void no_waveform_at_all_is_never_learnt(struct kunit *test)
{
	struct ssd16xx_timing timing = { .rated_ms = 2400 }, unrated = {};

	KUNIT_EXPECT_FALSE(test, accept(&timing, 230));
	KUNIT_EXPECT_FALSE(test, accept(&timing, 230));
	KUNIT_EXPECT_FALSE(test, accept(&unrated, 230));
	KUNIT_EXPECT_FALSE(test, accept(&unrated, 230));
}

static void a_host_waveform_never_gets_shorter(struct kunit *test)
{
	struct ssd16xx_timing timing = { .rated_ms = 3800, .from_host = true };

	KUNIT_EXPECT_TRUE(test, accept(&timing, 3900));
	KUNIT_EXPECT_FALSE(test, accept(&timing, 3000));
	KUNIT_EXPECT_FALSE(test, accept(&timing, 3000));
}

static void a_late_look_at_busy_teaches_nothing_wrong(struct kunit *test)
{
	struct ssd16xx_timing timing = { .rated_ms = 270 };

	KUNIT_EXPECT_TRUE(test, ssd16xx_timing_accept(&timing, 200, 900));
	KUNIT_EXPECT_TRUE(test, accept(&timing, 270));
}

static void the_timeout_suits_glass_and_temperature(struct kunit *test)
{
	const struct ssd16xx_timing rated = { .rated_ms = 13000 };
	const struct ssd16xx_timing color = { .color = true }, mono = {};

	KUNIT_EXPECT_EQ(test, ssd16xx_timing_longest(&rated, false), 41000);
	KUNIT_EXPECT_EQ(test, ssd16xx_timing_longest(&rated, true), 80000);
	KUNIT_EXPECT_EQ(test, ssd16xx_timing_longest(&color, false), 92000);
	KUNIT_EXPECT_EQ(test, ssd16xx_timing_longest(&color, true), 100000);
	KUNIT_EXPECT_EQ(test, ssd16xx_timing_longest(&mono, false), 32000);
}

static struct kunit_case timing_cases[] = {
	KUNIT_CASE(a_refresh_cut_short_is_refused),
	KUNIT_CASE(a_short_waveform_is_learnt),
	KUNIT_CASE(no_waveform_at_all_is_never_learnt),
	KUNIT_CASE(a_host_waveform_never_gets_shorter),
	KUNIT_CASE(a_late_look_at_busy_teaches_nothing_wrong),
	KUNIT_CASE(the_timeout_suits_glass_and_temperature),
	{}
};

static struct kunit_suite timing_suite = {
	.name = "ssd16xx_timing",
	.test_cases = timing_cases,
};

kunit_test_suite(timing_suite);
