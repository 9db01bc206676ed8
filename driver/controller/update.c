// SPDX-License-Identifier: GPL-2.0-only
/*
 * A partial refresh drives the pixels whose old and new bits differ, so the controller's
 * idea of the old picture has to be right. Some controllers swap their two RAMs after a
 * refresh and some do not, by an OTP setting that differs between batches of one panel. The
 * one rule that is right on all of them is followed here: between refreshes, both RAMs hold
 * what is on the glass. On colour glass a flash reads the colour plane from the second RAM,
 * and a partial refresh treats a coloured pixel as one that stays white.
 *
 * A "banked" chip has two banks behind one RAM command, and swaps them at each
 * refresh. Its old picture cannot be written, so a reset loses it.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "activate.h"
#include "address.h"
#include "update.h"

#define ROOM_MILLICELSIUS	25000

static const struct ssd16xx_update *update_of(const struct ssd16xx_controller *ctl,
					      enum ssd16xx_mode mode)
{
	return &ctl->config->panel.updates[mode];
}

static bool is_cold(const struct ssd16xx_job *job)
{
	return job->temperature != SSD16XX_TEMPERATURE_UNKNOWN &&
	       job->temperature < SSD16XX_COLD_MILLICELSIUS;
}

/* The job's mode, or a full refresh if that mode would not give the right picture. */
enum ssd16xx_mode ssd16xx_update_possible_mode(const struct ssd16xx_controller *ctl,
					       const struct ssd16xx_job *job)
{
	bool ram_is_good = ctl->state == SSD16XX_CHIP_AWAKE && !ctl->stale && ctl->ram_in_step;

	if (job->mode == SSD16XX_FAST && is_cold(job))
		return SSD16XX_FULL;
	/* A banked chip gets its old picture back only from a full refresh. */
	if (job->mode == SSD16XX_PARTIAL && ssd16xx_chip_of(ctl)->banked && !ram_is_good)
		return SSD16XX_FULL;

	return job->mode;
}

static void write_temperature(struct ssd16xx_controller *ctl, int millicelsius)
{
	/* Twelve bits of signed sixteenths of a degree, aligned to the left. */
	int sixteenths = clamp(DIV_ROUND_CLOSEST(millicelsius * 2, 125), -2048, 2047);
	u16 value = sixteenths * 16;
	const u8 data[] = { value >> 8, value & 0xff };

	ssd16xx_send(ctl, SSD16XX_WRITE_TEMPERATURE, data, ssd16xx_chip_of(ctl)->temperature_bytes);
}

/*
 * The OTP waveform is selected by temperature. Unless a sensor supplies that,
 * write it, and return @steps without the step that would read the sensor.
 */
static u8 choose_temperature(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job,
			     u8 steps)
{
	const struct ssd16xx_update *update = update_of(ctl, job->mode);
	int rated = ctl->config->panel.max_celsius * 1000;
	int source = ctl->tuning.temperature_source;

	if (!(steps & SSD16XX_LOAD_LUT))
		return steps;

	if (update->fake_celsius)
		write_temperature(ctl, update->fake_celsius * 1000);
	else if (source == SSD16XX_TEMPERATURE_INTERNAL || source == SSD16XX_TEMPERATURE_EXTERNAL)
		return steps;
	else if (job->temperature == SSD16XX_TEMPERATURE_UNKNOWN)
		write_temperature(ctl, ROOM_MILLICELSIUS);
	else
		/* Temperatures above the rated range select a fast waveform, or none. */
		write_temperature(ctl, min(job->temperature, rated));

	return steps & ~SSD16XX_LOAD_TEMPERATURE;
}

static void override_vcom(struct ssd16xx_controller *ctl)
{
	const struct ssd16xx_chip *chip = ssd16xx_chip_of(ctl);

	if (ctl->tuning.vcom_mv)
		ssd16xx_send_byte(ctl, SSD16XX_VCOM, chip->vcom_zero +
				  DIV_ROUND_CLOSEST(-ctl->tuning.vcom_mv, chip->vcom_step_mv));
}

