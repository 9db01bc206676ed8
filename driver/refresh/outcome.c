// SPDX-License-Identifier: GPL-2.0-only
/* Telling the policy, the counters and the user how a task went. */

#include <drm/drm_print.h>

#include "device.h"
#include "outcome.h"

/* Glass that has never finished such a refresh is more likely misnamed than ill. */
static void log_fault(struct ssd16xx *epd, const struct ssd16xx_outcome *outcome)
{
	static const char *const hints[SSD16XX_FAULT_COUNT] = {
		[SSD16XX_FAULT_BUSY_STUCK] =
			"BUSY is stuck high: check the ribbon cable and the supply",
		[SSD16XX_FAULT_NO_PANEL] =
			"no panel answers (BUSY never rose): check that the cable is in, the right way round, and the board's wiring",
		[SSD16XX_FAULT_WRONG_CONTROLLER] =
			"BUSY is stuck high after reset: wrong controller family (an UltraChip look-alike), or check the cable and the board's wiring",
		[SSD16XX_FAULT_INTERRUPTED] =
			"a refresh ended too early: check the supply and the temperature",
	};
	bool has_worked = epd->refresh.stats.refreshes[outcome->plan.mode];
	const char *next = ssd16xx_policy_gave_up(&epd->refresh.situation) ? "" : "; retrying";

	if (outcome->fault == SSD16XX_FAULT_BUS)
		drm_err(&epd->drm, "an SPI transfer failed (%pe)%s\n", ERR_PTR(outcome->bus_error),
			next);
	else if (outcome->activated && !has_worked)
		drm_err(&epd->drm, "check the panel's name and version (%s); else %s%s\n",
			epd->config.panel.name, hints[outcome->fault], next);
	else
		drm_err(&epd->drm, "%s%s\n", hints[outcome->fault], next);
}

static void note_fault(struct ssd16xx *epd, const struct ssd16xx_outcome *outcome)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	refresh->stats.errors++;
	ssd16xx_policy_failed(&refresh->situation, &epd->settings, outcome->activated,
			      ssd16xx_now_ms());

	/* Another controller may read a host waveform as one of many minutes. Once is enough. */
	if (outcome->fault == SSD16XX_FAULT_BUSY_STUCK && outcome->activated && !refresh->has_shown)
		ssd16xx_policy_give_up(&refresh->situation);

	if (!refresh->fault)
		log_fault(epd, outcome);
	refresh->fault = outcome->fault;
}

static void note_refresh(struct ssd16xx *epd, const struct ssd16xx_outcome *outcome)
{
	const struct ssd16xx_plan *plan = &outcome->plan;
	struct ssd16xx_refresh *refresh = &epd->refresh;

	if (refresh->fault)
		drm_info(&epd->drm, "the panel works again\n");

	ssd16xx_frame_copy(&refresh->shown, &refresh->next, &refresh->changes);
	refresh->has_shown = true;
	refresh->changes = (struct drm_rect){};
	refresh->fault = SSD16XX_FAULT_NONE;
	refresh->stats.refreshes[plan->mode]++;
	refresh->stats.length_ms[plan->mode] = outcome->length_ms;
	refresh->stats.cleanings += plan->task == SSD16XX_TASK_CLEAN;
	refresh->stats.maintenance += plan->task == SSD16XX_TASK_MAINTAIN;
	ssd16xx_policy_refreshed(&refresh->situation, &epd->settings, plan->mode, outcome->began,
				 ssd16xx_now_ms());
}

void ssd16xx_outcome_note(struct ssd16xx *epd, const struct ssd16xx_outcome *outcome)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	lockdep_assert_held(&epd->lock);

	refresh->situation.lacks_partial = outcome->lacks_partial;
	if (outcome->lacks_partial && !refresh->told_of_partial) {
		drm_notice(&epd->drm,
			   "this panel seems to have no partial refresh; set allow_partial to 0\n");
		refresh->told_of_partial = true;
	}

	if (outcome->fault == SSD16XX_FAULT_DOUBT) {
		refresh->stats.repeats++;
		ssd16xx_policy_doubted(&refresh->situation, &epd->settings, &outcome->plan,
				       outcome->began);
	} else if (outcome->fault) {
		note_fault(epd, outcome);
	} else if (outcome->plan.task == SSD16XX_TASK_POWER_DOWN) {
		refresh->situation.powered = false;
	} else {
		note_refresh(epd, outcome);
	}
}
