// SPDX-License-Identifier: GPL-2.0-only
#include "config-txt.h"
#include "overlay-params.h"

static void free_line(void *data)
{
	struct config_line *line = data;

	g_free(line->text);
	g_free(line->name);
	g_free(line->value);
	g_ptr_array_unref(line->parameters);
	g_free(line);
}

static const char *check_encoding(const char *data, size_t length)
{
	/* Search the whole file, because PowerShell appends UTF-16 to a file in any encoding. */
	if (memmem(data, length, "\xff\xfe", 2) || memmem(data, length, "\xfe\xff", 2) ||
	    (length >= 2 && !data[0] != !data[1]))
		return "it is saved as UTF-16, which the firmware cannot read; save it as UTF-8";
	if (memchr(data, '\0', length))
		return "it holds NUL bytes, so it is damaged or not plain text";
	if (memmem(data, length, "{\\rtf", 5))
		return "it is saved as rich text; save it as plain text";
	for (size_t i = 0; i + 1 < length; i++)
		if (data[i] == '\r' && data[i + 1] != '\n' && data[i + 1] != '\r')
			return "it has lines that end in a bare CR; save it with LF or CRLF";
	return NULL;
}

void scope_apply_filter(struct scope *scope, const char *filter)
{
	if (g_str_equal(filter, "all"))
		*scope = (struct scope){};
	else if (g_str_equal(filter, "none") || g_str_equal(filter, "tryboot"))
		scope->none = true;
	else if (g_str_has_prefix(filter, "pi") || g_str_has_prefix(filter, "cm"))
		g_strlcpy(scope->model, filter, sizeof(scope->model));
	else
		scope->other = true;
}

static void split_parameters(struct config_line *line, const char *text)
{
	g_auto(GStrv) parts = g_strsplit(text, ",", -1);

	for (char **part = parts; *part; part++)
		if (*g_strstrip(*part))
			g_ptr_array_add(line->parameters, g_strdup(*part));
}

static void parse_setting(struct config_line *line, char *text)
{
	char *value = strchr(text, '=');
	size_t length;

	if (!value)
		return;
	line->untidy |= !!strpbrk(text, " \t#");
	*value++ = '\0';
	value[strcspn(value, "#")] = '\0';
	for (char *letter = g_strchomp(text); *letter; letter++) {
		line->untidy |= g_ascii_isupper(*letter);
		*letter = g_ascii_tolower(*letter);
	}

	if (g_str_equal(text, "dtoverlay") || g_str_equal(text, "device_tree_overlay")) {
		length = strcspn(value, ",:");
		line->kind = LINE_OVERLAY;
		line->name = g_strstrip(g_strndup(value, length));
		split_parameters(line, value + length + !!value[length]);
	} else if (g_str_equal(text, "dtparam") || g_str_equal(text, "dtparams") ||
		   g_str_equal(text, "device_tree_param")) {
		line->kind = LINE_PARAMS;
		split_parameters(line, value);
	} else if (g_str_equal(text, "gpio")) {
		line->kind = LINE_GPIO;
		line->name = g_strndup(value, strcspn(value, "="));
	} else {
		line->kind = LINE_SETTING;
		line->name = g_strdup(text);
		line->value = g_strstrip(g_strdup(value));
	}
}

static void parse_line(struct config_line *line)
{
	g_autofree char *text = g_strdup(line->text);

	/* Joining two files leaves a byte-order mark in the middle. */
	while (g_str_has_prefix(g_strstrip(text), CONFIG_BOM)) {
		memset(text, ' ', strlen(CONFIG_BOM));
		line->untidy = true;
	}
	if (*text == '[') {
		line->kind = LINE_FILTER;
		line->name = g_strstrip(g_ascii_strdown(text + 1, strcspn(text + 1, "]")));
	} else if (g_str_has_prefix(text, "include") && g_ascii_isspace(text[strlen("include")])) {
		line->kind = LINE_INCLUDE;
		line->name = g_strstrip(g_strdup(text + strlen("include")));
	} else if (*text != '#') {
		parse_setting(line, text);
	}
}

static struct config_line *cut_line(const char *data, const char *end)
{
	const char *newline = memchr(data, '\n', end - data);
	struct config_line *line = g_new0(struct config_line, 1);

	line->text = g_strndup(data, (newline ? newline + 1 : end) - data);
	line->length = strcspn(line->text, "\r\n");
	line->parameters = g_ptr_array_new_with_free_func(g_free);
	return line;
}

struct config *config_parse(const char *data, size_t length, const char **why)
{
	const struct config_line *overlay = NULL;
	const char *end = data + length;
	struct config *config;
	int crlf_lead = 0;

	*why = check_encoding(data, length);
	if (*why)
		return NULL;

	config = g_new0(struct config, 1);
	config->lines = g_ptr_array_new_with_free_func(free_line);
	config->bom = length >= strlen(CONFIG_BOM) && !memcmp(data, CONFIG_BOM, strlen(CONFIG_BOM));
	if (config->bom)
		data += strlen(CONFIG_BOM);

	while (data < end) {
		struct config_line *line = cut_line(data, end);

		data += strlen(line->text);
		g_ptr_array_add(config->lines, line);
		line->number = config->lines->len;
		parse_line(line);
		if (line->kind == LINE_FILTER)
			scope_apply_filter(&config->final_scope, line->name);
		line->scope = config->final_scope;
		if (line->kind == LINE_OVERLAY && !line->scope.none)
			overlay = line;
		if (line->kind == LINE_PARAMS && !line->scope.none)
			line->overlay = overlay;
		if (g_str_has_suffix(line->text, "\n"))
			crlf_lead += g_str_has_suffix(line->text, "\r\n") ? 1 : -1;
	}
	config->newline = crlf_lead > 0 ? "\r\n" : "\n";
	return config;
}

void config_free(struct config *config)
{
	g_ptr_array_unref(config->lines);
	g_free(config);
}

bool scope_is_unconditional(const struct scope *scope)
{
	return !scope->none && !*scope->model && !scope->other;
}

bool config_is_ours(const struct config_line *line)
{
	return line->kind == LINE_OVERLAY && !g_ascii_strcasecmp(line->name, OVERLAY_NAME);
}

GPtrArray *config_overlay_parameters(const struct config *config, const struct config_line *line)
{
	GPtrArray *parameters = g_ptr_array_new();

	g_ptr_array_extend(parameters, line->parameters, NULL, NULL);
	for (guint i = line->number; i < config->lines->len; i++) {
		const struct config_line *next = config->lines->pdata[i];

		if (next->kind == LINE_OVERLAY && !next->scope.none)
			break;
		if (next->scope.none && !line->scope.none)
			continue;
		/* What our overlay does not know, such as audio=on, goes to the base tree. */
		for (guint j = 0; next->overlay == line && j < next->parameters->len; j++)
			if (!config_is_ours(line) ||
			    overlay_has_parameter(next->parameters->pdata[j]))
				g_ptr_array_add(parameters, next->parameters->pdata[j]);
	}
	return parameters;
}
