// SPDX-License-Identifier: GPL-2.0-only
/* The choice of refresh and its time, under the default settings. */

#include <kunit/test.h>

#include "refresh/policy.h"

#define SHOW		SSD16XX_TASK_SHOW
#define CLEAN		SSD16XX_TASK_CLEAN
#define KNOWN		.glass.state = SSD16XX_GLASS_KNOWN
#define REFRESHED	KNOWN, .glass.ended_at = 100
#define CHANGED		.change.any = true
#define PAGES(count)	.wear.partials = (count), .wear.pages = (count)
#define NAMED(name)	.request.mode = (name), .request.forced = true, .request.urgent = true
#define NEW_PAGE	CHANGED, .change.area_permille = 400
#define PHOTOGRAPH	NEW_PAGE, .change.pixels_permille = 150
/* The frame arrives just after @count refreshes that had no pause between them. */
#define IN_ROW(count)	KNOWN, .glass.ended_at = 120000, .glass.in_row = (count), \
			.wear.changed_at = 120000, .request.ready_at = 120100

static const struct ssd16xx_config mono = {
	.panel.chip = &ssd16xx_ssd1683, .modes = BIT(SSD16XX_PARTIAL),
};

static const struct ssd16xx_config fading = {
	.panel.chip = &ssd16xx_ssd1680, .modes = BIT(SSD16XX_PARTIAL),
};

static const struct ssd16xx_config cleans_fast = {
	.panel = { .chip = &ssd16xx_ssd1677, .cleans_fast = true }, .modes = BIT(SSD16XX_PARTIAL),
};

static const struct ssd16xx_config full_only = { .panel.chip = &ssd16xx_ssd1683 };

static const struct ssd16xx_config color = {
	.panel.chip = &ssd16xx_ssd1683, .inks = SSD16XX_INKS_RED,
};

