/* SPDX-License-Identifier: GPL-2.0-only */
/* Reading from the controller, on boards wired for that. Drawing needs none of it. */
#ifndef SSD16XX_READBACK_H
#define SSD16XX_READBACK_H

#include "controller.h"

#define SSD16XX_USER_ID_BYTES	10

enum ssd16xx_check {
	SSD16XX_CHECK_IDENTITY,
	SSD16XX_CHECK_SUPPLY,
	SSD16XX_CHECK_RAM,
	SSD16XX_CHECK_BREAK,
};

enum ssd16xx_verdict {
	SSD16XX_UNKNOWN,
	SSD16XX_GOOD,
	SSD16XX_BAD,
};

/* Bytes read from the controller; the length is 0 until the check has run. */
struct ssd16xx_bytes {
	u8 length;
	u8 data[SSD16XX_USER_ID_BYTES];
};

/* The latest result of each check. */
struct ssd16xx_findings {
	struct ssd16xx_bytes status;
	struct ssd16xx_bytes user_id;
	struct ssd16xx_bytes waveform_version;
	enum ssd16xx_verdict supply;
	enum ssd16xx_verdict high_voltage;
	enum ssd16xx_verdict ram;
	enum ssd16xx_verdict glass;
};

bool ssd16xx_can_check(const struct ssd16xx_controller *ctl, enum ssd16xx_check check);
void ssd16xx_check(struct ssd16xx_controller *ctl, enum ssd16xx_check check,
		   struct ssd16xx_findings *findings);
bool ssd16xx_can_read_sensor(const struct ssd16xx_controller *ctl);
int ssd16xx_read_sensor(struct ssd16xx_controller *ctl);

#endif