static u8 border_value(const struct ssd16xx_controller *ctl, enum ssd16xx_mode mode)
{
	const struct ssd16xx_chip *chip = ssd16xx_chip_of(ctl);
	const u8 *borders = update_of(ctl, mode)->borders;

	if (!borders && mode == SSD16XX_PARTIAL && ctl->tuning.border != SSD16XX_BORDER_FLOATING)
		return chip->border_hold;

	return (borders ?: chip->borders)[ctl->tuning.border];
}

static bool has_own_registers(const struct ssd16xx_controller *ctl, enum ssd16xx_mode mode)
{
	return ctl->config->luts[mode] || update_of(ctl, mode)->script;
}

static bool loads_separately(const struct ssd16xx_controller *ctl, enum ssd16xx_mode mode)
{
	const struct ssd16xx_update *update = update_of(ctl, mode);

	/* An OTP load replaces VCOM, so the user's value is sent between load and display. */
	return update->steps & SSD16XX_LOAD_LUT &&
	       (update->separate_load || ssd16xx_chip_of(ctl)->separate_load ||
		ctl->tuning.vcom_mv);
}

static void enter_mode(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job)
{
	const struct ssd16xx_update *update = update_of(ctl, job->mode);
	const struct ssd16xx_lut *lut = ctl->config->luts[job->mode];
	const struct ssd16xx_panel *panel = &ctl->config->panel;
	const u8 options[] = {
		update->ram_options,
		(panel->narrow_sources ? SSD16XX_NARROW_SOURCES : 0) |
		(panel->two_chips ? SSD16XX_CASCADE : 0),
	};

	/* Every documented way to load from OTP alone also stops the clock. */
	if (update->preload || loads_separately(ctl, job->mode))
		ssd16xx_controller_power_down(ctl);

	if (ctl->config->sets_ram_options)
		ssd16xx_send(ctl, SSD16XX_RAM_OPTIONS, options, panel->chip->ram_option_bytes);
	if (update->preload)
		ssd16xx_run(ctl, choose_temperature(ctl, job, update->preload));
	if (lut) {
		ssd16xx_send(ctl, SSD16XX_WRITE_LUT, lut->table, panel->chip->lut_size);
		ssd16xx_send_script(ctl, lut->script);
	}
	ssd16xx_send_script(ctl, update->script);
	ssd16xx_send_byte(ctl, SSD16XX_BORDER, border_value(ctl, job->mode));
	override_vcom(ctl);

	ctl->mode = job->mode;
}

static bool script_sets(const u8 *script, u8 command)
{
	for (; script && script[0]; script += 2 + script[1])
		if (script[0] == command)
			return true;

	return false;
}

/* Whether entering @mode overwrites every register that the present mode set. */
static bool covers_present_mode(const struct ssd16xx_controller *ctl, enum ssd16xx_mode mode)
{
	const struct ssd16xx_lut *present = ctl->config->luts[ctl->mode];
	const struct ssd16xx_lut *next = ctl->config->luts[mode];
	const u8 *script = update_of(ctl, ctl->mode)->script;
	/* Every flash starts by sending the panel's own registers again. */
	const u8 *init = mode == SSD16XX_PARTIAL ? NULL : ctl->config->panel.init;

	if (script && script != update_of(ctl, mode)->script)
		return false;
	/* A reset adds little to a flash, so skip it only between two host waveforms. */
	if (mode != SSD16XX_PARTIAL && !(present && next))
		return false;
	/* A load from OTP sets every register that belongs to a waveform. */
	if (!next || update_of(ctl, mode)->preload)
		return true;
	if (!present)
		return script_sets(next->script, SSD16XX_SOURCE_VOLTAGE);
	if (update_of(ctl, ctl->mode)->preload)
		return false;

	for (script = present->script; script[0]; script += 2 + script[1])
		if (!script_sets(next->script, script[0]) && !script_sets(init, script[0]))
			return false;

	return true;
}

/*
 * Changing modes needs a reset, since a waveform may rely on the default of a register that
 * another mode sets. Banked chips are the exception: their waveforms all set the same
 * registers, and a reset would lose the old picture.
 */
