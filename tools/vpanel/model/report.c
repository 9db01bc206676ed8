// SPDX-License-Identifier: GPL-2.0-only
/* What the model reports to its user: violations, state and counters. */
#include "chip.h"

const char * const vp_violation_names[VP_VIOLATION_KINDS] = {
	[VP_COMMAND_WHILE_BUSY] = "command-while-busy",
	[VP_COMMAND_WHILE_ASLEEP] = "command-while-asleep",
	[VP_COMMAND_WHILE_OFF] = "command-while-off",
	[VP_UNDEFINED_COMMAND] = "undefined-command",
	[VP_PARAMETER_COUNT] = "parameter-count",
	[VP_PARAMETER_VALUE] = "parameter-value",
	[VP_STRAY_DATA] = "stray-data",
	[VP_GATE_COUNT] = "gate-count",
	[VP_ADDRESS_RANGE] = "address-range",
	[VP_VOLTAGE_RANGE] = "voltage-range",
	[VP_OTP_WRITE] = "otp-write",
	[VP_NO_WAVEFORM] = "no-waveform",
	[VP_NO_TEMPERATURE] = "no-temperature",
	[VP_ANALOG_OFF] = "analog-off",
	[VP_VOLTAGE_LEFT_ON] = "voltage-left-on",
	[VP_RESET_IN_REFRESH] = "reset-in-refresh",
	[VP_REGISTER_AFTER_RESET] = "register-after-reset",
	[VP_TOO_SOON] = "too-soon",
	[VP_CLOCK_TOO_FAST] = "clock-too-fast",
	[VP_BAD_READ] = "bad-read",
	[VP_CHIP_SELECT] = "chip-select",
	[VP_ENDLESS_WAIT] = "endless-wait",
	[VP_DMA_UNSAFE] = "dma-unsafe",
	[VP_SPI_MODE] = "spi-mode",
	[VP_PIN_CONFLICT] = "pin-conflict",
};

const char * const vp_kind_names[VP_KINDS] = { "blank", "full", "fast", "partial", "gray" };
const char * const vp_source_names[3] = { "none", "host", "otp" };

static __printf(4, 0) void report(struct vp_chip *chip, enum vp_violation kind, bool tolerated,
				  const char *format, va_list arguments)
{
	char text[VP_TEXT_MAX];

	if (!chip->listener->violation)
		return;
	vsnprintf(text, sizeof(text), format, arguments);
	chip->listener->violation(chip->context, kind, tolerated, text);
}

void vp_violate(struct vp_chip *chip, enum vp_violation kind, const char *text, ...)
{
	va_list arguments;

	va_start(arguments, text);
	report(chip, kind, false, text, arguments);
	va_end(arguments);
}

void vp_frown(struct vp_chip *chip, enum vp_violation kind, const char *text, ...)
{
	va_list arguments;

	va_start(arguments, text);
	report(chip, kind, true, text, arguments);
	va_end(arguments);
}

const struct vp_status *vp_status(const struct vp_chip *chip)
{
	return &chip->status;
}

/* The count of partials since a flash and the times of past events are state, and are kept. */
void vp_clear_stats(struct vp_chip *chip)
{
	struct vp_stats *stats = &chip->status.stats;

	*stats = (struct vp_stats){
		.partials_since_full = stats->partials_since_full,
		.partials_since_full_max = stats->partials_since_full,
		.last_analog_off_us = stats->last_analog_off_us,
		.last_sleep_us = stats->last_sleep_us,
	};
}

void vp_each_counter(const struct vp_stats *stats,
		     void (*show)(void *context, const char *name, u64 value), void *context)
{
	show(context, "refreshes", stats->refreshes);
	show(context, "refreshes_full", stats->by_kind[VP_FULL]);
	show(context, "refreshes_fast", stats->by_kind[VP_FAST]);
	show(context, "refreshes_partial", stats->by_kind[VP_PARTIAL]);
	show(context, "refreshes_gray", stats->by_kind[VP_GRAY]);
	show(context, "refreshes_blank", stats->by_kind[VP_BLANK]);
	show(context, "refreshes_aborted", stats->aborted);
	show(context, "flashes",
	     stats->by_kind[VP_FULL] + stats->by_kind[VP_FAST] + stats->by_kind[VP_GRAY]);
	show(context, "partials_since_full", stats->partials_since_full);
	show(context, "partials_since_full_max", stats->partials_since_full_max);
	show(context, "busy_us", stats->busy_us);
	show(context, "refresh_us", stats->refresh_us);
	show(context, "drive_us", stats->drive_us);
	show(context, "voltage_us", stats->voltage_us);
	show(context, "voltage_idle_max_us", stats->voltage_idle_max_us);
	show(context, "last_analog_off_us", stats->last_analog_off_us);
	show(context, "bytes", stats->bytes);
	show(context, "commands", stats->commands);
	show(context, "ram_bytes", stats->ram_bytes);
	show(context, "read_bytes", stats->read_bytes);
	show(context, "pad_commands", stats->pad_commands);
	show(context, "resets", stats->resets);
	show(context, "soft_resets", stats->soft_resets);
	show(context, "sleeps", stats->sleeps);
	show(context, "power_cuts", stats->power_cuts);
	show(context, "last_sleep_us", stats->last_sleep_us);
}
