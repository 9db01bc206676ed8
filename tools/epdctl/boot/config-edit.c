// SPDX-License-Identifier: GPL-2.0-only
#include "config-edit.h"

/* The comment above an [all] that setup added, by which --undo knows to remove it. */
#define SECTION_MARK "# Added by epdctl setup"

static bool is_panel_on(const struct config *config, const struct config_line *line,
			const struct overlay *slot)
{
	g_autoptr(GPtrArray) parameters = NULL;
	struct overlay overlay;

	if (!config_is_ours(line))
		return false;
	parameters = config_overlay_parameters(config, line);
	overlay = overlay_interpret(parameters);
	return !slot || (overlay.bus == slot->bus && overlay.chip_select == slot->chip_select);
}

bool config_claims(const struct config *config, const struct config_line *line,
		   const struct overlay *slot)
{
	return !line->scope.none && is_panel_on(config, line, slot);
}

static bool another_model_claims(const struct config *config, const struct overlay *slot)
{
	for (guint i = 0; i < config->lines->len; i++) {
		const struct config_line *line = config->lines->pdata[i];

		if (line->scope.none && *line->scope.model && is_panel_on(config, line, slot))
			return true;
	}
	return false;
}

/* Continues on a new dtparam line wherever the firmware would truncate a long line. */
static void append_parameters(GString *file, const char *start, const GPtrArray *parameters,
			      const char *newline)
{
	size_t line_start = file->len;

	g_string_append(file, start);
	for (guint i = 0; i < parameters->len; i++) {
		const char *parameter = parameters->pdata[i];

		if (file->len == line_start) {
			g_string_append(file, "dtparam=");
		} else if (file->len - line_start + 1 + strlen(parameter) > CONFIG_LINE_LIMIT) {
			g_string_append(file, newline);
			line_start = file->len;
			g_string_append(file, "dtparam=");
		} else {
			g_string_append_c(file, ',');
		}
		g_string_append(file, parameter);
	}
	if (file->len > line_start)
		g_string_append(file, newline);
}

static void append_panel(GString *file, const GPtrArray *parameters, const char *newline)
{
	append_parameters(file, "dtoverlay=" OVERLAY_NAME, parameters, newline);
}

/* Copies a dtparam line without the parameters of our overlay, which is being removed. */
static void append_foreign_part(GString *file, const struct config_line *line, const char *newline)
{
	g_autoptr(GPtrArray) foreign = g_ptr_array_new();

	for (guint i = 0; i < line->parameters->len; i++)
		if (!overlay_has_parameter(line->parameters->pdata[i]))
			g_ptr_array_add(foreign, line->parameters->pdata[i]);
	if (foreign->len == line->parameters->len)
		g_string_append(file, line->text);
	else
		append_parameters(file, "", foreign, newline);
}

/*
 * Copies the file without the panels that claim @slot. If *@replacement is set, those parameters
 * replace the first such panel that applies to every Pi model (or, with @per_model, to this model),
 * and *@replacement is then set to NULL.
 */
static GString *rewrite(const struct config *config, const struct overlay *slot,
			const GPtrArray **replacement, bool per_model)
{
	GString *file = g_string_new(config->bom ? CONFIG_BOM : "");
	const struct config_line *removed = NULL;

	for (guint i = 0; i < config->lines->len; i++) {
		const struct config_line *line = config->lines->pdata[i];

		if (config_claims(config, line, slot)) {
			removed = line;
			if (*replacement && !line->scope.other && (per_model || !*line->scope.model)) {
				/* The firmware may take a byte-order mark for part of the line. */
				if (config->bom && file->len == strlen(CONFIG_BOM))
					g_string_append(file, config->newline);
				append_panel(file, *replacement, config->newline);
				*replacement = NULL;
			}
		} else if (removed && line->overlay == removed) {
			append_foreign_part(file, line, config->newline);
		} else {
			g_string_append(file, line->text);
		}
	}
	return file;
}

GString *config_with_panel(const struct config *config, const GPtrArray *parameters,
			   const char *filter)
{
	struct overlay slot = overlay_interpret(parameters);
	bool per_model = filter && another_model_claims(config, &slot);
	GString *file = rewrite(config, &slot, &parameters, per_model);

	if (!parameters)
		return file;
	if (file->len && file->str[file->len - 1] != '\n')
		g_string_append(file, config->newline);
	if (per_model || !scope_is_unconditional(&config->final_scope))
		g_string_append_printf(file, SECTION_MARK "%s[all]%s", config->newline,
				       config->newline);
	if (per_model)
		g_string_append_printf(file, "[%s]%s", filter, config->newline);
	append_panel(file, parameters, config->newline);
	if (per_model)
		g_string_append_printf(file, "[all]%s", config->newline);
	return file;
}

GString *config_without_panel(const struct config *config, const struct overlay *slot)
{
	const GPtrArray *nothing = NULL;
	GString *file = rewrite(config, slot, &nothing, false);
	const char *mark = g_strrstr(file->str, SECTION_MARK);

	/* Keep our filters if the user has added lines below them. */
	if (mark && g_regex_match_simple("^\\r?\\n\\[all]\\r?\\n(\\[.*]\\r?\\n\\[all]\\r?\\n)?\\z",
					 mark + strlen(SECTION_MARK), G_REGEX_RAW, 0))
		g_string_truncate(file, mark - file->str);
	return file;
}
