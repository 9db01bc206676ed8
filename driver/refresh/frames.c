// SPDX-License-Identifier: GPL-2.0-only
/*
 * All the ways of producing a new frame. A commit draws into the wanted frame and returns
 * without waiting; frames drawn during a refresh overwrite each other.
 */

#include <linux/vmalloc.h>

#include <drm/drm_file.h>

#include "device.h"
#include "frames.h"
#include "trace.h"

/*
 * If drawing through fbdev never pauses, the frame is shown after this many times gather_ms
 * (or MONO_GATHER_MS).
 */
#define GATHER_ROUNDS	4
/*
 * The longest wait for more drawing on black-and-white glass. It is too short to notice,
 * yet lets a picture that arrives in several writes be shown in one refresh.
 */
#define MONO_GATHER_MS	20
/*
 * After a border change, wait this long for the picture that a program usually sends next,
 * so that one refresh shows both.
 */
#define BORDER_WAIT_MS	250

/*
 * Give the wanted frame a new number and wake the worker, which shows the frame once
 * nothing has been drawn for @quiet_ms.
 */
static void submit(struct ssd16xx *epd, struct ssd16xx_request request, int quiet_ms)
{
	s64 now = ssd16xx_now_ms();

	request.ready_at = now + quiet_ms;
	request.ready_by = now + GATHER_ROUNDS * quiet_ms;
	epd->refresh.wanted.number++;
	ssd16xx_policy_asked(&epd->refresh.policy, request);
	ssd16xx_refresh_kick(epd);
}

static void submit_now(struct ssd16xx *epd, enum ssd16xx_mode mode)
{
	submit(epd, (struct ssd16xx_request){ .mode = mode, .forced = true, .urgent = true }, 0);
}

static void submit_border(struct ssd16xx *epd)
{
	submit(epd, (struct ssd16xx_request){ .mode = SSD16XX_FULL, .forced = true },
	       BORDER_WAIT_MS);
}

/* The time without drawing after which the frame counts as complete. */
static int quiet_ms_of(const struct ssd16xx *epd, const struct ssd16xx_drawing *drawing)
{
	if (!drawing->gather || drawing->request.mode != SSD16XX_AUTO)
		return 0;
	if (epd->config.inks == SSD16XX_INKS_MONO)
		return min(epd->settings.gather_ms, MONO_GATHER_MS);

	return epd->settings.gather_ms;
}

/*
 * Draw into the wanted frame. The damage in @drawing is enlarged to include neighbouring
 * pixels whose inks may change with it. Returns true if the whole frame was redrawn, and
 * not just the damage.
 */
bool ssd16xx_frames_draw(struct ssd16xx *epd, struct ssd16xx_drawing *drawing)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_frame *wanted = &refresh->wanted;
	struct drm_rect pixels, window;
	enum ssd16xx_inks inks = epd->config.inks, old_inks;
	bool anew, keeps_gray;

	mutex_lock(&epd->lock);

	refresh->converter.dither = epd->settings.dither;
	if (drawing->kind != SSD16XX_DRAW_BOX)
		drawing->damage = ssd16xx_convert_reach(&refresh->converter, drawing->damage);
	pixels = ssd16xx_screen_to_frame(wanted, drawing->source.orientation, drawing->damage);
	window = ssd16xx_window_around(pixels);

	if ((drawing->request.mode ?: epd->settings.refresh_mode) == SSD16XX_GRAY)
		inks = SSD16XX_INKS_GRAY;
	old_inks = wanted->inks;
	anew = !wanted->number || (drawing->kind == SSD16XX_DRAW_PICTURE && inks != old_inks);
	if (anew)
		window = ssd16xx_frame_window(wanted);

	/* Greys that stay in the picture need a grey refresh, whatever was asked for. */
	keeps_gray = !anew && inks != old_inks && ssd16xx_frame_has_gray(wanted);
	ssd16xx_frame_set_inks(wanted, keeps_gray ? SSD16XX_INKS_GRAY : inks);
	if (drawing->kind == SSD16XX_DRAW_BOX) {
		if (anew)
			ssd16xx_frame_fill(wanted, true);
		ssd16xx_convert_box(&refresh->converter, wanted, &drawing->source, &pixels);
	} else {
		ssd16xx_convert(&refresh->converter, wanted, &drawing->source, &window);
	}
	if (keeps_gray && !ssd16xx_frame_has_gray(wanted))
		ssd16xx_frame_set_inks(wanted, inks);

	if (wanted->inks != old_inks)
		window = ssd16xx_frame_window(wanted);
	ssd16xx_window_add(&refresh->damage, &window);

	refresh->stats.frames++;
	trace_ssd16xx_frame(epd->drm.primary->index, drawing->request.mode, &window);
	submit(epd, drawing->request, quiet_ms_of(epd, drawing));

	mutex_unlock(&epd->lock);

	return anew;
}

