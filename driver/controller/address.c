// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where in the controller's RAM a write goes. A wide panel has two chips. A "chip" argument
 * is the command bit that selects one of them: 0 or SSD16XX_SECOND_CHIP.
 */

#include <linux/minmax.h>

#include "address.h"

static u8 *put_address(u8 *to, unsigned int address, bool two_bytes)
{
	*to++ = address;
	if (two_bytes)
		*to++ = address >> 8;

	return to;
}

static u8 *put_y(const struct ssd16xx_controller *ctl, u8 *to, unsigned int row)
{
	return put_address(to, row, !ssd16xx_chip_of(ctl)->y_in_one_byte);
}

static u8 *put_x(const struct ssd16xx_controller *ctl, u8 chip, u8 *to, unsigned int pixel)
{
	bool in_pixels = ssd16xx_chip_of(ctl)->x_in_pixels;

	/* The second chip counts its bytes from the right edge. */
	if (chip)
		pixel = ctl->config->panel.width - 1 - pixel;
	pixel += ctl->config->panel.ram_offset;

	return put_address(to, in_pixels ? pixel : pixel / 8, in_pixels);
}

/*
 * The part of @window that is in the RAM of @chip, if any. Two chips meet in
 * the middle of a byte, so that byte goes to both.
 */
static bool part_in(const struct ssd16xx_controller *ctl, u8 chip, const struct drm_rect *window,
		    struct drm_rect *part)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;
	int seam = panel->width / 16;

	*part = *window;
	if (!panel->two_chips)
		return !chip;

	if (chip)
		part->x1 = max(part->x1, seam);
	else
		part->x2 = min(part->x2, seam + 1);

	return part->x1 < part->x2;
}

void ssd16xx_set_window(struct ssd16xx_controller *ctl, const struct drm_rect *window)
{
	struct drm_rect part;
	unsigned int chip;
	u8 data[4], *end;

	for (chip = 0; chip <= SSD16XX_SECOND_CHIP; chip += SSD16XX_SECOND_CHIP) {
		if (!part_in(ctl, chip, window, &part))
			continue;

		end = put_x(ctl, chip, put_x(ctl, chip, data, 8 * part.x1), 8 * part.x2 - 1);
		ssd16xx_send(ctl, SSD16XX_X_WINDOW | chip, data, end - data);
		end = put_y(ctl, put_y(ctl, data, part.y1), part.y2 - 1);
		ssd16xx_send(ctl, SSD16XX_Y_WINDOW | chip, data, end - data);
	}
}

static void rewind_chip(struct ssd16xx_controller *ctl, u8 chip, const struct drm_rect *part)
{
	u8 data[2];

	ssd16xx_send(ctl, SSD16XX_X_COUNTER | chip, data,
		     put_x(ctl, chip, data, 8 * part->x1) - data);
	ssd16xx_send(ctl, SSD16XX_Y_COUNTER | chip, data, put_y(ctl, data, part->y1) - data);
}

/* Put the first chip's address counter at the start of @window. */
void ssd16xx_rewind(struct ssd16xx_controller *ctl, const struct drm_rect *window)
{
	rewind_chip(ctl, 0, window);
}

/* Send @window of a plane with @command. It must match the last ssd16xx_set_window(). */
void ssd16xx_write_window(struct ssd16xx_controller *ctl, u8 command,
			  const struct ssd16xx_frame *frame, unsigned int plane,
			  const struct drm_rect *window, bool complement)
{
	struct drm_rect part;
	unsigned int chip;
	size_t length;

	for (chip = 0; chip <= SSD16XX_SECOND_CHIP; chip += SSD16XX_SECOND_CHIP) {
		if (!part_in(ctl, chip, window, &part))
			continue;

		rewind_chip(ctl, chip, &part);
		length = ssd16xx_frame_extract(ctl->bus.buffer, frame, plane, &part, complement);
		ssd16xx_send(ctl, command | chip, ctl->bus.buffer, length);
	}
}
