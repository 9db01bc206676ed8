// SPDX-License-Identifier: GPL-2.0-only
#include "cli.h"
#include "orientation.h"
#include "overlay-params.h"
#include "panel-name.h"
#include "typed-params.h"

struct request {
	GPtrArray *parameters;
	/* The words that are not parameters. Together they may name a panel, as in "2.13 V4". */
	GString *rest;
	const char *board;
	bool wants[PORTRAIT + 1];
};

static void parse_word(struct request *request, const char *word)
{
	size_t length = strcspn(word, "=");

	g_autofree char *name = g_strdelimit(g_ascii_strdown(word, length), "_", '-');
	const struct panel *panel = panel_lookup(word);

	if (!word[length] && has_word("landscape portrait", name)) {
		request->wants[*name == 'l' ? LANDSCAPE : PORTRAIT] = true;
	} else if (overlay_has_parameter(name) || word[length]) {
		g_ptr_array_add(request->parameters, g_strconcat(name, word + length, NULL));
		if (has_word("waveshare inky adafruit", name))
			request->board = word;
	} else if (panel) {
		g_ptr_array_add(request->parameters, g_strdup(panel->name));
	} else {
		g_string_append_printf(request->rest, "%s%s", request->rest->len ? " " : "", word);
	}
}

static char *find_name(struct request *request)
{
	const char *rest = request->rest->str;
	const struct panel *panel = panel_lookup(rest);
	g_autofree char *typed = NULL;
	g_autofree char *explanation = NULL;

	if (overlay_interpret(request->parameters).name) {
		/* Add the unknown word as a parameter, so that the error lists similar ones. */
		if (*rest)
			g_ptr_array_add(request->parameters, g_strndup(rest, strcspn(rest, " ")));
		return NULL;
	}
	if (panel) {
		g_ptr_array_insert(request->parameters, 0, g_strdup(panel->name));
		return NULL;
	}
	if (!*rest && !request->board)
		return NULL;
	typed = g_strstrip(g_strjoin(" ", request->board ?: "", rest, NULL));
	explanation = panel_explain(typed);
	return g_strconcat(*rest ? "" : "no panel is named: ", explanation, NULL);
}

static char *add_rotation(struct request *request, const struct overlay *overlay)
{
	const struct panel panel = overlay_panel(overlay);
	int rotation;

	if (request->wants[LANDSCAPE] + request->wants[PORTRAIT] + overlay->rotated > 1)
		return g_strdup("give only one of landscape, portrait and rotation=");
	if (!request->wants[LANDSCAPE] && !request->wants[PORTRAIT])
		return NULL;
	rotation = orientation_rotation(&panel, request->wants[LANDSCAPE] ? LANDSCAPE : PORTRAIT);
	if (rotation)
		g_ptr_array_add(request->parameters, g_strdup_printf("rotation=%d", rotation));
	return NULL;
}

static char *translate(GPtrArray *parameters, char **words, bool wired)
{
	g_autoptr(GString) rest = g_string_new(NULL);
	struct request request = { parameters, rest };
	struct overlay overlay;
	char *why;

	for (; *words; words++)
		if (**words)
			parse_word(&request, *words);
	why = find_name(&request);
	if (why)
		return why;
	overlay = wired ? overlay_interpret(parameters) : overlay_interpret_screen(parameters);
	return *overlay.mistake ? g_strdup(overlay.mistake) : add_rotation(&request, &overlay);
}

char *parameters_from_words(GPtrArray *parameters, char **words)
{
	return translate(parameters, words, true);
}

char *screen_parameters_from_words(GPtrArray *parameters, char **words)
{
	return translate(parameters, words, false);
}
