// SPDX-License-Identifier: GPL-2.0-only
/* The two planes of image RAM, their window and their address counter. */
#include "chip.h"

/* Bits of command 11. */
#define X_INCREMENTS	BIT(0)
#define Y_INCREMENTS	BIT(1)
#define Y_IS_FAST	BIT(2)

/* A counter that has left its window runs on to the end of its bits. */
#define COUNTER_MASK	0x3ff

struct axis {
	unsigned int start, end;
	bool increments;
};

struct window {
	struct axis x, y;
	bool y_is_fast;
};

static struct window current_window(const struct vp_chip *chip)
{
	u8 mode = chip->reg[OP_ENTRY_MODE][0];

	return (struct window){
		.x = { vp_x_address(chip, OP_X_WINDOW, 0), vp_x_address(chip, OP_X_WINDOW, 1),
		       mode & X_INCREMENTS },
		.y = { vp_y_address(chip, OP_Y_WINDOW, 0), vp_y_address(chip, OP_Y_WINDOW, 1),
		       mode & Y_INCREMENTS },
		.y_is_fast = mode & Y_IS_FAST,
	};
}

/* Returns whether the counter wrapped. */
static bool step_axis(unsigned int *counter, const struct axis *axis)
{
	if (*counter == axis->end) {
		*counter = axis->start;
		return true;
	}
	*counter = (*counter + (axis->increments ? 1 : -1)) & COUNTER_MASK;
	return false;
}

static void step(struct vp_chip *chip, const struct window *window)
{
	if (window->y_is_fast) {
		if (step_axis(&chip->y, &window->y))
			step_axis(&chip->x, &window->x);
	} else if (step_axis(&chip->x, &window->x)) {
		step_axis(&chip->y, &window->y);
	}
}

/* The byte under the counter, or NULL if that is outside the RAM. */
static u8 *cell(struct vp_chip *chip, enum vp_plane plane)
{
	if (chip->x < chip->row_bytes && chip->y < chip->controller->gates)
		return chip->plane[plane] + chip->y * chip->row_bytes + chip->x;
	if (!chip->complained)
		vp_frown(chip, VP_ADDRESS_RANGE, "command %02x reached byte %u of row %u",
			 chip->command, chip->x, chip->y);
	chip->complained = true;
	return NULL;
}

void vp_ram_apply_fault(struct vp_chip *chip)
{
	typeof(chip->environment.stuck_bit) *bit = &chip->environment.stuck_bit;
	u8 mask = 0x80 >> (bit->x % 8);
	u8 *byte;

	if (!bit->active || bit->x >= chip->controller->sources ||
	    bit->y >= chip->controller->gates)
		return;
	byte = chip->plane[bit->plane] + bit->y * chip->row_bytes + bit->x / 8;
	*byte = bit->value ? *byte | mask : *byte & ~mask;
}

void vp_ram_write(struct vp_chip *chip, enum vp_plane plane, const u8 *bytes, size_t count)
{
	struct window window = current_window(chip);
	bool by_rows = window.x.increments && !window.y_is_fast && window.x.end < chip->row_bytes;

	chip->status.stats.ram_bytes += count;
	while (count) {
		u8 *target = cell(chip, plane);
		size_t run = 1;

		if (target && by_rows && chip->x < window.x.end)
			run = min_t(size_t, count, window.x.end - chip->x + 1);
		if (target)
			memcpy(target, bytes, run);
		chip->x += run - 1;
		step(chip, &window);
		bytes += run;
		count -= run;
	}
	vp_ram_apply_fault(chip);
}

u8 vp_ram_read(struct vp_chip *chip)
{
	struct window window = current_window(chip);
	const u8 *source = cell(chip, chip->reg[OP_READ_PLANE][0] & 1 ? PLANE_OLD : PLANE_NEW);

	step(chip, &window);
	return source ? *source : 0;
}

/* Commands 46 and 47: a chequerboard, with squares of 8 << n pixels. */
void vp_ram_fill(struct vp_chip *chip, enum vp_plane plane, u8 pattern)
{
	unsigned int rows = 8 << (pattern >> 4 & 7), bytes = 1 << (pattern & 7);
	u8 *target = chip->plane[plane];
	unsigned int x, y;

	for (y = 0; y < chip->controller->gates; y++)
		for (x = 0; x < chip->row_bytes; x++)
			*target++ = ((pattern >> 7) ^ (y / rows) ^ (x / bytes)) & 1 ? 0xff : 0;
	vp_ram_apply_fault(chip);
}

void vp_ram_scramble(struct vp_chip *chip)
{
	size_t size = (size_t)chip->row_bytes * chip->controller->gates;
	unsigned int plane;
	size_t done;
	u64 noise;

	for (plane = 0; plane < 2; plane++) {
		for (done = 0; done + sizeof(noise) <= size; done += sizeof(noise)) {
			noise = vp_random(chip);
			memcpy(chip->plane[plane] + done, &noise, sizeof(noise));
		}
		for (; done < size; done++)
			chip->plane[plane][done] = vp_random(chip);
	}
	vp_ram_apply_fault(chip);
}