static const struct choice {
	const char *name;
	struct ssd16xx_policy policy;
	struct ssd16xx_facts facts;
	struct ssd16xx_plan plan;
} choices[] = {
	{ "first frame", {}, { &mono }, { SHOW, SSD16XX_FULL } },
	{ "change", { KNOWN }, { &mono, CHANGED }, { SHOW, SSD16XX_PARTIAL } },
	{ "no partial waveform", { KNOWN }, { &full_only, CHANGED }, { SHOW, SSD16XX_FULL } },
	{ "50th page", { REFRESHED, PAGES(49) }, { &mono, CHANGED }, { SHOW, SSD16XX_PARTIAL } },
	{ "51st page", { REFRESHED, PAGES(50) }, { &mono, CHANGED }, { SHOW, SSD16XX_FULL } },
	{ "1001st small change", { REFRESHED, .wear.partials = 1000 }, { &mono, CHANGED },
	  { SHOW, SSD16XX_FULL } },
	{ "6th page, after a power-off", { KNOWN, PAGES(5) }, { &mono, CHANGED },
	  { SHOW, SSD16XX_FULL } },
	{ "51st page on request", { REFRESHED, PAGES(50), .request.mode = SSD16XX_PARTIAL },
	  { &mono, CHANGED }, { SHOW, SSD16XX_PARTIAL } },
	{ "photograph after a rest", { REFRESHED, .request.ready_at = 120000 },
	  { &mono, CHANGED, .change.pixels_permille = 150 }, { SHOW, SSD16XX_FULL } },
	{ "photograph without a rest", { REFRESHED, .request.ready_at = 60000 },
	  { &mono, CHANGED, .change.pixels_permille = 150 }, { SHOW, SSD16XX_PARTIAL } },
	{ "photograph after a caption", { IN_ROW(1) }, { &mono, PHOTOGRAPH }, { SHOW, SSD16XX_FULL } },
	{ "scrolling while typing", { IN_ROW(4), PAGES(5) }, { &mono, PHOTOGRAPH },
	  { SHOW, SSD16XX_PARTIAL } },
	{ "5th page turn", { IN_ROW(0), PAGES(4) }, { &mono, NEW_PAGE }, { SHOW, SSD16XX_PARTIAL } },
	{ "6th page turn", { IN_ROW(0), PAGES(5) }, { &mono, NEW_PAGE }, { SHOW, SSD16XX_FULL } },
	{ "the reader stops", { REFRESHED, PAGES(5), .wear.reading = true, .wear.paged_at = 7 },
	  { &mono }, { CLEAN, SSD16XX_FULL, 65007 } },
	{ "100 changes on fading glass", { REFRESHED, .wear.partials = 100 }, { &fading },
	  { CLEAN, SSD16XX_FULL, 3100 } },
	{ "near its limit", { REFRESHED, .wear.partials = 400, .wear.cleaned_at = 7 }, { &fading },
	  { CLEAN, SSD16XX_FULL, 3100 } },
	{ "its 501st change", { REFRESHED, .wear.partials = 500 }, { &fading, CHANGED },
	  { SHOW, SSD16XX_FULL } },
	{ "fast cleaning", { REFRESHED, PAGES(5), .wear.fast_until = 9000 }, { &cleans_fast },
	  { CLEAN, SSD16XX_FAST, 3100 } },
	{ "the day's full one", { REFRESHED, PAGES(5), .wear.fast_until = 900 }, { &cleans_fast },
	  { CLEAN, SSD16XX_FULL, 3100 } },
	{ "fast", { KNOWN, NAMED(SSD16XX_FAST) }, { &mono }, { SHOW, SSD16XX_FAST } },
	{ "fast, but held back", { KNOWN, NAMED(SSD16XX_FAST) },
	  { &mono, .held_back = true, .finishing = true },
	  { SHOW, SSD16XX_PARTIAL, SSD16XX_NEVER } },
	{ "greys", { KNOWN }, { &mono, CHANGED, .change.to_gray = true }, { SHOW, SSD16XX_GRAY } },
	{ "after greys", { KNOWN }, { &mono, CHANGED, .change.from_gray = true },
	  { SHOW, SSD16XX_FULL } },
	{ "voltage off first", { REFRESHED, PAGES(5), .glass.power_down_at = 150 }, { &mono },
	  { SSD16XX_TASK_POWER_DOWN, SSD16XX_FULL, 150 } },
	{ "cleaning at a pause", { REFRESHED, PAGES(5) }, { &mono }, { CLEAN, SSD16XX_FULL, 3100 } },
	{ "cleaned lately", { REFRESHED, PAGES(5), .wear.cleaned_at = 7 }, { &mono },
	  { CLEAN, SSD16XX_FULL, 180007 } },
	{ "500 small changes", { REFRESHED, .wear.partials = 500 }, { &mono },
	  { CLEAN, SSD16XX_FULL, 3100 } },
	{ "5 small changes", { REFRESHED, .wear.partials = 5, .wear.ghosts_since = 7 }, { &mono },
	  { CLEAN, SSD16XX_FULL, 3600007 } },
	{ "4 pages", { REFRESHED, PAGES(4), .wear.flashed_at = 7 }, { &mono },
	  { SSD16XX_TASK_MAINTAIN, SSD16XX_FULL, 86400007 } },
	{ "paced on B/W", { KNOWN, .wear.pace_until = 300000 }, { &full_only, CHANGED },
	  { SHOW, SSD16XX_FULL, 30000 } },
	{ "partials are not paced", { KNOWN, .wear.pace_until = 300000 }, { &mono, CHANGED },
	  { SHOW, SSD16XX_PARTIAL } },
	{ "repeated", { .glass.state = SSD16XX_GLASS_DOUBTED, NAMED(SSD16XX_FAST) }, { &mono },
	  { SHOW, SSD16XX_FULL } },
	{ "given up", { .glass = { SSD16XX_GLASS_FAILED, .failures = 3, .failed_flashes = 3 } },
	  { &mono }, { SHOW, SSD16XX_FULL, SSD16XX_NEVER } },
	{ "drawn on a missing panel",
	  { .glass = { SSD16XX_GLASS_FAILED, .failures = 9 }, .request.ready_at = 5 }, { &mono },
	  { SHOW, SSD16XX_FULL, 1000 } },
	{ "paced", { KNOWN, .wear.pace_until = 540000 }, { &color, CHANGED },
	  { SHOW, SSD16XX_FULL, 180000 } },
	{ "paced, on request", { KNOWN, .wear.pace_until = 540000, NAMED(SSD16XX_FULL) },
	  { &color, CHANGED }, { SHOW, SSD16XX_FULL } },
	{ "paced, at shutdown", { KNOWN, .wear.pace_until = 540000 },
	  { &color, CHANGED, .finishing = true }, { SHOW, SSD16XX_FULL } },
	{ "gathered", { KNOWN, .request.ready_at = 700, .request.ready_by = 2100 },
	  { &color, CHANGED }, { SHOW, SSD16XX_FULL, 700 } },
	{ "gathered for long enough", { KNOWN, .request.ready_at = 2500, .request.ready_by = 2100 },
	  { &color, CHANGED }, { SHOW, SSD16XX_FULL, 2100 } },
};

