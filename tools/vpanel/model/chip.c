// SPDX-License-Identifier: GPL-2.0-only
/* The chip's creation and power states: supply, RES#, soft reset and deep sleep. */
#include "chip.h"
#include "settings.h"

/* Section 8.1 of the SSD1681's datasheet asks for this wait after power-on and after command 12. */
#define SETTLE_US		10000
/* Measured on an SSD1677. GxEPD2 allows 10 ms without looking at BUSY. */
#define SOFT_RESET_US		2000
#define RESET_CUTS_POWER_US	4000
/* Eight more rows than the datasheet has gates. Waveshare's 7.5" HD drivers scan and fill them. */
#define SSD1677_ROWS		688

u64 vp_random(struct vp_chip *chip)
{
	chip->random ^= chip->random << 13;
	chip->random ^= chip->random >> 7;
	chip->random ^= chip->random << 17;
	return chip->random;
}

static bool allocate_ram(struct vp_chip *chip)
{
	unsigned int i;

	for (i = 0; i < 2 * chip->ram_count; i++) {
		u8 *plane = vp_alloc((size_t)chip->row_bytes * chip->rows);

		if (!plane)
			return false;
		chip->ram[i / 2].plane[i % 2] = plane;
	}
	return true;
}

struct vp_chip *vp_create(const struct vp_config *config, const struct vp_listener *listener,
			  void *context)
{
	const struct vp_controller *controller = config->panel.controller;
	struct vp_chip *chip = vp_alloc(sizeof(*chip));
	unsigned int i;

	if (!chip)
		return NULL;
	chip->config = *config;
	chip->controller = controller;
	chip->listener = listener;
	chip->context = context;
	chip->random = 0x9e3779b97f4a7c15ULL * (config->seed + 1ULL);
	chip->ram_count = config->panel.cascade ? 2 : 1;
	chip->row_bytes = DIV_ROUND_UP(controller->sources, 8);
	chip->rows = vp_is(chip, VP_SSD1677) ? SSD1677_ROWS : controller->gates;
	chip->glass_words = DIV_ROUND_UP(config->panel.width, 8);

	chip->glass = vp_alloc(sizeof(u64) * chip->glass_words * config->panel.height);
	if (!chip->glass || !allocate_ram(chip)) {
		vp_destroy(chip);
		return NULL;
	}

	for (i = 0; i < VP_EVENTS; i++)
		chip->due[i] = VP_NEVER;
	chip->next_due = VP_NEVER;
	chip->supply = true;
	chip->reset_level = true;
	chip->status.powered = true;
	chip->status.asleep = config->asleep;
	vp_default_environment(&chip->environment);
	vp_load_command_specs(chip);
	vp_reset_registers(chip);
	vp_ram_scramble(chip);
	vp_glass_init(chip);
	return chip;
}

void vp_destroy(struct vp_chip *chip)
{
	unsigned int i;

	if (!chip)
		return;
	for (i = 0; i < 2 * chip->ram_count; i++)
		vp_free(chip->ram[i / 2].plane[i % 2]);
	vp_free(chip->glass);
	vp_free(chip);
}

/* What every kind of reset does, apart from the registers. */
static void stop_everything(struct vp_chip *chip)
{
	vp_abort_work(chip);
	vp_set_analog(chip, false);
	chip->clock_on = false;
	chip->lookalike_on = false;
	chip->in_command = false;
	chip->status.asleep = false;
}

static void forget_registers(struct vp_chip *chip)
{
	vp_reset_registers(chip);
	memset(chip->doubtful, 0, sizeof(chip->doubtful));
	if (chip->swapped && chip->environment.reset_swaps_back)
		vp_ram_swap(chip);
	chip->swapped = false;
}

void vp_brown_out(struct vp_chip *chip)
{
	stop_everything(chip);
	forget_registers(chip);
	vp_ram_scramble(chip);
	/*
	 * The host may be in the middle of a command. Ignore the remaining data, with no violation.
	 */
	chip->dropping = true;
	chip->status.stats.power_cuts++;
	if (chip->environment.busy == VP_BUSY_STUCK_UNTIL_RESET)
		chip->environment.busy = VP_BUSY_NORMAL;
	vp_update_busy(chip);
}

void vp_update_supply(struct vp_chip *chip)
{
	bool powered = chip->supply && !chip->cut_by_reset && chip->environment.connected;

	if (powered == chip->status.powered)
		return;
	chip->status.powered = powered;
	if (!powered)
		vp_brown_out(chip);
	vp_update_busy(chip);
}

void vp_set_power(struct vp_chip *chip, bool on)
{
	if (on == chip->supply)
		return;
	if (on)
		chip->ready_us = chip->status.now_us + SETTLE_US;
	else if (chip->status.refreshing)
		vp_violate(chip, VP_RESET_IN_REFRESH, "the supply was switched off in a refresh");
	chip->supply = on;
	vp_update_supply(chip);
}

