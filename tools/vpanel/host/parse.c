// SPDX-License-Identifier: GPL-2.0-only
/* Reads a trace into a list of events. */
#include "replay.h"

#define BLANKS		" \t\r\n"
/* Fifteen digits are 31 years, and leave sums of times far from overflow. */
#define TIME_DIGITS_MAX	15

struct parser {
	struct trace *trace;
	char * const *overrides;
	unsigned int line;
	/* What is left of the line. */
	char *rest;
	bool seen_glass;
	u64 time_us;
};

bool trace_fail(struct trace *trace, unsigned int line, const char *format, ...)
{
	va_list arguments;
	int used;

	if (line)
		used = snprintf(trace->error, ERROR_MAX, "%.256s:%u: ", trace->path, line);
	else
		used = snprintf(trace->error, ERROR_MAX, "%.256s: ", trace->path);
	va_start(arguments, format);
	vsnprintf(trace->error + used, ERROR_MAX - used, format, arguments);
	va_end(arguments);
	return false;
}

#define fail(parser, ...)	trace_fail((parser)->trace, (parser)->line, __VA_ARGS__)

static char *next_word(struct parser *parser)
{
	return strtok_r(NULL, BLANKS, &parser->rest);
}

static struct event *add_event(struct parser *parser, enum event_type type)
{
	struct event *event = append(parser->trace->events, parser->trace->event_count);

	*event = (struct event){ .type = type, .line = parser->line, .time_us = parser->time_us };
	return event;
}

static bool parse_time(struct parser *parser, const char *word)
{
	size_t digits = strspn(word, "0123456789");
	u64 time_us = strtoull(word, NULL, 10);

	if (word[digits] || digits > TIME_DIGITS_MAX)
		return fail(parser, "'%.40s' is not a time in microseconds", word);
	if (time_us < parser->time_us)
		return fail(parser, "time runs backwards, from %llu to %llu", parser->time_us,
			    time_us);
	parser->time_us = time_us;
	return true;
}

static int set_before_start(struct trace *trace, const char *key, const char *value)
{
	s32 clock_hz = 0;
	int ret;

	if (!strcmp(key, "clock")) {
		ret = vp_parse_int(value, 1, 1000000000, &clock_hz) ? 0 : -EINVAL;
		trace->clock_hz = clock_hz;
		return ret;
	}
	if (!strcmp(key, "pingpong")) {
		trace->pingpong_any = !strcmp(value, "any");
		if (trace->pingpong_any)
			return 0;
	}
	ret = vp_config_set(&trace->config, key, value);
	return ret == -ENOENT ? vp_environment_set(&trace->environment, key, value) : ret;
}

/* Splits @word in place. Once the panel exists, only its surroundings can change. */
static bool parse_setting(struct parser *parser, char *word)
{
	struct vp_environment scratch;
	size_t size = strlen(word) + 1;
	char *value = strchr(word, '=');
	struct event *event;
	int ret;

	if (!value)
		return fail(parser, "'%.40s' is not KEY=VALUE", word);
	*value++ = '\0';
	ret = parser->seen_glass ? vp_environment_set(&scratch, word, value) :
				   set_before_start(parser->trace, word, value);
	if (ret == -ENOENT)
		return fail(parser, "'%.40s' is not a key here", word);
	if (ret)
		return fail(parser, "'%.40s' is not a value for %s", value, word);

	if (parser->seen_glass) {
		event = add_event(parser, EVENT_SETTING);
		event->bytes = memcpy(checked(malloc(size)), word, size);
	}
	return true;
}

/*
 * The comments "# set KEY=VALUE" and "# at TIME set KEY=VALUE" change the virtual panel's settings,
 * and "# truncated" marks a trace that was cut off. Other comments are ignored.
 */
static bool parse_comment(struct parser *parser)
{
	char *word = next_word(parser), *time = NULL, *setting;

	if (word && !strcmp(word, "truncated") && !next_word(parser))
		parser->trace->truncated = true;
	if (word && !strcmp(word, "at")) {
		time = next_word(parser);
		word = next_word(parser);
	}
	if (!word || strcmp(word, "set"))
		return true;
	setting = next_word(parser);
	if (!setting || !strchr(setting, '=') || next_word(parser))
		return true;
	return (!time || parse_time(parser, time)) && parse_setting(parser, setting);
}

