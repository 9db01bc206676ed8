// SPDX-License-Identifier: GPL-2.0-only
/* Plays a trace's events into a new chip, and records the results. */
#include "replay.h"

struct player {
	struct trace *trace;
	struct run *run;
	unsigned int line;
	/* Recordings leave out the time spent waiting for BUSY. */
	u64 waited_us;
	/* When the host's last step ended, in the trace's time. */
	u64 host_free_ns, refresh_us_seen;
	bool host_started, clock_checked;
	struct cost cost_at_refresh;
};

static void note_violation(void *context, enum vp_violation kind, bool tolerated, const char *text)
{
	struct player *player = context;
	struct run *run = player->run;
	struct played_violation *violation = append(run->violations, run->violation_count);

	violation->line = player->line;
	violation->kind = kind;
	violation->tolerated = tolerated && !run->strict;
	snprintf(violation->text, sizeof(violation->text), "%s", text);
	run->ok &= violation->tolerated;
}

static void note_refresh(void *context, const struct vp_refresh *refresh)
{
	struct player *player = context;
	struct run *run = player->run;

	*append(run->refreshes, run->refresh_count) = (struct played_refresh){
		.line = player->line,
		.refresh = *refresh,
		.cost = {
			.bytes = run->cost.bytes - player->cost_at_refresh.bytes,
			.wire_ns = run->cost.wire_ns - player->cost_at_refresh.wire_ns,
			.sleep_ns = run->cost.sleep_ns - player->cost_at_refresh.sleep_ns,
		},
	};
	player->cost_at_refresh = run->cost;
}

static const struct vp_listener listener = { .violation = note_violation, .refresh = note_refresh };

/* Accounts for a step of the host that puts @count bytes on the wire. */
static void add_cost(struct player *player, const struct event *event, size_t count)
{
	u64 refresh_us = vp_status(player->run->chip)->stats.refresh_us;
	u64 free_ns = player->host_free_ns + (refresh_us - player->refresh_us_seen) * 1000;
	u64 bits = count * (player->trace->config.three_wire ? 9ULL : 8ULL);
	u64 wire_ns = bits * 1000000000 / player->trace->clock_hz;
	u64 now_ns = event->time_us * 1000;
	struct cost *cost = &player->run->cost;

	/* A gap below the trace's resolution is rounding. */
	if (player->host_started && now_ns >= free_ns + 1000)
		cost->sleep_ns += now_ns - free_ns;
	cost->bytes += count;
	cost->wire_ns += wire_ns;
	player->host_started = true;
	player->host_free_ns = max(now_ns, player->host_free_ns) + wire_ns;
	player->refresh_us_seen = refresh_us;
}

static void finish_work(struct vp_chip *chip)
{
	while (vp_status(chip)->working)
		vp_advance(chip, vp_next_wakeup(chip));
}

static void wait_for_busy(struct player *player)
{
	struct vp_chip *chip = player->run->chip;
	const struct vp_status *status = vp_status(chip);
	u64 start_us = status->now_us, refresh_us = status->stats.refresh_us;

	finish_work(chip);
	if (status->busy)
		vp_violate(chip, VP_ENDLESS_WAIT, "the host waits for BUSY, which stays high%s",
			   status->asleep ? " in deep sleep" : "");
	player->waited_us += status->now_us - start_us;
	player->refresh_us_seen += status->stats.refresh_us - refresh_us;
}

static void read_back(struct run *run, size_t count)
{
	u8 *bytes = checked(malloc(count));
	size_t i;

	vp_read(run->chip, bytes, count);
	for (i = 0; i < count; i++)
		*append(run->read, run->read_count) = bytes[i];
	free(bytes);
}

static void change_setting(struct vp_chip *chip, const char *key)
{
	struct vp_environment environment = *vp_environment(chip);

	vp_environment_set(&environment, key, key + strlen(key) + 1);
	vp_set_environment(chip, &environment);
}

static bool check_glass(struct player *player, const char *file)
{
	struct run *run = player->run;
	struct played_expect *expect = append(run->expects, run->expect_count);

	*expect = (struct played_expect){ .line = player->line, .file = file };
	if (!picture_compare(player->trace, run, expect))
		return false;
	run->ok &= !expect->wrong;
	return true;
}

static bool play_event(struct player *player, const struct event *event)
{
	struct vp_chip *chip = player->run->chip;

	player->line = event->line;
	vp_advance(chip, event->time_us + player->waited_us);

	switch (event->type) {
	case EVENT_POWER:
		add_cost(player, event, 0);
		vp_set_power(chip, event->bytes[0]);
		break;
	case EVENT_RESET:
		add_cost(player, event, 0);
		vp_set_reset(chip, event->bytes[0]);
		break;
	case EVENT_COMMAND:
		if (!player->clock_checked)
			vp_check_clock(chip, player->trace->clock_hz, false);
		player->clock_checked = true;
		add_cost(player, event, 1);
		vp_command(chip, event->bytes[0]);
		break;
	case EVENT_DATA:
		add_cost(player, event, event->count);
		vp_data(chip, event->bytes, event->count);
		break;
	case EVENT_READ:
		add_cost(player, event, event->count);
		read_back(player->run, event->count);
		break;
	case EVENT_BUSY:
		/* The model works BUSY out for itself. */
		break;
	case EVENT_WAIT:
		wait_for_busy(player);
		break;
	case EVENT_DESELECT:
		vp_deselect(chip);
		break;
	case EVENT_EXPECT:
		return check_glass(player, (const char *)event->bytes);
	case EVENT_SETTING:
		change_setting(chip, (const char *)event->bytes);
		break;
	}
	return true;
}

bool play(struct trace *trace, bool pingpong, bool strict, struct run *run)
{
	struct player player = { .trace = trace, .run = run };
	struct vp_config config = trace->config;
	size_t i;

	config.panel.pingpong = pingpong;
	config.lenient_reset = !strict;
	*run = (struct run){
		.chip = checked(vp_create(&config, &listener, &player)),
		.panel = &trace->config.panel,
		.pingpong = pingpong,
		.strict = strict,
		.ok = true,
	};
	vp_set_environment(run->chip, &trace->environment);

	for (i = 0; i < trace->event_count; i++)
		if (!play_event(&player, &trace->events[i]))
			return false;
	finish_work(run->chip);
	return true;
}

void run_free(struct run *run)
{
	vp_destroy(run->chip);
	free(run->refreshes);
	free(run->expects);
	free(run->violations);
	free(run->read);
}
