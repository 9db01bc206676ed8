/* SPDX-License-Identifier: GPL-2.0-only */
/* epd-replay: plays a bus trace through the model on the host. */
#ifndef REPLAY_H
#define REPLAY_H

#include "../model/settings.h"

#define ERROR_MAX	512

enum event_type {
	EVENT_POWER,
	EVENT_RESET,
	EVENT_COMMAND,
	EVENT_DATA,
	EVENT_READ,
	EVENT_BUSY,
	EVENT_WAIT,
	EVENT_DESELECT,
	EVENT_EXPECT,
	EVENT_SETTING,
};

struct event {
	enum event_type type;
	unsigned int line;
	u64 time_us;
	/* The bytes, or the level as one byte, or a file name, or KEY\0VALUE. */
	u8 *bytes;
	size_t count;
};

struct trace {
	const char *path;
	struct vp_config config;
	struct vp_environment environment;
	bool pingpong_any, truncated;
	u32 clock_hz;
	struct event *events;
	size_t event_count;
	char error[ERROR_MAX];
};

/* The host's costs. sleep_ns is the time that it spent neither on the wire nor in a refresh. */
struct cost {
	u64 bytes, wire_ns, sleep_ns;
};

struct played_refresh {
	unsigned int line;
	struct vp_refresh refresh;
	/* The host's costs since the previous refresh started. */
	struct cost cost;
};

struct played_expect {
	unsigned int line;
	const char *file;
	size_t wrong;
	unsigned int first_x, first_y;
};

struct played_violation {
	unsigned int line;
	enum vp_violation kind;
	bool tolerated;
	char text[VP_TEXT_MAX];
};

/* One pass over a trace. */
struct run {
	struct vp_chip *chip;
	const struct vp_panel *panel;
	bool pingpong, strict, ok;
	struct cost cost;
	struct played_refresh *refreshes;
	struct played_expect *expects;
	struct played_violation *violations;
	size_t refresh_count, expect_count, violation_count;
	/* What the model returned for the trace's reads, end to end. */
	u8 *read;
	size_t read_count;
};

/* memory.c: these end the program if memory runs out. */
void *checked(void *memory);
void *grow(void *array, size_t count, size_t size);
#define append(array, count) \
	({ (array) = grow(array, count, sizeof(*(array))); &(array)[(count)++]; })

/* parse.c. @overrides are KEY=VALUE words that win over the trace's own. */
bool trace_parse(struct trace *trace, const char *path, FILE *file, char * const *overrides);
__printf(3, 4) bool trace_fail(struct trace *trace, unsigned int line, const char *format, ...);
void trace_free(struct trace *trace);

/* play.c. False means bad input, described in trace->error; run->ok is the verdict. */
bool play(struct trace *trace, bool pingpong, bool strict, struct run *run);
void run_free(struct run *run);

/* picture.c */
bool picture_compare(struct trace *trace, const struct run *run, struct played_expect *expect);
bool picture_save(const struct run *run, const char *path);

/* text.c, json.c */
void text_report(const struct trace *trace, const struct run *run);
void text_catalog(void);
void json_report(const struct trace *trace, const struct run *runs, size_t count, bool ok);
void json_catalog(void);

#endif
