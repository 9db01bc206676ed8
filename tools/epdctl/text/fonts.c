// SPDX-License-Identifier: GPL-2.0-only
#include <pango/pangofc-fontmap.h>

#include "font-file.h"
#include "fonts.h"
#include "lazy.h"
#include "pictures/memory.h"

#define DEFAULT_FAMILY "DejaVu Sans"
#define GENERIC_FAMILIES "sans sans-serif serif monospace system-ui"
#define DEFAULT_FONT_CONFIG \
	"<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir>" \
	"<cachedir>/var/cache/fontconfig</cachedir>" \
	"<cachedir prefix='xdg'>fontconfig</cachedir></fontconfig>"

/* What is added to each of Pango's requests to fontconfig */
struct preference {
	FcChar8 *file;
	char *family;
};

static bool has_all_characters(const FcPattern *font, const char *text)
{
	typeof(&FcCharSetHasChar) has = LAZY(FcCharSetHasChar);
	FcCharSet *characters;

	if (LAZY(FcPatternGetCharSet)(font, FC_CHARSET, 0, &characters) != FcResultMatch)
		return false;
	for (; *text; text = g_utf8_next_char(text))
		if (!g_ascii_isspace(*text) && !has(characters, g_utf8_get_char(text)))
			return false;
	return true;
}

static bool is_default_font(const FcPattern *font)
{
	FcChar8 *name;

	return LAZY(FcPatternGetString)(font, FC_FULLNAME, 0, &name) == FcResultMatch &&
	       g_str_equal(name, DEFAULT_FAMILY);
}

/*
 * Reading the system's font configuration takes longer than laying out a short text. So if the
 * default font has every character of @text, give fontconfig a configuration with only that font's
 * directory.
 */
static void try_default_font_alone(const char *text)
{
	FcConfig *config;
	FcFontSet *fonts;

	if (getenv("FONTCONFIG_FILE") || getenv("FONTCONFIG_PATH"))
		return;
	config = LAZY(FcConfigCreate)();
	LAZY(FcConfigParseAndLoadFromMemory)(config, (const FcChar8 *)DEFAULT_FONT_CONFIG, FcFalse);
	LAZY(FcConfigBuildFonts)(config);
	fonts = LAZY(FcConfigGetFonts)(config, FcSetSystem);
	for (int i = 0; fonts && i < fonts->nfont; i++)
		if (is_default_font(fonts->fonts[i]) && has_all_characters(fonts->fonts[i], text))
			LAZY(FcConfigSetCurrent)(config);
	LAZY(FcConfigDestroy)(config);
}

/* Whether an installed font has @name among its family's names, in any language */
static bool has_family(const char *name)
{
	FcPattern *pattern = LAZY(FcPatternCreate)();
	FcFontSet *fonts;
	bool found;

	LAZY(FcPatternAddString)(pattern, FC_FAMILY, (const FcChar8 *)name);
	fonts = LAZY(FcFontList)(NULL, pattern, NULL);
	found = fonts && fonts->nfont;
	if (fonts)
		LAZY(FcFontSetDestroy)(fonts);
	LAZY(FcPatternDestroy)(pattern);
	return found;
}

/* Warns if the family is not installed: Pango would silently use another. */
static PangoFontDescription *describe(const char *font)
{
	/* Without a comma after it, Pango takes the end of "Exo 2" or "Archivo Black" for a style. */
	g_autofree char *text = g_strconcat(font, *font && has_family(font) ? "," : "", NULL);
	PangoFontDescription *description = LAZY(pango_font_description_from_string)(text);
	const char *family = LAZY(pango_font_description_get_family)(description);
	g_autofree char *lower = family ? g_ascii_strdown(family, -1) : NULL;

	if (family && !strchr(family, ',') && !has_word(GENERIC_FAMILIES, lower) &&
	    !has_family(family))
		note("there is no font '%s', so another is used; 'fc-list : family' lists them",
		     family);
	return description;
}

static void require_fonts(void)
{
	FcFontSet *fonts = LAZY(FcConfigGetFonts)(NULL, FcSetSystem);

	if (!fonts || !fonts->nfont)
		die(EXIT_FAILURE, "there are no fonts: sudo apt install fonts-dejavu-core");
}

/* For emoji, Pango asks for a colour font, whichever font was chosen. Put the chosen one first. */
static void prefer(FcPattern *request, void *data)
{
	const struct preference *preference = data;
	FcValue family = { .type = FcTypeString, .u.s = (FcChar8 *)preference->family };

	if (preference->file)
		LAZY(FcPatternAddString)(request, FC_FILE, preference->file);
	if (preference->family)
		LAZY(FcPatternAdd)(request, FC_FAMILY, family, FcFalse);
	LAZY(FcPatternDel)(request, FC_COLOR);
}

PangoFontDescription *fonts_choose(const char *font, const char *text)
{
	static struct preference preference;
	PangoFontDescription *description;
	FcPattern *face = NULL;
	PangoFontMap *map;

	memory_prepare_library("text", PANGO_MIB, EXIT_FAILURE);
	if (!font)
		try_default_font_alone(text);
	if (font && font_is_file(font))
		face = font_file_add(font, text);
	else
		require_fonts();

	map = LAZY(pango_cairo_font_map_get_default)();
	if (face) {
		LAZY(FcPatternGetString)(face, FC_FILE, 0, &preference.file);
		description = LAZY(pango_fc_font_description_from_pattern)(face, FALSE);
	} else {
		description = describe(font ?: "");
		preference.family = g_strdup(LAZY(pango_font_description_get_family)(description));
	}
	if (face || preference.family)
		LAZY(pango_fc_font_map_set_default_substitute)((PangoFcFontMap *)map, prefer,
							       &preference, NULL);
	else
		LAZY(pango_font_description_set_family)(description, DEFAULT_FAMILY ",Sans");
	return description;
}