static bool apply_overrides(struct parser *parser)
{
	struct parser outside = { .trace = parser->trace };
	char * const *override;
	bool ok = true;

	for (override = parser->overrides; ok && override && *override; override++) {
		char *copy = checked(strdup(*override));

		ok = parse_setting(&outside, copy);
		free(copy);
	}
	return ok;
}

static bool parse_glass(struct parser *parser)
{
	const char *problem;
	char *word;

	if (parser->seen_glass)
		return fail(parser, "a second glass event");
	while ((word = next_word(parser)))
		if (!parse_setting(parser, word))
			return false;
	if (!apply_overrides(parser))
		return false;
	problem = vp_config_finish(&parser->trace->config);
	if (problem)
		return fail(parser, "%s", problem);
	if (!parser->trace->clock_hz)
		return fail(parser, "the glass event needs clock=");
	parser->seen_glass = true;
	return true;
}

static bool parse_bytes(struct parser *parser, struct event *event, const char *name)
{
	char *word;

	while ((word = next_word(parser)))
		if (!vp_parse_hex(word, append(event->bytes, event->count), 1))
			return fail(parser, "'%.40s' is not a byte in two hex digits", word);
	if (!event->count || (event->type == EVENT_COMMAND && event->count > 1))
		return fail(parser, "%s takes %s", name,
			    event->type == EVENT_COMMAND ? "one byte" : "at least one byte");
	return true;
}

static bool parse_event(struct parser *parser, const char *name)
{
	static const char * const names[] = {
		[EVENT_POWER] = "power", [EVENT_RESET] = "reset", [EVENT_COMMAND] = "cmd",
		[EVENT_DATA] = "data", [EVENT_READ] = "read", [EVENT_BUSY] = "busy",
		[EVENT_WAIT] = "wait", [EVENT_DESELECT] = "deselect", [EVENT_EXPECT] = "expect",
	};
	int type = vp_parse_choice(name, names, ARRAY_SIZE(names));
	bool bare = type == EVENT_WAIT || type == EVENT_DESELECT;
	struct event *event;
	char *word;

	if (type < 0)
		return fail(parser, "'%.40s' is not an event", name);
	if (!parser->seen_glass)
		return fail(parser, "the first event must be glass, not %s", name);
	event = add_event(parser, type);
	if (type == EVENT_COMMAND || type == EVENT_DATA || type == EVENT_READ)
		return parse_bytes(parser, event, name);

	word = bare ? NULL : next_word(parser);
	if (type == EVENT_EXPECT) {
		if (!word)
			return fail(parser, "expect takes a file name");
		event->bytes = checked(strdup(word));
	} else if (!bare) {
		if (!word || (strcmp(word, "0") && strcmp(word, "1")))
			return fail(parser, "%s takes 0 or 1", name);
		*append(event->bytes, event->count) = *word == '1';
	}
	word = next_word(parser);
	return !word || fail(parser, "'%.40s' is one word too many for %s", word, name);
}

static bool parse_line(struct parser *parser, char *text, size_t length)
{
	char *comment = strchr(text, '#'), *word;

	if (strlen(text) != length)
		return fail(parser, "a NUL byte: this is not a text file");
	if (comment)
		*comment++ = '\0';
	parser->rest = text;
	word = next_word(parser);
	if (!word) {
		parser->rest = comment;
		return !comment || parse_comment(parser);
	}
	if (!parse_time(parser, word))
		return false;
	word = next_word(parser);
	if (!word)
		return fail(parser, "a time with no event");
	return strcmp(word, "glass") ? parse_event(parser, word) : parse_glass(parser);
}

bool trace_parse(struct trace *trace, const char *path, FILE *file, char * const *overrides)
{
	struct parser parser = { .trace = trace, .overrides = overrides };
	char *text = NULL;
	size_t size = 0;
	ssize_t length;
	bool ok = true;

	*trace = (struct trace){ .path = path };
	vp_default_config(&trace->config);
	vp_default_environment(&trace->environment);
	while (ok && (length = getline(&text, &size, file)) >= 0) {
		parser.line++;
		ok = parse_line(&parser, text, length);
	}
	if (ok && !feof(file))
		ok = trace_fail(trace, 0, "%s", strerror(errno));
	if (ok && !parser.seen_glass)
		ok = trace_fail(trace, max(parser.line, 1U), "there is no glass event");
	free(text);
	return ok;
}

void trace_free(struct trace *trace)
{
	size_t i;

	for (i = 0; i < trace->event_count; i++)
		free(trace->events[i].bytes);
	free(trace->events);
}
