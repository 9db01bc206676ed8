// SPDX-License-Identifier: GPL-2.0-only
/*
 * A seeded fuzzer for the trace parser and the model, built with sanitizers.
 *
 * Random bytes would seldom get past the first line, so it writes plausible
 * traces with wild values, and then damages the text of every other one.
 */
#include "replay.h"

#define STEPS_MAX	120

static unsigned int below(unsigned int limit)
{
	return random() % limit;
}

#define pick(array)	((array)[below(ARRAY_SIZE(array))])

static void write_glass(FILE *out, const struct vp_controller *controller)
{
	static const char * const extras[] = {
		"", "", "gates=reversed", "sources=reversed", "wires=3", "otp=none",
		"otp=full,fast,partial,gray", "initial=white", "narrow=1", "asleep=1",
	};
	unsigned int width = 1 + below(controller->sources);
	unsigned int offset = below(controller->sources - width + 1);
	const char *extra = pick(extras);

	if (controller->id == VP_SSD1683 && below(2)) {
		width = 8 * (1 + below(100));
		offset = 0;
		extra = "chips=2";
	}
	fprintf(out,
		"0 glass controller=%s size=%ux%u colours=%s offset=%u pingpong=%s clock=%u %s\n",
		controller->name, width, 1 + below(below(8) ? 24 : controller->gates),
		vp_color_names[controller->generation == 1 ? 0 : below(3)],
		below(2) ? offset & ~7 : offset, below(2) ? "on" : "off", 1 + below(25000000),
		extra);
}

static void write_bytes(FILE *out, u64 time, const char *event, unsigned int count)
{
	static const u8 likely[] = { 0x00, 0x00, 0x01, 0x03, 0x40, 0x80, 0xff };

	if (!count)
		return;
	fprintf(out, "%llu %s", time, event);
	while (count--)
		fprintf(out, " %02x", below(2) ? pick(likely) : below(256));
	fputc('\n', out);
}

static void write_step(FILE *out, u64 time, const struct vp_controller *controller)
{
	static const u8 codes[] = {
		0x01, 0x03, 0x04, 0x0f, 0x10, 0x11, 0x12, 0x14, 0x15, 0x18, 0x1a, 0x1b, 0x21, 0x23,
		0x24, 0x24, 0x26, 0x27, 0x2c, 0x2d, 0x2e, 0x2f, 0x37, 0x3a, 0x3b, 0x3c, 0x41, 0x44,
		0x45, 0x46, 0x47, 0x4e, 0x4f, 0x91, 0xa4, 0xa6, 0xc4, 0xc5, 0xce, 0xcf,
	};
	static const u8 sequences[] = { 0xf7, 0xff, 0xc7, 0xcf, 0xcc, 0x0c, 0xb1, 0xc0, 0x83 };
	static const char * const settings[] = {
		"busy=stuck", "busy=stuck-until-reset", "busy=low", "busy=normal", "busy=normal",
		"connected=0", "connected=1", "ultrachip=1", "ultrachip=0", "power-cut=1",
		"brownout=50", "busy-delay-ms=10", "busy-glitch-us=900000", "reset-cuts-power=1",
		"temperature=-128000", "external-sensor=1", "otp-range=0:1", "bus-error=1",
		"otp-time-percent=10000", "ram-stuck=26:149:249:1", "ram-stuck=24:4096:0:0",
		"otp-missing=full", "reset-min-us=1000", "reset-busy-ms=9", "reset-swaps-back=1",
		"decrement-mirrors=1", "host-time-percent=10000", "analog-time-percent=10000",
		"otp-missing=blank", "hv-ready=0", "host-extra-ms=60000", "analog-on-skipped=1",
		"otp-full-ms=600000@04", "otp-fast-ms=1667@c7", "otp-partial-ms=1",
	};
	unsigned int choice = below(20);

	if (choice < 9) {
		fprintf(out, "%llu cmd %02x\n", time, choice ? pick(codes) : below(256));
		write_bytes(out, time, below(8) ? "data" : "read", below(below(8) ? 6 : 400));
	} else if (choice < 11) {
		fprintf(out, "%llu cmd 32\n", time);
		write_bytes(out, time, "data", below(8) ? controller->lut_bytes : below(256));
	} else if (choice < 15) {
		fprintf(out, "%llu cmd 22\n%llu data %02x\n%llu cmd 20\n", time, time,
			below(4) ? pick(sequences) : below(256), time);
	} else if (choice == 15) {
		fprintf(out, "%llu reset 0\n%llu reset 1\n", time, time);
	} else if (choice == 16) {
		fprintf(out, "%llu %s %u\n", time, below(2) ? "power" : "reset", !!below(4));
	} else if (choice == 17) {
		fprintf(out, "# at %llu set %s\n", time, pick(settings));
	}
	if (below(4))
		fprintf(out, "%llu wait\n", time);
}