/* Make the wanted frame one that leaves the glass white. */
void ssd16xx_frames_draw_white(struct ssd16xx *epd)
{
	struct ssd16xx_frame *wanted = &epd->refresh.wanted;

	mutex_lock(&epd->lock);
	wanted->inks = epd->config.inks;
	ssd16xx_frame_fill(wanted, !epd->settings.invert);
	epd->refresh.damage = ssd16xx_frame_window(wanted);
	submit_now(epd, SSD16XX_FULL);
	mutex_unlock(&epd->lock);
}

/* Show the wanted frame again, without delay. */
int ssd16xx_frames_redraw(struct ssd16xx *epd, enum ssd16xx_mode mode)
{
	bool has_frame;

	mutex_lock(&epd->lock);
	has_frame = epd->refresh.wanted.number;
	if (has_frame)
		submit_now(epd, mode);
	mutex_unlock(&epd->lock);

	return has_frame ? 0 : -ENODATA;
}

/* Call after changing the settings from @old, without dropping &ssd16xx.lock in between. */
void ssd16xx_frames_settings_changed(struct ssd16xx *epd, const struct ssd16xx_settings *old)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;

	if (!refresh->wanted.number)
		return;

	ssd16xx_policy_settings_changed(&refresh->policy, old, &epd->settings);
	if (epd->settings.invert != old->invert) {
		refresh->damage = ssd16xx_frame_window(&refresh->wanted);
		submit(epd, (struct ssd16xx_request){}, 0);
	} else if (epd->settings.border != old->border) {
		submit_border(epd);
	} else {
		ssd16xx_refresh_kick(epd);
	}
}

/*
 * Record that the glass already shows the frame "next" (a kept picture), with the border
 * @border. Call with &ssd16xx.lock held, before anything has been drawn.
 */
void ssd16xx_frames_adopt(struct ssd16xx *epd, struct ssd16xx_wear wear, int border)
{
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct drm_rect whole = ssd16xx_frame_window(&refresh->next);

	refresh->next.number = 1;
	ssd16xx_frame_copy(&refresh->shown, &refresh->next, &whole);
	ssd16xx_frame_copy(&refresh->wanted, &refresh->next, &whole);
	if (epd->settings.invert)
		ssd16xx_frame_invert(&refresh->wanted, &whole);

	ssd16xx_policy_adopted(&refresh->policy, &epd->settings, wear, ssd16xx_now_ms());
	if (border != epd->settings.border)
		submit_border(epd);
	else
		ssd16xx_refresh_kick(epd);
}

static unsigned int plane_count(const struct ssd16xx_config *config)
{
	return config->inks != SSD16XX_INKS_MONO || ssd16xx_has_mode(config, SSD16XX_GRAY) ? 2 : 1;
}

/* One allocation holds the three frames, since kmalloc() would round each up. */
size_t ssd16xx_frames_size(const struct ssd16xx_config *config)
{
	return PAGE_ALIGN(3 * plane_count(config) * DIV_ROUND_UP(config->panel.width, 8) *
			  config->panel.height);
}

static void ssd16xx_frames_release(void *memory)
{
	vfree(memory);
}

int ssd16xx_frames_init(struct ssd16xx *epd)
{
	const struct ssd16xx_config *config = &epd->config;
	struct ssd16xx_refresh *refresh = &epd->refresh;
	struct ssd16xx_frame *frames[] = { &refresh->wanted, &refresh->next, &refresh->shown };
	u8 *memory = vzalloc(ssd16xx_frames_size(config)), *unused = memory;
	unsigned int i, plane;

	if (!memory)
		return -ENOMEM;

	for (i = 0; i < ARRAY_SIZE(frames); i++) {
		frames[i]->width = config->panel.width;
		frames[i]->height = config->panel.height;
		frames[i]->pitch = DIV_ROUND_UP(config->panel.width, 8);
		frames[i]->inks = config->inks;
		for (plane = 0; plane < plane_count(config); plane++) {
			frames[i]->planes[plane] = unused;
			unused += frames[i]->pitch * frames[i]->height;
		}
	}

	return devm_add_action_or_reset(epd->drm.dev, ssd16xx_frames_release, memory);
}
