/* SPDX-License-Identifier: GPL-2.0-only */
/* Addressing the controller's RAM. */
#ifndef SSD16XX_ADDRESS_H
#define SSD16XX_ADDRESS_H

#include "controller.h"

void ssd16xx_write_window(struct ssd16xx_controller *ctl, u8 command,
			  const struct ssd16xx_frame *frame, unsigned int plane,
			  const struct drm_rect *window, bool complement);
void ssd16xx_set_window(struct ssd16xx_controller *ctl, const struct drm_rect *window);
void ssd16xx_rewind(struct ssd16xx_controller *ctl, const struct drm_rect *window);

#endif
