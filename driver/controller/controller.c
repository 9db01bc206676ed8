// SPDX-License-Identifier: GPL-2.0-only
/* Waking the controller, and recovering it after a fault. */

#include <linux/minmax.h>
#include <linux/string.h>

#include "controller.h"

/* The slowest operation other than a refresh, turning the voltage off, takes up to 270 ms. */
#define OPERATION_TIMEOUT_MS	2000
/*
 * Solomon asks for no delay between a hardware and a soft reset, and Zephyr's driver looks at
 * BUSY after this long. All other commands still come at least 10 ms after the soft reset.
 */
#define WAKE_US			1000

static void reset_timings(struct ssd16xx_controller *ctl)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;
	/* The gate count sets the frame rate, so the rated lengths hold only for the default. */
	bool rated = ctl->tuning.gates == panel->gates;
	enum ssd16xx_mode mode;

	for (mode = 0; mode < SSD16XX_MODE_COUNT; mode++)
		ctl->timings[mode] = (struct ssd16xx_timing){
			.rated_ms = rated ? panel->updates[mode].duration_ms : 0,
			.color = panel->colors != SSD16XX_BW && mode != SSD16XX_PARTIAL,
			.partial = mode == SSD16XX_PARTIAL,
			.from_host = ctl->config->luts[mode],
			.optional = !ctl->config->luts[mode] &&
				    (mode == SSD16XX_PARTIAL || mode == SSD16XX_FAST),
		};
	ctl->burst_timing = ctl->timings[SSD16XX_PARTIAL];
}

int ssd16xx_controller_init(struct ssd16xx_controller *ctl, const struct ssd16xx_config *config,
			    struct spi_device *spi)
{
	const struct ssd16xx_panel *panel = &config->panel;
	/* Reading RAM starts with a dummy byte, and 9-bit emulation reads in blocks of 8. */
	size_t ram_size = DIV_ROUND_UP(panel->width, 8) * panel->height + 8;

	ctl->config = config;

	return ssd16xx_bus_init(&ctl->bus, spi, panel->max_hz ?: panel->chip->max_hz,
				max_t(size_t, ram_size, SSD16XX_LUT_MAX_SIZE + 8));
}

void ssd16xx_controller_tune(struct ssd16xx_controller *ctl,
			     const struct ssd16xx_settings *settings)
{
	struct ssd16xx_tuning old = ctl->tuning;

	ctl->tuning = (struct ssd16xx_tuning){
		.vcom_mv = settings->vcom_mv,
		.gates = settings->gate_count,
		.border = settings->border,
		.temperature_source = settings->temperature_source,
	};

	if (memcmp(&old, &ctl->tuning, sizeof(old)))
		ctl->stale = true;
	if (old.gates != ctl->tuning.gates)
		reset_timings(ctl);
}

static void note_bus_result(struct ssd16xx_controller *ctl, int ret)
{
	if (!ret)
		return;

	ctl->fault = SSD16XX_FAULT_BUS;
	ctl->bus_error = ret;
}

void ssd16xx_send(struct ssd16xx_controller *ctl, u8 command, const u8 *data, size_t length)
{
	if (!ctl->fault)
		note_bus_result(ctl, ssd16xx_bus_write(&ctl->bus, command, data, length));
}

void ssd16xx_send_script(struct ssd16xx_controller *ctl, const u8 *script)
{
	for (; script && script[0]; script += 2 + script[1])
		ssd16xx_send(ctl, script[0], &script[2], script[1]);
}

/* The returned bytes are valid until the next command, and meaningless after a fault. */
const u8 *ssd16xx_receive(struct ssd16xx_controller *ctl, u8 command, size_t length)
{
	memset(ctl->bus.buffer, 0, length);
	if (!ctl->fault)
		note_bus_result(ctl, ssd16xx_bus_read(&ctl->bus, command, length));

	return ctl->bus.buffer;
}

