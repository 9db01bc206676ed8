/* SPDX-License-Identifier: GPL-2.0-only */
/* What came of one of the worker's tasks. */
#ifndef SSD16XX_OUTCOME_H
#define SSD16XX_OUTCOME_H

#include "controller/controller.h"
#include "policy.h"

struct ssd16xx;

/**
 * struct ssd16xx_outcome - a task that has been carried out
 * @plan: the task, with the mode that it took
 * @began: when it began, in ms
 * @activated: it got as far as starting a refresh
 * @length_ms: how long the waveform ran, if that went well
 * @lacks_partial: the glass is known to have no partial waveform
 * @fault: what went wrong
 * @bus_error: the SPI error behind SSD16XX_FAULT_BUS
 */
struct ssd16xx_outcome {
	struct ssd16xx_plan plan;
	s64 began;
	bool activated;
	unsigned int length_ms;
	bool lacks_partial;
	enum ssd16xx_fault fault;
	int bus_error;
};

void ssd16xx_outcome_note(struct ssd16xx *epd, const struct ssd16xx_outcome *outcome);

#endif
