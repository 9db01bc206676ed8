// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer target: any config.txt is either refused, or a panel can be added to it. Adding the
 * panel again then changes nothing, and the panel can be removed.
 */
#include <stdint.h>

#include "boot/config-edit.h"
#include "devicetree/dtparam.h"
#include "devicetree/stand-in.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static struct config *reparse(const GString *text)
{
	const char *why;
	struct config *config = config_parse(text->str, text->len, &why);

	g_assert(config);
	return config;
}

static int count_claims(const struct config *config, const struct overlay *slot, const char *filter)
{
	int claims = 0;

	for (guint i = 0; i < config->lines->len; i++) {
		const struct config_line *line = config->lines->pdata[i];

		if (config_claims(config, line, slot)) {
			g_assert(!line->scope.other && (filter || !*line->scope.model));
			g_assert(line->length <= CONFIG_LINE_LIMIT);
			claims++;
		}
	}
	return claims;
}

static void exercise(const struct config *original, const GString *text, const char *filter)
{
	static const char *const words[] = {
		"ssd1680", "waveshare", "width=122", "height=250", "offset=8", "rotation=90",
		"full-lut=a-name-long-enough-to-need-a-second-line.bin",
	};
	g_autoptr(GString) once = NULL, twice = NULL, undone = NULL;
	const GPtrArray parameters = { (void **)words, G_N_ELEMENTS(words) };
	const struct overlay slot = overlay_interpret(&parameters);
	struct config *config;
	bool had_panel = false;

	for (guint i = 0; i < original->lines->len; i++)
		had_panel |= config_claims(original, original->lines->pdata[i], &slot);

	once = config_with_panel(original, &parameters, filter);
	config = reparse(once);
	g_assert(count_claims(config, &slot, filter) == 1);
	twice = config_with_panel(config, &parameters, filter);
	g_assert(g_string_equal(once, twice));
	undone = config_without_panel(config, &slot);
	config_free(config);

	config = reparse(undone);
	g_assert(count_claims(config, &slot, filter) == 0);
	config_free(config);
	if (!had_panel && !strstr(text->str, "# Added by"))
		g_assert(g_str_has_prefix(undone->str, text->str) && undone->len <= text->len + 2);
}

static void guess_at_overlays(const struct config *config)
{
	struct fdt_node *root = NULL;

	for (guint i = 0; i < config->lines->len; i++) {
		const struct config_line *line = config->lines->pdata[i];

		if (line->kind != LINE_OVERLAY || config_is_ours(line))
			continue;
		root = root ?: stand_in_tree(2);
		stand_in_overlay(root, line->name, line->parameters);
		for (guint j = 0; j < line->parameters->len; j++)
			dtparam_apply(root, line->parameters->pdata[j]);
	}
	fdt_free(root);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	g_autoptr(GString) text = g_string_new_len((const char *)data, size);
	const char *why;
	struct config *config = config_parse((const char *)data, size, &why);

	g_assert(!config != !why);
	if (config) {
		exercise(config, text, size % 2 ? "pi5" : NULL);
		guess_at_overlays(config);
		config_free(config);
	}
	return 0;
}
