/* SPDX-License-Identifier: GPL-2.0-only */
/* One refresh of the glass, as a sequence of commands. */
#ifndef SSD16XX_UPDATE_H
#define SSD16XX_UPDATE_H

#include "controller.h"

/* Below this, fast waveforms leave a weak picture and all others take longer. */
#define SSD16XX_COLD_MILLICELSIUS	10000

/**
 * struct ssd16xx_job - a refresh to carry out
 * @mode: its waveform
 * @shown: the picture on the glass; only a partial refresh looks at it
 * @next: the picture to show
 * @window: where the two differ
 * @temperature: in millidegrees, or SSD16XX_TEMPERATURE_UNKNOWN
 */
struct ssd16xx_job {
	enum ssd16xx_mode mode;
	const struct ssd16xx_frame *shown;
	const struct ssd16xx_frame *next;
	struct drm_rect window;
	int temperature;
};

/**
 * struct ssd16xx_result - the outcome of a job
 * @mode: the job's mode
 * @fault: what went wrong
 * @bus_error: the SPI error behind SSD16XX_FAULT_BUS
 * @activated: the refresh was started, so the glass may have flashed
 * @length_ms: how long the waveform ran, if BUSY is wired and there was no fault
 * @lacks_partial: the glass is known to have no partial waveform
 */
struct ssd16xx_result {
	enum ssd16xx_mode mode;
	enum ssd16xx_fault fault;
	int bus_error;
	bool activated;
	unsigned int length_ms;
	bool lacks_partial;
};

enum ssd16xx_mode ssd16xx_update_possible_mode(const struct ssd16xx_controller *ctl,
					       const struct ssd16xx_job *job);
struct ssd16xx_result ssd16xx_update(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job);
struct ssd16xx_result ssd16xx_update_power_down(struct ssd16xx_controller *ctl);

#endif
