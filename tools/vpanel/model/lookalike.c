// SPDX-License-Identifier: GPL-2.0-only
/*
 * An UltraChip controller where an SSD16xx was expected. Only its BUSY line is modelled: high when
 * idle, and low during power-on, power-off and refresh.
 */
#include "chip.h"

#define UC_POWER_OFF	0x02
#define UC_POWER_ON	0x04
#define UC_REFRESH	0x12

/* Typical of the family; these are not from one datasheet. */
#define POWER_US	40000
#define REFRESH_US	4000000

void vp_lookalike_command(struct vp_chip *chip, u8 code)
{
	if (chip->status.working)
		return;
	if (code == UC_POWER_ON || code == UC_POWER_OFF) {
		chip->lookalike_on = code == UC_POWER_ON;
		vp_start_work(chip, POWER_US);
	} else if (code == UC_REFRESH) {
		vp_start_work(chip, chip->lookalike_on ? REFRESH_US : POWER_US);
	}
}