/* RES# has been low for long enough. */
void vp_hard_reset(struct vp_chip *chip)
{
	bool was_asleep = chip->status.asleep;
	unsigned int code;

	if (chip->status.refreshing)
		vp_violate(chip, VP_RESET_IN_REFRESH, "RES# went low in a refresh");
	chip->status.stats.resets++;
	chip->in_reset = true;
	stop_everything(chip);
	chip->dropping = false;

	if (was_asleep) {
		forget_registers(chip);
	} else {
		/* No datasheet says which registers this clears, and vendors disagree. */
		for (code = 0; code <= OP_LAST_REGISTER; code++)
			chip->doubtful[code] |= chip->written[code];
		if (!chip->config.lenient_reset && !chip->environment.reset_keeps_registers)
			vp_reset_registers(chip);
	}

	if (chip->environment.busy == VP_BUSY_STUCK_UNTIL_RESET)
		chip->environment.busy = VP_BUSY_NORMAL;
	if (chip->environment.reset_cuts_power)
		vp_schedule(chip, EVENT_RESET_CUTS_POWER,
			    chip->status.now_us + RESET_CUTS_POWER_US + 1);
}

static void release_reset(struct vp_chip *chip)
{
	vp_schedule(chip, EVENT_RESET_TAKES_HOLD, VP_NEVER);
	vp_schedule(chip, EVENT_RESET_CUTS_POWER, VP_NEVER);
	if (chip->cut_by_reset) {
		chip->cut_by_reset = false;
		chip->ready_us = chip->status.now_us + SETTLE_US;
		vp_update_supply(chip);
	}
	if (chip->in_reset && chip->status.powered && chip->environment.reset_busy_ms)
		vp_start_work(chip, chip->environment.reset_busy_ms * 1000ULL);
	chip->in_reset = false;
}

void vp_set_reset(struct vp_chip *chip, bool level)
{
	if (level == chip->reset_level)
		return;
	chip->reset_level = level;
	if (level)
		release_reset(chip);
	else if (chip->environment.reset_min_us)
		vp_schedule(chip, EVENT_RESET_TAKES_HOLD,
			    chip->status.now_us + chip->environment.reset_min_us);
	else
		vp_hard_reset(chip);
	vp_update_busy(chip);
}

void vp_soft_reset(struct vp_chip *chip)
{
	chip->status.stats.soft_resets++;
	vp_set_analog(chip, false);
	chip->clock_on = false;
	forget_registers(chip);
	chip->ready_us = chip->status.now_us + SETTLE_US;
	/* The sheets of generation 1 do not promise that BUSY rises. */
	if (chip->controller->generation > 1 || chip->environment.soft_reset_busy)
		vp_start_work(chip, vp_chore_us(chip, SOFT_RESET_US));
}

void vp_enter_sleep(struct vp_chip *chip, u8 mode)
{
	/* The SSD1677's datasheet lacks mode 1, but real chips have it and keep their RAM in it. */
	bool defined = mode <= 1 || (mode == 3 && chip->controller->generation > 1);

	if (!defined)
		vp_frown(chip, VP_PARAMETER_VALUE, "the %s has no sleep mode %02x",
			 chip->controller->name, mode);
	if (!(mode & 1))
		return;

	vp_set_analog(chip, false);
	chip->clock_on = false;
	chip->status.asleep = true;
	chip->status.stats.sleeps++;
	chip->status.stats.last_sleep_us = chip->status.now_us;
	if (!chip->controller->sleep_keeps_ram || chip->config.panel.sleep_loses_ram ||
	    chip->environment.sleep_loses_ram || (mode & 2 && chip->controller->generation > 1))
		vp_ram_scramble(chip);
	vp_update_busy(chip);
}

const struct vp_environment *vp_environment(const struct vp_chip *chip)
{
	return &chip->environment;
}

void vp_set_environment(struct vp_chip *chip, const struct vp_environment *environment)
{
	bool swapped = environment->ultrachip != chip->environment.ultrachip;

	chip->environment = *environment;
	chip->environment.power_cut = false;
	chip->environment.bus_error = false;

	if (environment->power_cut || swapped)
		vp_brown_out(chip);
	/* A command that a bus error cut short is not the host's fault, so do not report it. */
	if (environment->bus_error)
		chip->complained = true;
	vp_update_supply(chip);
	vp_ram_apply_fault(chip);
	if (chip->activation_hung && !vp_hung(chip)) {
		chip->activation_hung = false;
		vp_activate(chip);
		/* BUSY has been high all along. */
		vp_schedule(chip, EVENT_BUSY_RISES, VP_NEVER);
		chip->busy_shown = true;
	}
	vp_update_busy(chip);
}