static void add_defaults(struct kunit *test, struct ssd16xx_facts *facts)
{
	struct ssd16xx_settings *settings = kunit_kzalloc(test, sizeof(*settings), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, settings);
	ssd16xx_settings_defaults(settings, facts->config == &color);
	facts->settings = settings;
	facts->has_frame = true;
}

static void choice_name(const struct choice *choice, char *name)
{
	strscpy(name, choice->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(choice, choices, choice_name);

static void plans(struct kunit *test)
{
	const struct choice *choice = test->param_value;
	struct ssd16xx_facts facts = choice->facts;
	struct ssd16xx_plan plan;

	add_defaults(test, &facts);
	plan = ssd16xx_policy_plan(&choice->policy, &facts);
	KUNIT_EXPECT_EQ(test, plan.task, choice->plan.task);
	KUNIT_EXPECT_EQ(test, plan.mode, choice->plan.mode);
	KUNIT_EXPECT_EQ(test, plan.at, choice->plan.at);
}

static void colour_gets_three_and_then_one_in_180_s(struct kunit *test)
{
	static const s64 starts[] = { 0, 15000, 30000, 180000, 360000 };
	const struct ssd16xx_result result = { .mode = SSD16XX_FULL };
	struct ssd16xx_facts facts = { &color, CHANGED };
	struct ssd16xx_policy policy = {};
	struct ssd16xx_plan plan;
	s64 now = 0;
	int i;

	add_defaults(test, &facts);
	for (i = 0; i < ARRAY_SIZE(starts); i++, now += 15000) {
		plan = ssd16xx_policy_plan(&policy, &facts);
		now = max(now, plan.at);
		KUNIT_EXPECT_EQ(test, now, starts[i]);
		ssd16xx_policy_ended(&policy, &facts, &plan, &result, now, now + 15000);
	}
}

static void voltage_is_held_only_between_close_partials(struct kunit *test)
{
	static const struct {
		s64 began, off;
	} partials[] = { { 1000, 1550 }, { 1600, 3300 }, { 3000, 3550 } };
	const struct ssd16xx_result result = { .mode = SSD16XX_PARTIAL };
	struct ssd16xx_facts facts = { &mono };
	struct ssd16xx_policy policy = { KNOWN };
	const struct ssd16xx_plan show = { SHOW };
	struct ssd16xx_plan plan;
	int i;

	add_defaults(test, &facts);
	for (i = 0; i < ARRAY_SIZE(partials); i++) {
		ssd16xx_policy_ended(&policy, &facts, &show, &result, partials[i].began,
				     partials[i].began + 500);
		plan = ssd16xx_policy_plan(&policy, &facts);
		KUNIT_EXPECT_EQ(test, plan.task, SSD16XX_TASK_POWER_DOWN);
		KUNIT_EXPECT_EQ(test, plan.at, partials[i].off);
	}
}

static void retries_back_off_and_are_full(struct kunit *test)
{
	static const s64 waits[] = { 1000, 2000, 4000, 8000, 16000, 32000, 60000 };
	const struct ssd16xx_result result = { .fault = SSD16XX_FAULT_NO_PANEL };
	struct ssd16xx_facts facts = { &mono };
	struct ssd16xx_policy policy = { KNOWN };
	struct ssd16xx_plan plan = {};
	int i;

	add_defaults(test, &facts);
	for (i = 0; i < 100; i++) {
		ssd16xx_policy_ended(&policy, &facts, &plan, &result, 0, 0);
		plan = ssd16xx_policy_plan(&policy, &facts);
		KUNIT_ASSERT_EQ(test, plan.at, waits[min_t(int, i, ARRAY_SIZE(waits) - 1)]);
		KUNIT_ASSERT_EQ(test, plan.mode, SSD16XX_FULL);
	}
}

static struct kunit_case policy_cases[] = {
	KUNIT_CASE_PARAM(plans, choice_gen_params),
	KUNIT_CASE(colour_gets_three_and_then_one_in_180_s),
	KUNIT_CASE(voltage_is_held_only_between_close_partials),
	KUNIT_CASE(retries_back_off_and_are_full),
	{}
};

static struct kunit_suite policy_suite = {
	.name = "ssd16xx_policy",
	.test_cases = policy_cases,
};

kunit_test_suite(policy_suite);