static void wait_for(struct ssd16xx_controller *ctl, struct ssd16xx_busy_period *period)
{
	if (!ctl->fault && !ssd16xx_busy_wait_low(&ctl->bus.busy, period, 0, OPERATION_TIMEOUT_MS))
		ctl->fault = SSD16XX_FAULT_BUSY_STUCK;
}

/* Wait for the short operation that the last command began. */
void ssd16xx_wait(struct ssd16xx_controller *ctl)
{
	struct ssd16xx_busy_period period = ssd16xx_busy_begin(&ctl->bus.busy);

	wait_for(ctl, &period);
}

/* Carry out update steps that do not include SSD16XX_DISPLAY. */
void ssd16xx_run(struct ssd16xx_controller *ctl, u8 steps)
{
	ssd16xx_send_byte(ctl, SSD16XX_UPDATE_STEPS, steps);
	ssd16xx_send(ctl, SSD16XX_ACTIVATE, NULL, 0);
	ssd16xx_wait(ctl);

	if (steps & (SSD16XX_ANALOG_ON | SSD16XX_ANALOG_OFF))
		ctl->powered = !(steps & SSD16XX_ANALOG_OFF);
}

/* Which gates are scanned, and the order in which writes fill the RAM. */
static void set_scan(struct ssd16xx_controller *ctl)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;
	unsigned int last_gate = ctl->tuning.gates - 1;
	u8 data[3], *end = data;

	*end++ = last_gate;
	if (!panel->chip->y_in_one_byte)
		*end++ = last_gate >> 8;
	*end++ = panel->scan_flags;
	if (!panel->default_gates || ctl->tuning.gates != panel->gates)
		ssd16xx_send(ctl, SSD16XX_DRIVER_OUTPUT, data, end - data);

	ssd16xx_send_byte(ctl, SSD16XX_DATA_ENTRY,
			  SSD16XX_ENTRY_X_INCREMENT | SSD16XX_ENTRY_Y_INCREMENT);
	if (panel->two_chips)
		ssd16xx_send_byte(ctl, SSD16XX_DATA_ENTRY | SSD16XX_SECOND_CHIP,
				  SSD16XX_ENTRY_Y_INCREMENT);
}

/* Write the registers that do not depend on the mode of refresh. */
void ssd16xx_controller_set_up(struct ssd16xx_controller *ctl)
{
	const struct ssd16xx_panel *panel = &ctl->config->panel;

	ssd16xx_send_script(ctl, panel->chip->init);
	ssd16xx_send_script(ctl, panel->init);
	set_scan(ctl);

	if (panel->chip->internal_sensor)
		ssd16xx_send_byte(ctl, SSD16XX_SELECT_SENSOR,
				  ctl->tuning.temperature_source == SSD16XX_TEMPERATURE_EXTERNAL ?
				  SSD16XX_SENSOR_EXTERNAL : SSD16XX_SENSOR_INTERNAL);
}

/* The controller is always left idle, so it has hung if BUSY is high for long. */
static void check_idle(struct ssd16xx_controller *ctl)
{
	if (ssd16xx_busy_is_high(&ctl->bus.busy))
		ssd16xx_wait(ctl);
}

void ssd16xx_controller_power_down(struct ssd16xx_controller *ctl)
{
	if (!ctl->powered)
		return;

	check_idle(ctl);
	ssd16xx_run(ctl, ssd16xx_chip_of(ctl)->power_down);
}

static void hardware_reset(struct ssd16xx_controller *ctl)
{
	/*
	 * BUSY is high in deep sleep, but low if the controller has since lost power or
	 * been swapped.
	 */
	bool asleep = ctl->state == SSD16XX_CHIP_ASLEEP && ssd16xx_busy_is_high(&ctl->bus.busy);
	bool kept_power = ssd16xx_bus_pulse_reset(&ctl->bus);
	struct ssd16xx_busy_period period = ssd16xx_busy_begin(&ctl->bus.busy);

	if (asleep && kept_power)
		period.rise_us = WAKE_US;
	ctl->state = SSD16XX_CHIP_ABORTED;
	ctl->powered = false;
	ctl->stale = true;
	wait_for(ctl, &period);
	/* Forget BUSY edges so far, even late ones: they do not prove that commands arrive. */
	WRITE_ONCE(ctl->bus.busy.seen_high, false);

	/* UltraChip controllers, which are sold under the same names, idle with BUSY high. */
	if (ctl->fault && !ctl->has_answered)
		ctl->fault = SSD16XX_FAULT_WRONG_CONTROLLER;
}