static void damage(char *text, size_t size)
{
	static const char likely[] = "\n #=x:-09f,";
	unsigned int count = 1 + below(4);

	while (count--) {
		/* Half of the damage goes to the glass event, which has the most syntax. */
		size_t at = below(below(2) ? min_t(size_t, size, 120) : size);
		size_t from = below(size), length = min_t(size_t, below(40), size - max(at, from));

		if (below(3))
			text[at] = below(2) ? pick(likely) : (char)below(256);
		else
			memmove(text + at, text + from, length);
	}
}

static bool holds_only_inks(const struct run *run)
{
	static const u8 inks[] = {
		VP_BLACK, VP_WHITE, VP_DARK, VP_LIGHT, VP_SMUDGED, VP_RED, VP_YELLOW,
	};
	size_t count = ARRAY_SIZE(inks) - (run->panel->colors == VP_BW ? 2 : 0);
	unsigned int x, y;

	for (y = 0; y < run->panel->height; y++)
		for (x = 0; x < run->panel->width; x++)
			if (!memchr(inks, vp_glass_row(run->chip, y)[x], count))
				return false;
	return true;
}

struct tally {
	unsigned long refused, played, refreshes;
};

/* Returns what went wrong, or NULL. */
static const char *try_text(char *text, size_t size, bool damaged, struct tally *tally)
{
	FILE *in = checked(fmemopen(text, size, "r"));
	const char *problem = NULL;
	struct run run = {};
	struct trace trace;

	if (trace_parse(&trace, "fuzz", in, NULL) &&
	    play(&trace, trace.config.panel.pingpong, below(2), &run)) {
		const struct vp_stats *stats = &vp_status(run.chip)->stats;

		tally->played++;
		tally->refreshes += run.refresh_count;
		if (!holds_only_inks(&run))
			problem = "the glass holds something that is no ink";
		if (stats->drive_us > stats->refresh_us || stats->refresh_us > stats->busy_us)
			problem = "the time counters disagree";
	} else {
		tally->refused++;
		if (!damaged)
			problem = "a well-formed trace was refused";
		else if (strncmp(trace.error, "fuzz:", 5) || atoi(trace.error + 5) < 1)
			problem = "an error names no line";
	}
	run_free(&run);
	trace_free(&trace);
	fclose(in);
	return problem;
}

static bool try_seed(unsigned int seed, struct tally *tally)
{
	const struct vp_controller *controller;
	const char *problem;
	unsigned int steps;
	u64 time = 0;
	size_t size;
	char *text;
	FILE *out;

	srandom(seed);
	controller = &pick(vp_controllers);
	out = checked(open_memstream(&text, &size));
	write_glass(out, controller);
	for (steps = below(STEPS_MAX); steps; steps--) {
		time += below(8) ? below(20000) : below(3000000);
		write_step(out, time, controller);
	}
	fclose(out);
	if (seed % 2)
		damage(text, size);

	problem = try_text(text, size, seed % 2, tally);
	if (problem)
		fprintf(stderr, "seed %u: %s\n", seed, problem);
	free(text);
	return !problem;
}

int main(int argc, char **argv)
{
	struct tally tally = {};
	s32 first, count, i;

	if (argc != 3 || !vp_parse_int(argv[1], 0, 1000000000, &first) ||
	    !vp_parse_int(argv[2], 1, 1000000000, &count)) {
		fputs("usage: replay-fuzz FIRST_SEED COUNT\n", stderr);
		return 2;
	}
	for (i = 0; i < count; i++)
		if (!try_seed(first + i, &tally))
			return 1;
	printf("played %lu refused %lu refreshes %lu\n", tally.played, tally.refused,
	       tally.refreshes);
	return 0;
}
