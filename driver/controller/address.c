// SPDX-License-Identifier: GPL-2.0-only
/* Which gates the controller scans, and where in its RAM a write goes. */

#include "address.h"

static u8 *put_address(u8 *to, unsigned int address, bool two_bytes)
{
	*to++ = address;
	if (two_bytes)
		*to++ = address >> 8;

	return to;
}

static u8 *put_x(const struct ssd16xx_controller *ctl, u8 *to, unsigned int pixel)
{
	bool in_pixels = ssd16xx_chip_of(ctl)->x_in_pixels;

	pixel += ctl->config->panel.ram_offset;

	return put_address(to, in_pixels ? pixel : pixel / 8, in_pixels);
}

static u8 *put_y(const struct ssd16xx_controller *ctl, u8 *to, unsigned int row)
{
	return put_address(to, row, !ssd16xx_chip_of(ctl)->y_in_one_byte);
}

void ssd16xx_set_window(struct ssd16xx_controller *ctl, const struct drm_rect *window)
{
	u8 data[4], *end;

	end = put_x(ctl, put_x(ctl, data, 8 * window->x1), 8 * window->x2 - 1);
	ssd16xx_send(ctl, SSD16XX_X_WINDOW, data, end - data);
	end = put_y(ctl, put_y(ctl, data, window->y1), window->y2 - 1);
	ssd16xx_send(ctl, SSD16XX_Y_WINDOW, data, end - data);
}

/* Put the address counter at the start of @window. */
void ssd16xx_rewind(struct ssd16xx_controller *ctl, const struct drm_rect *window)
{
	u8 data[2];

	ssd16xx_send(ctl, SSD16XX_X_COUNTER, data, put_x(ctl, data, 8 * window->x1) - data);
	ssd16xx_send(ctl, SSD16XX_Y_COUNTER, data, put_y(ctl, data, window->y1) - data);
}

void ssd16xx_set_scan(struct ssd16xx_controller *ctl)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;
	u8 data[3], *end;

	end = put_y(ctl, data, ctl->tuning.gates - 1);
	*end++ = panel->scan_flags;
	ssd16xx_send(ctl, SSD16XX_DRIVER_OUTPUT, data, end - data);
	ssd16xx_send_byte(ctl, SSD16XX_DATA_ENTRY, SSD16XX_ENTRY_XY_INCREMENT);
}