static bool needs_reset(const struct ssd16xx_controller *ctl, enum ssd16xx_mode mode)
{
	if (ctl->mode == SSD16XX_AUTO || ctl->mode == mode || ssd16xx_chip_of(ctl)->banked)
		return false;
	if (!has_own_registers(ctl, ctl->mode) && !has_own_registers(ctl, mode))
		return false;

	return !covers_present_mode(ctl, mode);
}

static void prepare_registers(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job)
{
	if (needs_reset(ctl, job->mode))
		ctl->stale = true;

	ssd16xx_controller_wake(ctl);
	if (job->mode == SSD16XX_PARTIAL && ctl->mode == SSD16XX_PARTIAL)
		return;

	/* A host waveform brings its own voltages, which must not change while they are on. */
	if (ctl->config->luts[job->mode] && !ssd16xx_chip_of(ctl)->banked)
		ssd16xx_controller_power_down(ctl);
	/* Resend the basic registers, so that any flash recovers from an unnoticed power cut. */
	if (job->mode != SSD16XX_PARTIAL && ctl->mode != SSD16XX_AUTO)
		ssd16xx_controller_set_up(ctl);
	enter_mode(ctl, job);
}

static void write_ram(struct ssd16xx_controller *ctl, u8 command,
		      const struct ssd16xx_frame *frame, unsigned int plane,
		      const struct drm_rect *window)
{
	bool complement = update_of(ctl, ctl->mode)->gray_white_is_0 &&
			  frame->inks == SSD16XX_INKS_GRAY;

	ssd16xx_write_window(ctl, command, frame, plane, window, complement);
}

static bool reads_second_ram(const struct ssd16xx_controller *ctl, enum ssd16xx_mode mode)
{
	const struct ssd16xx_update *update = update_of(ctl, mode);

	return !ssd16xx_chip_of(ctl)->banked && !update->second_ram_unread &&
	       !(update->ram_options & SSD16XX_RAM_IGNORE_SECOND);
}

/* Write the whole of each RAM that the refresh reads. */
static void write_whole_picture(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job)
{
	const struct ssd16xx_frame *next = job->next;
	struct drm_rect whole = ssd16xx_frame_window(next);

	ssd16xx_set_window(ctl, &whole);
	write_ram(ctl, SSD16XX_WRITE_FIRST_RAM, next, next->inks == SSD16XX_INKS_GRAY, &whole);

	if (!reads_second_ram(ctl, job->mode))
		return;

	if (job->mode == SSD16XX_PARTIAL)
		write_ram(ctl, SSD16XX_WRITE_SECOND_RAM, job->shown, 0, &whole);
	else
		write_ram(ctl, SSD16XX_WRITE_SECOND_RAM, next,
			  next->inks == SSD16XX_INKS_RED || next->inks == SSD16XX_INKS_YELLOW,
			  &whole);
}

/* Run any separate OTP load, and return the update steps that then show the picture. */
static u8 prepare_steps(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job)
{
	const struct ssd16xx_update *update = update_of(ctl, job->mode);
	u8 steps = choose_temperature(ctl, job, update->steps);

	if (loads_separately(ctl, job->mode)) {
		/* If the voltage is on, a partial came just before and its waveform is loaded. */
		if (!ctl->powered) {
			ssd16xx_run(ctl, SSD16XX_CLOCK_ON | SSD16XX_CLOCK_OFF |
					 (steps & (SSD16XX_LOAD | SSD16XX_MODE_2)));
			override_vcom(ctl);
		}
		steps &= ~SSD16XX_LOAD;
	}

	/*
	 * Leave the voltage on after a partial, except with two chips, where no known
	 * driver does so.
	 */
	if (job->mode == SSD16XX_PARTIAL && !ctl->config->panel.two_chips) {
		steps &= ~SSD16XX_POWER_DOWN;
		/*
		 * Skipping the power-up steps is known to work only with host waveforms,
		 * and with the OTP waveforms that are marked powers_up_once.
		 */
		if (ctl->powered && (ctl->config->luts[job->mode] || update->powers_up_once))
			steps &= ~SSD16XX_POWER_UP;
	}

	return steps;
}

