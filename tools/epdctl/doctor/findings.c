// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>

#include "findings.h"
#include "json.h"

struct finding {
	enum finding_level level;
	const char *topic;
	const char *device;
	char *message;
	char *cure;
};

static GQueue findings = G_QUEUE_INIT;
static struct finding subject;

void doctor_topic(const char *topic, const char *device)
{
	subject.topic = topic;
	subject.device = device;
}

static G_GNUC_PRINTF(2, 0) void add(enum finding_level level, const char *format, va_list args)
{
	struct finding *finding = g_memdup2(&subject, sizeof(subject));

	finding->level = level;
	finding->message = g_strdup_vprintf(format, args);
	g_queue_push_tail(&findings, finding);
}

void doctor_ok(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add(FINDING_OK, format, args);
	va_end(args);
}

void doctor_note(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add(FINDING_NOTE, format, args);
	va_end(args);
}

void doctor_problem(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	add(FINDING_PROBLEM, format, args);
	va_end(args);
}

void doctor_cure(const char *format, ...)
{
	struct finding *last = g_queue_peek_tail(&findings);
	va_list args;

	va_start(args, format);
	last->cure = g_strdup_vprintf(format, args);
	va_end(args);
}

int findings_count_problems(void)
{
	int count = 0;

	for (guint i = 0; i < findings.length; i++) {
		const struct finding *finding = g_queue_peek_nth(&findings, i);

		count += finding->level == FINDING_PROBLEM;
	}
	return count;
}

static void print_labelled(const char *label, const char *text)
{
	g_auto(GStrv) lines = g_strsplit(text ?: "", "\n", -1);

	for (char **line = lines; *line; line++)
		printf("%-9s%s\n", line == lines ? label : "", *line);
}

void findings_print(enum finding_level least)
{
	static const char *const labels[] = { "ok", "note", "PROBLEM" };

	for (guint i = 0; i < findings.length; i++) {
		const struct finding *finding = g_queue_peek_nth(&findings, i);

		if (finding->level < least)
			continue;
		print_labelled(labels[finding->level], finding->message);
		print_labelled(finding->level == FINDING_PROBLEM ? "  cure" : "", finding->cure);
	}
}

/* The line breaks are only there for the terminal. */
static void json_prose(const char *key, const char *text)
{
	g_autofree char *line = text ? g_strdelimit(g_strdup(text), "\n", ' ') : NULL;

	json_string(key, line);
}

void findings_print_json(void)
{
	static const char *const levels[] = { "ok", "note", "problem" };

	json_begin_object(NULL);
	json_number("problems", findings_count_problems());
	json_begin_array("findings");
	for (guint i = 0; i < findings.length; i++) {
		const struct finding *finding = g_queue_peek_nth(&findings, i);

		json_begin_object(NULL);
		json_string("level", levels[finding->level]);
		json_string("topic", finding->topic);
		json_string("device", finding->device);
		json_prose("message", finding->message);
		json_prose("cure", finding->cure);
		json_end_object();
	}
	json_end_array();
	json_end_object();
}
