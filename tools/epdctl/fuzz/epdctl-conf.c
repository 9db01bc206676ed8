// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer target: any epdctl.conf is written back unchanged, and a value that is saved in it can
 * be read back.
 */
#include <stdint.h>

#include "settings/conf.h"
#include "settings/value.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bool is_saved_line(const struct conf_line *line)
{
	return conf_same_section(line->section, "spi0.0") && !g_strcmp0(line->name, "border");
}

/* All valid settings but the one that check_saving() changes, as one string */
static GString *describe_others(const struct conf *conf)
{
	GString *text = g_string_new(NULL);

	for (guint i = 0; i < conf->lines->len; i++) {
		g_autofree char *value = NULL;
		const struct conf_line *line = conf->lines->pdata[i];
		const struct control *control = setting_find(line->name ?: "");

		if (control && !is_saved_line(line))
			value = setting_value(control, line->value);
		if (value)
			g_string_append_printf(text, "[%s]%s=%s", line->section, line->name, value);
	}
	return text;
}

static void check_saving(struct conf *conf)
{
	g_autoptr(GString) before = describe_others(conf), after = NULL, data = NULL;
	const char *saved = NULL;
	struct conf *again;

	conf_set(conf, "spi0.0", "border", "black");
	data = conf_to_data(conf);
	again = conf_parse(data->str, data->len);
	for (guint i = 0; i < again->lines->len; i++) {
		const struct conf_line *line = again->lines->pdata[i];

		if (is_saved_line(line))
			saved = line->value;
	}
	g_assert(!g_strcmp0(saved, "black"));
	after = describe_others(again);
	g_assert(g_string_equal(before, after));
	conf_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct conf *conf = conf_parse((const char *)data, size);

	g_autoptr(GString) same = conf_to_data(conf);

	g_assert(same->len == size && !memcmp(same->str, data, size));
	check_saving(conf);
	conf_free(conf);
	return 0;
}