/* After a flash, do the slow part of changing to partial mode, so the first partial is quick. */
static void anticipate_partial(struct ssd16xx_controller *ctl, const struct ssd16xx_job *done)
{
	struct drm_rect whole = ssd16xx_frame_window(done->next);
	struct ssd16xx_job job = *done;

	if (ctl->fault || done->next->inks == SSD16XX_INKS_GRAY ||
	    !ssd16xx_has_mode(ctl->config, SSD16XX_PARTIAL))
		return;
	if ((!ctl->ram_in_step || !reads_second_ram(ctl, done->mode)) &&
	    !ssd16xx_chip_of(ctl)->banked) {
		ssd16xx_set_window(ctl, &whole);
		write_ram(ctl, SSD16XX_WRITE_SECOND_RAM, done->next, 0, &whole);
		ctl->ram_in_step = true;
	}
	/* Changing mode would reset a stale chip, and a banked one would lose its old picture. */
	if (ctl->stale && ssd16xx_chip_of(ctl)->banked)
		return;
	if (!has_own_registers(ctl, SSD16XX_PARTIAL) && !update_of(ctl, SSD16XX_PARTIAL)->preload &&
	    !needs_reset(ctl, SSD16XX_PARTIAL))
		return;

	job.mode = SSD16XX_PARTIAL;
	job.shown = done->next;
	prepare_registers(ctl, &job);
	if (!ctl->ram_in_step)
		write_whole_picture(ctl, &job);
	ctl->ram_in_step = true;
}

static struct ssd16xx_result result_so_far(const struct ssd16xx_controller *ctl)
{
	return (struct ssd16xx_result){
		.fault = ctl->fault,
		.bus_error = ctl->bus_error,
		.lacks_partial = ssd16xx_lacks_partial(ctl),
	};
}

/* The drive voltage may stay on after a partial refresh, and is off after any other. */
struct ssd16xx_result ssd16xx_update(struct ssd16xx_controller *ctl, const struct ssd16xx_job *job)
{
	bool partial = job->mode == SSD16XX_PARTIAL;
	bool banked = ssd16xx_chip_of(ctl)->banked;
	struct drm_rect window = partial ? job->window : ssd16xx_frame_window(job->next);
	ktime_t last_activation = ctl->activated_at;
	struct ssd16xx_result result;
	unsigned int length_ms;
	bool windowed;

	prepare_registers(ctl, job);
	/* The program that changed the pins may have drawn on the glass, so a flash is needed. */
	if (ctl->disturbed && partial && !ctl->fault)
		ctl->fault = SSD16XX_FAULT_DOUBT;
	ctl->disturbed = false;

	windowed = partial && ctl->ram_in_step;
	if (windowed) {
		ssd16xx_set_window(ctl, &window);
		write_ram(ctl, SSD16XX_WRITE_FIRST_RAM, job->next, 0, &window);
	} else {
		write_whole_picture(ctl, job);
	}

	length_ms = ssd16xx_activate(ctl, prepare_steps(ctl, job));

	/* Make both RAMs hold the new picture, whether or not the chip swapped them. */
	if (partial && !windowed)
		ssd16xx_set_window(ctl, &window);
	if (partial && !banked)
		write_ram(ctl, SSD16XX_WRITE_SECOND_RAM, job->next, 0, &window);
	if (partial || banked)
		write_ram(ctl, SSD16XX_WRITE_FIRST_RAM, job->next, 0, &window);

	ctl->ram_in_step = partial || job->next->inks == SSD16XX_INKS_MONO;
	if (!partial)
		anticipate_partial(ctl, job);

	result = result_so_far(ctl);
	result.mode = job->mode;
	result.activated = ctl->activated_at != last_activation;
	result.length_ms = length_ms;

	return result;
}

/* Turn off the drive voltage that a partial refresh left on. */
struct ssd16xx_result ssd16xx_update_power_down(struct ssd16xx_controller *ctl)
{
	ssd16xx_controller_power_down(ctl);

	return result_so_far(ctl);
}
