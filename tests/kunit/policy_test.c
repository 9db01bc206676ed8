// SPDX-License-Identifier: GPL-2.0-only
/* The choice of refresh and its time, under the default settings. */

#include <kunit/test.h>

#include "refresh/policy.h"

#define SHOWN	.has_picture = true, .glass_known = true
#define MONO	SHOWN, .has_partial = true
#define COLOR	SHOWN, .color = true, .changed = true
#define SHOW	SSD16XX_TASK_SHOW

static const struct choice {
	const char *name;
	struct ssd16xx_situation situation;
	struct ssd16xx_plan plan;
} choices[] = {
	{ "first frame", { .has_picture = true, .has_partial = true }, { SHOW, SSD16XX_FULL } },
	{ "change", { MONO, .changed = true }, { SHOW, SSD16XX_PARTIAL } },
	{ "no partial waveform", { SHOWN, .changed = true }, { SHOW, SSD16XX_FULL } },
	{ "50th", { MONO, .changed = true, .partials = 49, .refreshed_at = 100 },
	  { SHOW, SSD16XX_PARTIAL } },
	{ "51st", { MONO, .changed = true, .partials = 50, .refreshed_at = 100 },
	  { SHOW, SSD16XX_FULL } },
	{ "6th, after a power-off", { MONO, .changed = true, .partials = 5 },
	  { SHOW, SSD16XX_FULL } },
	{ "51st on request", { MONO, .changed = true, .partials = 50, .request = SSD16XX_PARTIAL },
	  { SHOW, SSD16XX_PARTIAL } },
	{ "fast", { MONO, .forced = true, .request = SSD16XX_FAST }, { SHOW, SSD16XX_FAST } },
	{ "greys", { MONO, .changed = true, .gray = true }, { SHOW, SSD16XX_GRAY } },
	{ "after greys", { MONO, .changed = true, .glass_gray = true }, { SHOW, SSD16XX_FULL } },
	{ "voltage off first", { MONO, .powered = true, .partials = 5, .refreshed_at = 100 },
	  { SSD16XX_TASK_POWER_DOWN, SSD16XX_FULL, 150 } },
	{ "voltage held", { MONO, .powered = true, .in_burst = true, .refreshed_at = 100 },
	  { SSD16XX_TASK_POWER_DOWN, SSD16XX_FULL, 1300 } },
	{ "cleaned lately", { MONO, .partials = 5, .refreshed_at = 100, .ghosts_cleared_at = 7 },
	  { SSD16XX_TASK_CLEAN, SSD16XX_FULL, 180007 } },
	{ "paced on B/W", { SHOWN, .changed = true, .pace_until = 300000 },
	  { SHOW, SSD16XX_FULL, 30000 } },
	{ "partials are not paced", { MONO, .changed = true, .pace_until = 300000 },
	  { SHOW, SSD16XX_PARTIAL } },
	{ "repeated", { MONO, .forced = true, .request = SSD16XX_FAST, .repeating = true },
	  { SHOW, SSD16XX_FULL } },
	{ "given up", { .has_picture = true, .failures = 3, .wasted = 3 },
	  { SHOW, SSD16XX_FULL, SSD16XX_NEVER } },
	{ "cleaning owed", { MONO, .partials = 5, .refreshed_at = 100 },
	  { SSD16XX_TASK_CLEAN, SSD16XX_FULL, 3100 } },
	{ "idle", { MONO, .partials = 4, .cleaned_at = 7 },
	  { SSD16XX_TASK_MAINTAIN, SSD16XX_FULL, 86400007 } },
	{ "nothing drawn", {}, { SHOW, SSD16XX_FULL, SSD16XX_NEVER } },
	{ "paced", { COLOR, .pace_until = 540000 }, { SHOW, SSD16XX_FULL, 180000 } },
	{ "paced, on request", { COLOR, .pace_until = 540000, .request = SSD16XX_FULL },
	  { SHOW, SSD16XX_FULL } },
	{ "paced, at shutdown", { COLOR, .pace_until = 540000, .finishing = true },
	  { SHOW, SSD16XX_FULL } },
	{ "gathered", { COLOR, .gather_since = 100, .drawn_at = 200 },
	  { SHOW, SSD16XX_FULL, 700 } },
	{ "gathered on B/W", { MONO, .changed = true, .gather_since = 100, .drawn_at = 110 },
	  { SHOW, SSD16XX_PARTIAL, 130 } },
	{ "gathered for long enough", { COLOR, .gather_since = 100, .drawn_at = 2000 },
	  { SHOW, SSD16XX_FULL, 2100 } },
};

static void choice_name(const struct choice *choice, char *name)
{
	strscpy(name, choice->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(choice, choices, choice_name);

static void plans(struct kunit *test)
{
	const struct choice *choice = test->param_value;
	struct ssd16xx_settings settings = {};
	struct ssd16xx_plan plan;

	ssd16xx_settings_defaults(&settings, choice->situation.color);
	plan = ssd16xx_policy_plan(&choice->situation, &settings);
	KUNIT_EXPECT_EQ(test, plan.task, choice->plan.task);
	KUNIT_EXPECT_EQ(test, plan.mode, choice->plan.mode);
	KUNIT_EXPECT_EQ(test, plan.at, choice->plan.at);
}

static void colour_gets_three_and_then_one_in_180_s(struct kunit *test)
{
	static const s64 starts[] = { 0, 15000, 30000, 180000, 360000 };
	struct ssd16xx_situation situation = { COLOR };
	struct ssd16xx_settings settings = {};
	s64 now = 0;
	int i;

	ssd16xx_settings_defaults(&settings, situation.color);
	for (i = 0; i < ARRAY_SIZE(starts); i++, now += 15000) {
		now = max(now, ssd16xx_policy_due(&situation, &settings));
		KUNIT_EXPECT_EQ(test, now, starts[i]);
		ssd16xx_policy_refreshed(&situation, &settings, SSD16XX_FULL, now, now + 15000);
	}
}

static void retries_back_off_and_are_full(struct kunit *test)
{
	static const s64 waits[] = { 1000, 2000, 4000, 8000, 16000, 32000, 60000 };
	struct ssd16xx_situation situation = { MONO };
	struct ssd16xx_settings settings = {};
	struct ssd16xx_plan plan;
	int i;

	ssd16xx_settings_defaults(&settings, situation.color);
	for (i = 0; i < 100; i++) {
		ssd16xx_policy_failed(&situation, &settings, false, 0);
		plan = ssd16xx_policy_plan(&situation, &settings);
		KUNIT_ASSERT_EQ(test, plan.at, waits[min_t(int, i, ARRAY_SIZE(waits) - 1)]);
		KUNIT_ASSERT_EQ(test, plan.mode, SSD16XX_FULL);
	}
}

static struct kunit_case policy_cases[] = {
	KUNIT_CASE_PARAM(plans, choice_gen_params),
	KUNIT_CASE(colour_gets_three_and_then_one_in_180_s),
	KUNIT_CASE(retries_back_off_and_are_full),
	{}
};

static struct kunit_suite policy_suite = {
	.name = "ssd16xx_policy",
	.test_cases = policy_cases,
};

kunit_test_suite(policy_suite);
