// SPDX-License-Identifier: GPL-2.0-only
/* The two planes of image RAM, their window and their address counter. */
#include "chip.h"

/* Bits of command 11. */
#define X_INCREMENTS	BIT(0)
#define Y_INCREMENTS	BIT(1)
#define Y_IS_FAST	BIT(2)

/* An address counter that has left its window keeps counting, and wraps at 10 bits. */
#define COUNTER_MASK	0x3ff

struct axis {
	unsigned int start, end;
	bool increments;
};

struct window {
	struct axis x, y;
	bool y_is_fast, mirrors;
};

/* The window of the chip that the command in progress is for. */
static struct window current_window(const struct vp_chip *chip)
{
	u8 twin = chip->command & OP_TWIN, mode = chip->reg[OP_ENTRY_MODE | twin][0];
	u8 x = OP_X_WINDOW | twin, y = OP_Y_WINDOW | twin;

	return (struct window){
		.x = { vp_x_address(chip, x, 0), vp_x_address(chip, x, 1), mode & X_INCREMENTS },
		.y = { vp_y_address(chip, y, 0), vp_y_address(chip, y, 1), mode & Y_INCREMENTS },
		.y_is_fast = mode & Y_IS_FAST,
		/*
		 * On the 5.79", Waveshare's driver counts X down on one chip and GxEPD2 on the
		 * other. Both draw correctly only if that also reverses the bits of each byte.
		 */
		.mirrors = !(mode & X_INCREMENTS) &&
			   (vp_is(chip, VP_SSD1683) || chip->environment.decrement_mirrors),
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

static void step(struct vp_ram *ram, const struct window *window)
{
	if (window->y_is_fast) {
		if (step_axis(&ram->y, &window->y))
			step_axis(&ram->x, &window->x);
	} else if (step_axis(&ram->x, &window->x)) {
		step_axis(&ram->y, &window->y);
	}
}

/* The byte under the counter, or NULL if that is outside the RAM. */
static u8 *cell(struct vp_chip *chip, struct vp_ram *ram, enum vp_plane plane)
{
	if (!chip->complained && (ram->x >= chip->row_bytes || ram->y >= chip->controller->gates)) {
		vp_frown(chip, VP_ADDRESS_RANGE, "command %02x reached byte %u of row %u",
			 chip->command, ram->x, ram->y);
		chip->complained = true;
	}
	if (ram->x >= chip->row_bytes || ram->y >= chip->rows)
		return NULL;
	return ram->plane[plane] + ram->y * chip->row_bytes + ram->x;
}

void vp_ram_apply_fault(struct vp_chip *chip)
{
	typeof(chip->environment.stuck_bit) *bit = &chip->environment.stuck_bit;
	u8 mask = 0x80 >> (bit->x % 8);
	u8 *byte;

	if (!bit->active || bit->x >= chip->controller->sources ||
	    bit->y >= chip->controller->gates)
		return;
	byte = chip->ram[0].plane[bit->plane] + bit->y * chip->row_bytes + bit->x / 8;
	*byte = bit->value ? *byte | mask : *byte & ~mask;
}

void vp_ram_swap(struct vp_chip *chip)
{
	struct vp_ram *ram;

	for (ram = chip->ram; ram < chip->ram + chip->ram_count; ram++) {
		u8 *written = ram->plane[PLANE_NEW];

		ram->plane[PLANE_NEW] = ram->plane[PLANE_OLD];
		ram->plane[PLANE_OLD] = written;
	}
	chip->swapped = !chip->swapped;
	vp_ram_apply_fault(chip);
}

/*
 * Five of Waveshare's SSD1677 drivers leave the counter somewhere other than the start of the
 * window. They draw correctly only if a RAM write first moves the counter to the start.
 */
void vp_ram_start_write(struct vp_chip *chip)
{
	if (vp_is(chip, VP_SSD1677) && chip->environment.write_rewinds) {
		chip->ram[0].x = vp_x_address(chip, OP_X_WINDOW, 0);
		chip->ram[0].y = vp_y_address(chip, OP_Y_WINDOW, 0);
	}
}

void vp_ram_write(struct vp_chip *chip, const u8 *bytes, size_t count)
{
	enum vp_plane plane = (chip->command & ~OP_TWIN) == OP_WRITE_OLD ? PLANE_OLD : PLANE_NEW;
	struct vp_ram *ram = vp_ram_of(chip, chip->command);
	struct window window = current_window(chip);
	bool by_rows = window.x.increments && !window.y_is_fast && window.x.end < chip->row_bytes;

	chip->status.stats.ram_bytes += count;
	while (count) {
		u8 *target = cell(chip, ram, plane);
		size_t run = 1;

		if (target && by_rows && ram->x < window.x.end)
			run = min_t(size_t, count, window.x.end - ram->x + 1);
		if (target && window.mirrors)
			*target = vp_mirror(*bytes);
		else if (target)
			memcpy(target, bytes, run);
		ram->x += run - 1;
		step(ram, &window);
		bytes += run;
		count -= run;
	}
	vp_ram_apply_fault(chip);
}

u8 vp_ram_read(struct vp_chip *chip)
{
	enum vp_plane plane = chip->reg[OP_READ_PLANE][0] & 1 ? PLANE_OLD : PLANE_NEW;
	const u8 *source = cell(chip, chip->ram, plane);
	struct window window = current_window(chip);

	step(chip->ram, &window);
	if (!source)
		return 0;
	return window.mirrors ? vp_mirror(*source) : *source;
}

/* Commands 46 and 47: a chequerboard, with squares of 8 << n pixels, on the first chip. */
void vp_ram_fill(struct vp_chip *chip, enum vp_plane plane, u8 pattern)
{
	unsigned int rows = 8 << (pattern >> 4 & 7), bytes = 1 << (pattern & 7);
	u8 *target = chip->ram[0].plane[plane];
	unsigned int x, y;

	for (y = 0; y < chip->rows; y++)
		for (x = 0; x < chip->row_bytes; x++)
			*target++ = ((pattern >> 7) ^ (y / rows) ^ (x / bytes)) & 1 ? 0xff : 0;
	vp_ram_apply_fault(chip);
}

void vp_ram_scramble(struct vp_chip *chip)
{
	size_t size = (size_t)chip->row_bytes * chip->rows;
	unsigned int i;
	size_t done;
	u64 noise;

	for (i = 0; i < 2 * chip->ram_count; i++) {
		u8 *plane = chip->ram[i / 2].plane[i % 2];

		for (done = 0; done + sizeof(noise) <= size; done += sizeof(noise)) {
			noise = vp_random(chip);
			memcpy(plane + done, &noise, sizeof(noise));
		}
		for (; done < size; done++)
			plane[done] = vp_random(chip);
	}
	vp_ram_apply_fault(chip);
}