/* A long glitch on BUSY can pass for the end of a refresh, and a reset would cut that short. */
static void wait_out_refresh(struct ssd16xx_controller *ctl)
{
	struct ssd16xx_busy_period period = ssd16xx_busy_begin(&ctl->bus.busy);
	s64 left_ms = SSD16XX_REFRESH_LIMIT_MS - ktime_ms_delta(period.sent, ctl->activated_at);

	if (ctl->activated_at && left_ms > 0)
		ssd16xx_busy_wait_low(&ctl->bus.busy, &period, left_ms, left_ms);
}

/* Make the controller ready for commands, with a soft reset if its registers are stale. */
void ssd16xx_controller_wake(struct ssd16xx_controller *ctl)
{
	if (ctl->fault)
		return;

	if (ssd16xx_bus_reclaim_pins(&ctl->bus)) {
		if (ctl->state == SSD16XX_CHIP_AWAKE)
			wait_out_refresh(ctl);
		ctl->state = SSD16XX_CHIP_ABORTED;
		ctl->disturbed = true;
	}

	if (ctl->state == SSD16XX_CHIP_AWAKE) {
		check_idle(ctl);
	} else {
		atomic_inc(&ctl->wakeups);
		hardware_reset(ctl);
		if (ctl->fault)
			return;
		ctl->state = SSD16XX_CHIP_AWAKE;
		ctl->has_answered = true;
	}

	if (!ctl->stale)
		return;

	ssd16xx_controller_power_down(ctl);
	ssd16xx_send(ctl, SSD16XX_SOFT_RESET, NULL, 0);
	ssd16xx_wait(ctl);
	ssd16xx_controller_set_up(ctl);

	ctl->stale = false;
	ctl->mode = SSD16XX_AUTO;
	/* RAM should survive, but the board may have cut the power while it slept. */
	ctl->ram_in_step = false;
}

void ssd16xx_controller_sleep(struct ssd16xx_controller *ctl)
{
	if (ctl->state == SSD16XX_CHIP_UNTOUCHED || ctl->state == SSD16XX_CHIP_ASLEEP ||
	    (ctl->state == SSD16XX_CHIP_ABORTED && ssd16xx_busy_is_high(&ctl->bus.busy)))
		return;

	check_idle(ctl);
	ssd16xx_controller_power_down(ctl);
	/* BUSY stays high from here on, so there is nothing to wait for. */
	ssd16xx_send_byte(ctl, SSD16XX_DEEP_SLEEP, ssd16xx_chip_of(ctl)->sleep_mode);
	if (!ctl->fault)
		ctl->state = SSD16XX_CHIP_ASLEEP;
}

/*
 * End a sequence of commands and return what went wrong in it. After a fault
 * the controller is reset, which is the one sure way to get the drive voltage
 * off the glass.
 */
enum ssd16xx_fault ssd16xx_controller_finish(struct ssd16xx_controller *ctl)
{
	enum ssd16xx_fault fault = ctl->fault;

	if (!fault)
		return fault;

	ctl->fault = SSD16XX_FAULT_NONE;
	if (ctl->state == SSD16XX_CHIP_AWAKE) {
		wait_out_refresh(ctl);
		hardware_reset(ctl);
		/*
		 * Report only the first fault. If the reset failed too, the next attempt
		 * reports that.
		 */
		ctl->fault = SSD16XX_FAULT_NONE;
	}

	return fault;
}
