// SPDX-License-Identifier: GPL-2.0-only
#include "cli.h"
#include "panel-name.h"

/* One word of a name: a size such as 2in13 or 250x122, a version, letters or digits */
#define WORD "\\d+(in|x)\\d+|v\\d+|[a-z]+?(?=v\\d)|[a-z]+|\\d+"
/* A shorter word, such as b or v2, cannot by itself suggest a panel. */
#define DISTINCTIVE_LENGTH 3

/*
 * Patterns for panels that look like supported ones, but use UltraChip's command set. Waveshare's
 * panels are listed by their module names in Waveshare's library.
 */
static const char *const look_alikes[] = {
	"epd1in02d?",
	"epd1in54(b(v1)?|c)",
	"epd2in(13|9)(b(v[123])?|b?c|d)",
	"epd(2in7|4in2)b?(v1)?",
	"epd4in2b?c",
	"epd3in52.*",
	"epd5in83.*",
	"epd7in5b?c?(v\\d)?(old)?",
	"epd\\d+in\\d+[efg](v\\d)?",
	"gdew.*",
	"gdey037t03",
	".*impression.*",
	"uc81\\d\\d.*",
};

static bool matches(const char *pattern, const char *text)
{
	g_autofree char *whole = g_strdup_printf("^(%s)$", pattern);

	return g_regex_match_simple(whole, text, G_REGEX_RAW, 0);
}

static char *letters_and_digits(const char *text)
{
	GString *key = g_string_new(NULL);

	for (; *text; text++)
		if (g_ascii_isalnum(*text))
			g_string_append_c(key, g_ascii_tolower(*text));
	return g_string_free(key, FALSE);
}

static bool is_spelling_of(const char *key, const char *name)
{
	g_autofree char *other = letters_and_digits(name);

	return g_str_equal(key, other);
}

static bool has_other_name(const struct panel *panel, const char *key)
{
	g_auto(GStrv) names = g_strsplit(panel->other_names, " ", -1);

	/* epd2in13 is the library's name for the V1, but people type it for any version. */
	for (char **name = names; *name; name++)
		if (is_spelling_of(key, *name) && !g_str_has_prefix(panel->name, *name))
			return true;
	return false;
}

const struct panel *panel_lookup(const char *typed)
{
	g_autofree char *key = letters_and_digits(typed);

	for (const struct panel *panel = panels; panel->name; panel++)
		if (is_spelling_of(key, panel->name))
			return panel;
	for (const struct panel *panel = panels; panel->name; panel++)
		if (has_other_name(panel, key))
			return panel;
	return NULL;
}

static char *substitute(const char *text, const char *pattern, const char *replacement)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);

	return g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
}

