/* SPDX-License-Identifier: GPL-2.0-only */
/* Talking to the controller: its power states, registers and RAM. */
#ifndef SSD16XX_CONTROLLER_H
#define SSD16XX_CONTROLLER_H

#include "bus.h"
#include "description/chips.h"
#include "description/commands.h"
#include "description/config.h"
#include "description/settings.h"
#include "timing.h"

enum ssd16xx_fault {
	SSD16XX_FAULT_NONE,
	SSD16XX_FAULT_BUSY_STUCK,
	SSD16XX_FAULT_NO_PANEL,
	SSD16XX_FAULT_WRONG_CONTROLLER,
	SSD16XX_FAULT_BUS,
	SSD16XX_FAULT_INTERRUPTED,
	/* The refresh has to be repeated, but no fault is reported to the user. */
	SSD16XX_FAULT_DOUBT,
	SSD16XX_FAULT_COUNT
};

/**
 * enum ssd16xx_chip_state - what the controller is doing
 * @SSD16XX_CHIP_UNTOUCHED: unknown; the driver has sent it nothing yet
 * @SSD16XX_CHIP_ASLEEP: in deep sleep
 * @SSD16XX_CHIP_ABORTED: reset after a fault; it needs a wake-up, as from sleep
 * @SSD16XX_CHIP_AWAKE: it takes commands
 */
enum ssd16xx_chip_state {
	SSD16XX_CHIP_UNTOUCHED,
	SSD16XX_CHIP_ASLEEP,
	SSD16XX_CHIP_ABORTED,
	SSD16XX_CHIP_AWAKE,
};

/* The settings that end up in registers. */
struct ssd16xx_tuning {
	int vcom_mv;
	int gates;
	int border;
	int temperature_source;
};

/**
 * struct ssd16xx_controller - the controller; the caller serialises all use
 * @bus: the wires to it
 * @config: the panel that it drives
 * @tuning: the settings from which its registers are written
 * @fault: the first thing to go wrong since ssd16xx_controller_finish(). Once
 *	it is set nothing more is sent, so a sequence needs one check, at its end.
 * @bus_error: the SPI error behind SSD16XX_FAULT_BUS
 * @state: see &enum ssd16xx_chip_state
 * @has_answered: it has come out of a reset properly at least once
 * @powered: the drive voltage is on
 * @stale: its registers may hold wrong values, so it needs a soft reset before the next use
 * @mode: the mode that its registers are set up for; SSD16XX_AUTO for none
 * @ram_in_step: both RAMs hold the picture that is on the glass
 * @disturbed: another program has reconfigured the pins since the last refresh
 * @timings: lengths of refreshes, by mode
 * @burst_timing: lengths of partials that begin with the voltage on. Some chips skip the
 *	power-up step then, which shortens the refresh enough to look like a brown-out.
 * @activated_at: when the last refresh began
 * @slow_from: when the refresh under way counts as slow; 0 if there is none
 * @wakeups: how many times it has been woken
 */
struct ssd16xx_controller {
	struct ssd16xx_bus bus;
	const struct ssd16xx_config *config;
	struct ssd16xx_tuning tuning;

	enum ssd16xx_fault fault;
	int bus_error;

	enum ssd16xx_chip_state state;
	bool has_answered;
	bool powered;
	bool stale;
	enum ssd16xx_mode mode;
	bool ram_in_step;
	bool disturbed;

	struct ssd16xx_timing timings[SSD16XX_MODE_COUNT];
	struct ssd16xx_timing burst_timing;
	ktime_t activated_at;
	atomic64_t slow_from;
	atomic_t wakeups;
};

static inline const struct ssd16xx_chip *ssd16xx_chip_of(const struct ssd16xx_controller *ctl)
{
	return ctl->config->panel.chip;
}

int ssd16xx_controller_init(struct ssd16xx_controller *ctl, const struct ssd16xx_config *config,
			    struct spi_device *spi);
void ssd16xx_controller_tune(struct ssd16xx_controller *ctl,
			     const struct ssd16xx_settings *settings);
enum ssd16xx_fault ssd16xx_controller_finish(struct ssd16xx_controller *ctl);

void ssd16xx_controller_wake(struct ssd16xx_controller *ctl);
void ssd16xx_controller_power_down(struct ssd16xx_controller *ctl);
void ssd16xx_controller_sleep(struct ssd16xx_controller *ctl);
void ssd16xx_controller_set_up(struct ssd16xx_controller *ctl);

void ssd16xx_send(struct ssd16xx_controller *ctl, u8 command, const u8 *data, size_t length);
void ssd16xx_send_script(struct ssd16xx_controller *ctl, const u8 *script);
const u8 *ssd16xx_receive(struct ssd16xx_controller *ctl, u8 command, size_t length);
void ssd16xx_wait(struct ssd16xx_controller *ctl);
void ssd16xx_run(struct ssd16xx_controller *ctl, u8 steps);

static inline void ssd16xx_send_byte(struct ssd16xx_controller *ctl, u8 command, u8 value)
{
	ssd16xx_send(ctl, command, &value, 1);
}

#endif
