/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * When and how the glass is refreshed: pure functions, with times in ms. Only these
 * functions modify &struct ssd16xx_policy. docs/architecture.md tabulates the states.
 */
#ifndef SSD16XX_POLICY_H
#define SSD16XX_POLICY_H

#include <linux/limits.h>

#include "controller/update.h"

#define SSD16XX_NEVER	S64_MAX

/**
 * struct ssd16xx_request - the refresh requested for a frame; all zero if no frame waits
 * @mode: the kind of refresh, or SSD16XX_AUTO
 * @forced: refresh even if the picture is the same
 * @urgent: do not wait for the rate limit, or for @ready_at
 * @cleanable: a flash may be used if a cleaning is needed, even if @mode is partial
 * @ready_at: when the frame counts as complete, if nothing more is drawn
 * @ready_by: when it counts as complete even if drawing goes on
 */
struct ssd16xx_request {
	enum ssd16xx_mode mode;
	bool forced;
	bool urgent;
	bool cleanable;
	s64 ready_at;
	s64 ready_by;
};

enum ssd16xx_glass_state {
	SSD16XX_GLASS_UNKNOWN,	/* Nothing has been shown since probe. */
	SSD16XX_GLASS_KNOWN,	/* The glass holds the shown frame. */
	SSD16XX_GLASS_DOUBTED,	/* The last refresh may have been cut short. */
	SSD16XX_GLASS_FAILED,	/* The last attempt failed. */
};

/**
 * struct ssd16xx_glass - the state of the glass after the last attempt to refresh
 * @state: whether the picture on the glass is known
 * @lacks_partial: the glass has turned out to have no partial waveform
 * @failures: attempts that have failed in a row
 * @failed_flashes: how many of those attempts may have flashed the glass
 * @in_row: refreshes since the last pause of clean_delay_ms
 * @ended_at: when the last attempt ended; 0 before the first
 * @busy_since: when the last pause of REST_MS ended, moved later by the time spent in flashes
 *	since then
 * @power_down_at: when to turn the drive voltage off; 0 if it is off
 */
struct ssd16xx_glass {
	enum ssd16xx_glass_state state;
	bool lacks_partial;
	unsigned int failures;
	unsigned int failed_flashes;
	unsigned int in_row;
	s64 ended_at;
	s64 busy_since;
	s64 power_down_at;
};

/**
 * struct ssd16xx_wear - the history that decides cleanings, pacing and the daily refresh
 * @partials: partial refreshes since the last flash
 * @pages: how many of those refreshes changed a large area
 * @reading: the last change of a large area was a page turn
 * @ghosts_since: when the first of @partials ended
 * @changed_at: when the picture last changed
 * @paged_at: when a large area of the picture last changed
 * @flashed_at: when the last flash ended
 * @cleaned_at: when the last flash that followed partial refreshes ended, or 0
 * @full_by: the next frame gets a full refresh, which starts by this time
 *	even if no frame comes; 0 if none is needed
 * @fast_until: cleanings before this time may use the fast waveform
 * @pace_until: when the rate limit allows a whole burst of flashes again
 */
struct ssd16xx_wear {
	unsigned int partials;
	unsigned int pages;
	bool reading;
	s64 ghosts_since;
	s64 changed_at;
	s64 paged_at;
	s64 flashed_at;
	s64 cleaned_at;
	s64 full_by;
	s64 fast_until;
	s64 pace_until;
};

/**
 * struct ssd16xx_blink - state for detecting a blinking text cursor (caret)
 * @caret: &ssd16xx_change.caret of the last refresh in which that was not 0
 * @repeats: how often that change has since been quickly undone or redone; negative after a
 *	wrong guess, so that more repeats are needed
 * @drawn_at: when the newest frame was drawn
 * @drawn_quickly: the newest frame came less than BLINK_MS after the previous frame
 */
struct ssd16xx_blink {
	u32 caret;
	int repeats;
	s64 drawn_at;
	bool drawn_quickly;
};

struct ssd16xx_policy {
	struct ssd16xx_request request;
	struct ssd16xx_glass glass;
	struct ssd16xx_wear wear;
	struct ssd16xx_blink blink;
};

/**
 * struct ssd16xx_facts - the inputs of a plan other than &struct ssd16xx_policy
 * @config: the panel
 * @settings: its settings
 * @has_frame: there is a frame to show
 * @change: how that frame differs from the shown frame
 * @ram_lost: the controller is a banked one, and has lost its old picture in deep sleep
 * @held_back: the panel is frozen, so the newest frame and its request are held back
 * @finishing: the panel is about to be stopped or frozen, so nothing can wait
 */
struct ssd16xx_facts {
	const struct ssd16xx_config *config;
	const struct ssd16xx_settings *settings;
	bool has_frame;
	struct ssd16xx_change change;
	bool ram_lost;
	bool held_back;
	bool finishing;
};

enum ssd16xx_task {
	SSD16XX_TASK_SHOW,
	SSD16XX_TASK_CLEAN,
	SSD16XX_TASK_MAINTAIN,
	SSD16XX_TASK_POWER_DOWN,
};

/**
 * struct ssd16xx_plan - the next thing to do
 * @task: what to do
 * @mode: the waveform, if the task is a refresh
 * @at: when to start; SSD16XX_NEVER if there is nothing to do
 * @frame_at: when the refresh for the waiting frame starts; SSD16XX_NEVER if no frame waits
 * @request: the request of the waiting frame
 */
struct ssd16xx_plan {
	enum ssd16xx_task task;
	enum ssd16xx_mode mode;
	s64 at;
	s64 frame_at;
	struct ssd16xx_request request;
};

struct ssd16xx_plan ssd16xx_policy_plan(const struct ssd16xx_policy *policy,
					const struct ssd16xx_facts *facts);
bool ssd16xx_policy_gave_up(const struct ssd16xx_policy *policy);
bool ssd16xx_policy_is_restless(const struct ssd16xx_policy *policy, s64 now);

void ssd16xx_policy_asked(struct ssd16xx_policy *policy, struct ssd16xx_request request);
void ssd16xx_policy_new_picture(struct ssd16xx_policy *policy);
void ssd16xx_policy_taken(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts);
void ssd16xx_policy_ended(struct ssd16xx_policy *policy, const struct ssd16xx_facts *facts,
			  const struct ssd16xx_plan *plan, const struct ssd16xx_result *result,
			  s64 began, s64 now);
void ssd16xx_policy_settings_changed(struct ssd16xx_policy *policy,
				     const struct ssd16xx_settings *old,
				     const struct ssd16xx_settings *new);
void ssd16xx_policy_adopted(struct ssd16xx_policy *policy, const struct ssd16xx_settings *settings,
			    struct ssd16xx_wear wear, s64 now);

#endif