/* Splits a name into words: "2.13inch e-Paper (B) V4" gives 2in13, b and v4. */
static char **words_of(const char *text)
{
	g_autofree char *lower = g_ascii_strdown(text, -1);
	g_autofree char *sized = substitute(lower, "(\\d)[.,](\\d)", "\\1in\\2");
	g_autofree char *plain = substitute(sized, "\\be[-_ ]?(paper|ink)|inch|\\.py$", " ");

	g_autoptr(GRegex) regex = g_regex_new(WORD, G_REGEX_RAW, 0, NULL);
	g_autoptr(GStrvBuilder) words = g_strv_builder_new();
	g_autoptr(GMatchInfo) match = NULL;

	for (g_regex_match(regex, plain, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_autofree char *word = g_match_info_fetch(match, 0);

		g_strv_builder_add(words, word);
	}
	return g_strv_builder_end(words);
}

static bool is_size(const char *word)
{
	return g_ascii_isdigit(*word) && strpbrk(word, "ix");
}

static const char *color_word(const struct panel *panel)
{
	return strchr(panel->colors, 'r') ? "red" : strchr(panel->colors, 'y') ? "yellow" : "black";
}

/*
 * How many of @words describe @panel. Returns 0 if one of them is a size that @panel does not have,
 * or if only short words match.
 */
static int count_matches(const struct panel *panel, char **words)
{
	g_autofree char *description =
		g_strdup_printf("%s %s %s %s %s %dx%d %dx%d", panel->name, panel->other_names,
				panel->product, panel->controller, color_word(panel), panel->width,
				panel->height, panel->height, panel->width);
	g_auto(GStrv) own = words_of(description);
	bool distinctive = false;
	int count = 0;

	for (; *words; words++) {
		if (g_strv_contains((const char **)own, *words)) {
			distinctive |= strlen(*words) >= DISTINCTIVE_LENGTH;
			count++;
		} else if (is_size(*words)) {
			return 0;
		}
	}
	return distinctive ? count : 0;
}

/* The panels that match the most words of @typed; perhaps none. */
static GPtrArray *find_candidates(const char *typed)
{
	g_auto(GStrv) words = words_of(typed);
	GPtrArray *candidates = g_ptr_array_new();
	int best = 1;

	for (const struct panel *panel = panels; panel->name; panel++) {
		int count = count_matches(panel, words);

		if (count > best)
			g_ptr_array_set_size(candidates, 0);
		if (count >= best)
			g_ptr_array_add(candidates, (void *)panel);
		best = MAX(best, count);
	}
	return candidates;
}

/*
 * The Waveshare module that @typed means: "7.5inch HAT (B) V2" gives epd7in5bv2. Empty for another
 * maker's panel, and for a bare size that could be several products.
 */
static char *waveshare_module(const char *typed)
{
	g_auto(GStrv) words = words_of(typed);
	GString *name = g_string_new("epd");
	bool exact = false;

	for (char **word = words; *word; word++) {
		if (matches("weact|adafruit|bonnet|pimoroni|inky", *word))
			return g_string_free(g_string_truncate(name, 0), FALSE);
		if (matches("\\d+in\\d+|[b-gk]|bc|hd|v\\d|old", *word))
			g_string_append(name, *word);
		exact |= matches("epd|[b-g]|bc|v\\d|5in83|7in5", *word);
	}
	return g_string_free(g_string_truncate(name, exact ? name->len : 0), FALSE);
}

static bool is_look_alike(const char *typed)
{
	g_autofree char *key = letters_and_digits(typed);
	g_autofree char *module = waveshare_module(typed);

	for (size_t i = 0; i < G_N_ELEMENTS(look_alikes); i++)
		if (matches(look_alikes[i], key) || matches(look_alikes[i], module))
			return true;
	return false;
}

/*
 * Whether @typed is one of Waveshare's larger HATs, which have an IT8951. The 13.3" products with a
 * letter, such as (K), have other controllers.
 */
static bool is_it8951_board(const char *typed)
{
	g_auto(GStrv) words = words_of(typed);
	g_autofree char *key = letters_and_digits(typed);
	g_autofree char *name = g_strjoinv(" ", words);

	return matches(".*it8951.*|(waveshare)?6(inch|in)(hd)?e(paper|ink).*", key) ||
	       matches("(waveshare |epd )*(7in8|9in7|10in3)( .*)?", name) ||
	       matches("(waveshare )?13in3 hat", name);
}

static bool append_candidates(GString *text, const char *heading, const char *typed)
{
	g_autoptr(GPtrArray) candidates = find_candidates(typed);
	bool inky = false;

	if (candidates->len)
		g_string_append(text, heading);
	for (guint i = 0; i < candidates->len; i++) {
		const struct panel *panel = candidates->pdata[i];

		g_string_append_printf(text, "\n  %-24s %s (%dx%d, %s)", panel->name,
				       panel->product, panel->width, panel->height,
				       color_word(panel));
		inky |= g_str_has_prefix(panel->name, "inky");
	}
	if (inky)
		g_string_append(text,
				"\nAn Inky can tell which it is: sudo epdctl setup auto landscape");
	return candidates->len;
}

static void explain_look_alike(GString *text, const char *typed)
{
	g_auto(GStrv) words = words_of(typed);

	g_string_append(text, "has an UltraChip controller or one like it, which this driver cannot drive.");
	for (char **word = words; *word; word++) {
		g_autofree char *same_size = g_strconcat("epd ", *word, NULL);

		if (is_size(*word) &&
		    append_candidates(text,
				      "\nOther versions look the same. Go by the sticker on the back of the screen, such as\n"
				      "V2 or HD, not by the Rev printed on the board; with no sticker it is usually the\n"
				      "first version. These versions work:", same_size))
			return;
	}
	g_string_append(text, "\n'epdctl panels' lists those that work.");
}

char *panel_explain(const char *typed)
{
	GString *text = g_string_new(NULL);

	g_string_printf(text, "'%s' ", typed);
	if (is_it8951_board(typed)) {
		g_string_append(text, "is a board with an IT8951 controller, which this driver does not support.");
		append_candidates(text, "\nOnly if the label has a letter such as (K) or (B), it is one of:",
				  strstr(typed, "13") ? "epd13in3" : "");
	} else if (is_look_alike(typed)) {
		explain_look_alike(text, typed);
	} else {
		g_string_append(text, "is not a panel's name");
		if (!append_candidates(text, ". Compare its label, version included, with:", typed))
			g_string_append(text, "; see 'epdctl panels'");
	}
	return g_string_free(text, FALSE);
}

const struct panel *panel_get(const char *typed)
{
	const struct panel *panel = panel_lookup(typed);

	if (!panel)
		die(EXIT_USAGE, "%s", panel_explain(typed));
	return panel;
}
