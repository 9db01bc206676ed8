// SPDX-License-Identifier: GPL-2.0-only
/*
 * How the ink responds to voltage.
 *
 * A pixel has a whiteness and, on colour glass, an amount of colour at the surface. Both change in
 * proportion to voltage and time, and are clamped to their range. Two such motions compose into one
 * of the same form, so a whole waveform, repeats included, reduces to a few numbers before any
 * pixel is touched.
 */
#include "chip.h"

#define TRAVEL			0x100000
/* Within this distance of either end of its travel, ink looks pure. */
#define MARGIN			(TRAVEL / 8)
#define NOMINAL_MV		15000

/* A weak positive field lifts the coloured pigment and leaves the black behind. */
#define COLOR_MIN_MV		2000
#define COLOR_MAX_MV		8800
#define COLOR_RISE_MS		1000

#define SHAKES_MIN		16

/* Long enough for any motion to end, and short enough not to overflow. */
#define PULSE_LIMIT_US		100000000ULL

const struct vp_drive vp_drive_none = { { 0, 0, TRAVEL }, { 0, 0, TRAVEL }, false };

/* The distance covered in @us by ink whose whole travel takes @crossing_ms. */
static s32 distance(u64 us, u32 crossing_ms)
{
	return min_t(u64, div_u64(us * TRAVEL, crossing_ms * 1000), TRAVEL);
}

struct vp_drive vp_drive_pulse(const struct vp_panel *panel, int millivolts, u64 duration_us)
{
	struct vp_drive drive = vp_drive_none;
	s32 moved;

	if (!millivolts || !duration_us)
		return drive;
	drive.moves = true;
	duration_us = min(duration_us, PULSE_LIMIT_US);

	if (panel->colors != VP_BW && millivolts >= COLOR_MIN_MV && millivolts <= COLOR_MAX_MV) {
		drive.color.shift = distance(duration_us, COLOR_RISE_MS);
		return drive;
	}
	moved = distance(div_u64(duration_us * abs(millivolts), NOMINAL_MV),
			 panel->swing_ms ?: panel->controller->swing_ms);
	drive.whiteness.shift = millivolts > 0 ? -moved : moved;
	drive.color.shift = -moved;
	return drive;
}

static s32 whiteness_of(u8 ink)
{
	return ink == VP_RED || ink == VP_YELLOW ? TRAVEL / 2 : ink * TRAVEL / 255;
}

static s32 color_of(u8 ink)
{
	return ink == VP_RED || ink == VP_YELLOW ? TRAVEL : 0;
}

/* A drive that leaves @ink whatever the pixel was before, as a factory waveform does. */
struct vp_drive vp_drive_to(enum vp_ink ink)
{
	s32 whiteness = whiteness_of(ink), color = color_of(ink);

	return (struct vp_drive){ { 0, whiteness, whiteness }, { 0, color, color }, true };
}

static s32 move(const struct vp_motion *motion, s32 position)
{
	return clamp(position + motion->shift, motion->low, motion->high);
}

static struct vp_motion compose(const struct vp_motion *first, const struct vp_motion *second)
{
	return (struct vp_motion){
		.shift = clamp(first->shift + second->shift, -TRAVEL, TRAVEL),
		.low = move(second, first->low),
		.high = move(second, first->high),
	};
}

struct vp_drive vp_drive_then(struct vp_drive first, struct vp_drive second)
{
	return (struct vp_drive){
		.whiteness = compose(&first.whiteness, &second.whiteness),
		.color = compose(&first.color, &second.color),
		.moves = first.moves || second.moves,
	};
}

struct vp_drive vp_drive_repeat(struct vp_drive drive, unsigned int times)
{
	struct vp_drive total = vp_drive_none;

	for (; times; times >>= 1) {
		if (times & 1)
			total = vp_drive_then(total, drive);
		drive = vp_drive_then(drive, drive);
	}
	return total;
}

/*
 * Repeats a pair of phases. Unlike this model's ink, real ink slows down near either end of its
 * travel, so many short pulses in alternate directions leave it at mid-grey. Waveshare's waveform
 * for the 5.79" relies on that to make its greys from any previous picture.
 */
struct vp_drive vp_drive_repeat_pair(struct vp_drive pair, unsigned int times)
{
	const struct vp_motion *motion = &pair.whiteness;
	struct vp_drive total = vp_drive_repeat(pair, times);
	s32 span = motion->high - motion->low;

	if (times >= SHAKES_MIN && !motion->shift && span > TRAVEL / 2 && span < TRAVEL)
		total.whiteness = (struct vp_motion){ 0, TRAVEL / 2, TRAVEL / 2 };
	return total;
}

u8 vp_drive_outcome(const struct vp_panel *panel, const struct vp_drive *drive, u8 ink)
{
	s32 whiteness = move(&drive->whiteness, whiteness_of(ink));
	s32 color = move(&drive->color, color_of(ink));

	if (!drive->moves)
		return ink;
	if (color >= TRAVEL - MARGIN)
		return panel->colors == VP_BWY ? VP_YELLOW : VP_RED;
	if (color > MARGIN)
		return VP_SMUDGED;
	if (whiteness <= MARGIN)
		return VP_BLACK;
	if (whiteness >= TRAVEL - MARGIN)
		return VP_WHITE;
	return whiteness > TRAVEL / 2 ? VP_LIGHT : VP_DARK;
}

/* Fills in @inks, a table of 256 entries, with the outcome of @drive for each previous ink. */
void vp_drive_outcomes(const struct vp_panel *panel, const struct vp_drive *drive, u8 *inks)
{
	static const u8 all[] = {
		VP_BLACK, VP_RED, VP_YELLOW, VP_DARK, VP_SMUDGED, VP_LIGHT, VP_WHITE,
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(all); i++)
		inks[all[i]] = vp_drive_outcome(panel, drive, all[i]);
}
