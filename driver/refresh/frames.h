/* SPDX-License-Identifier: GPL-2.0-only */
/* Drawing into the wanted frame, which is the master copy of the picture. */
#ifndef SSD16XX_FRAMES_H
#define SSD16XX_FRAMES_H

#include "policy.h"

struct ssd16xx;

/**
 * enum ssd16xx_drawing_kind - how a drawing relates to the picture that is there
 * @SSD16XX_DRAW_PICTURE: the source is the new picture. The damage only saves work.
 * @SSD16XX_DRAW_OVER: the source is a copy of the picture, changed within the damage
 * @SSD16XX_DRAW_BOX: the source has pixels only within the damage, and the picture outside the
 *	damage is kept
 */
enum ssd16xx_drawing_kind {
	SSD16XX_DRAW_PICTURE,
	SSD16XX_DRAW_OVER,
	SSD16XX_DRAW_BOX,
};

/**
 * struct ssd16xx_drawing - the pixels and the refresh request of one commit
 * @kind: see &enum ssd16xx_drawing_kind
 * @source: the pixels
 * @damage: the part of the screen that changes, as clients see the screen
 * @request: the requested refresh; its ready_at and ready_by are filled in later
 * @gather: more drawing for this frame may follow, so wait briefly before refreshing
 */
struct ssd16xx_drawing {
	enum ssd16xx_drawing_kind kind;
	struct ssd16xx_source source;
	struct drm_rect damage;
	struct ssd16xx_request request;
	bool gather;
};

int ssd16xx_frames_init(struct ssd16xx *epd);
size_t ssd16xx_frames_size(const struct ssd16xx_config *config);
bool ssd16xx_frames_draw(struct ssd16xx *epd, struct ssd16xx_drawing *drawing);
void ssd16xx_frames_draw_white(struct ssd16xx *epd);
int ssd16xx_frames_redraw(struct ssd16xx *epd, enum ssd16xx_mode mode);
void ssd16xx_frames_settings_changed(struct ssd16xx *epd, const struct ssd16xx_settings *old);
void ssd16xx_frames_adopt(struct ssd16xx *epd, struct ssd16xx_wear wear, int border);

#endif
