// SPDX-License-Identifier: GPL-2.0-only
/*
 * librsvg follows only links within the SVG's own folder, but gives no warning when it skips a
 * link. It also blocks for ever on a FIFO, and follows a loop of links until it crashes.
 */
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "librsvg.h"
#include "picture-format.h"
#include "pictures/memory.h"
#include "svg-links.h"

/* librsvg's memory use per pixel of a linked picture, and per byte of any other linked file */
#define BYTES_PER_PIXEL 12
#define BYTES_PER_TEXT_BYTE 16

/* Elements whose href refers to another element */
#define USING_ELEMENTS "use pattern linearGradient radialGradient filter tref"
/* Matches a CSS comment, or a link, which is captured in group 2. Group 1 is set for an @import. */
#define CSS_LINK \
	"/\\*.*?\\*/|(?:(@import)\\s*+(?:url\\()?+|url\\()\\s*+[\"']?+([^\"')]*+)"
#define STYLE_SHEET_LINK "(href)\\s*=\\s*[\"']([^\"']*)"

enum link_kind { LINK_ELEMENT, LINK_PICTURE, LINK_INCLUSION, LINK_STYLE_SHEET };

/* State shared by the checks of one SVG and of all the files that it links to */
struct survey {
	const char *name;
	/* For each file that has been read: the set of its elements' ids */
	GHashTable *files;
	GHashTable *warnings;
	guint64 bytes;
	guint64 available;
};

/* A file whose links are being checked */
struct document {
	struct survey *survey;
	/* The document that links to this one, or NULL */
	const struct document *parent;
	const char *name;
	const char *path;
	/*
	 * librsvg resolves links to elements and pictures against @drawing_folder, which is the
	 * outermost SVG's folder, and links to inclusions and style sheets against @loading_folder.
	 * Both are NULL for an SVG that is not a regular file.
	 */
	const char *drawing_folder;
	const char *loading_folder;
	/* This document is an SVG that is shown in an <image>, or is linked from such an SVG. */
	bool in_picture;
	/* Only elements of this document are drawn, as with a sprite sheet. */
	bool lends_elements;
	GHashTable *ids;
};

static void check_link(const struct document *from, const char *link, enum link_kind kind);

static GHashTable *new_set(void)
{
	return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void check_matches(const struct document *document, const char *pattern, const char *text)
{
	g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_DOTALL | G_REGEX_RAW, 0, NULL);
	g_autoptr(GMatchInfo) match = NULL;

	for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
	     g_match_info_next(match, NULL)) {
		g_autofree char *import = g_match_info_fetch(match, 1);
		g_autofree char *link = g_match_info_fetch(match, 2);

		if (link && *link)
			check_link(document, link, *import ? LINK_STYLE_SHEET : LINK_ELEMENT);
	}
}

static void check_attributes(const struct document *document, void *reader, const char *element)
{
	while (SVG(xmlTextReaderMoveToNextAttribute)(reader) == 1) {
		const char *name = SVG(xmlTextReaderConstLocalName)(reader);
		const char *value = SVG(xmlTextReaderConstValue)(reader) ?: "";

		if (g_str_equal(name, "id")) {
			g_hash_table_add(document->ids, g_strdup(value));
		} else if (!g_str_equal(name, "href")) {
			if (strstr(value, "url("))
				check_matches(document, CSS_LINK, value);
		} else if (has_word("image feImage", element)) {
			check_link(document, value, LINK_PICTURE);
		} else if (has_word(USING_ELEMENTS, element)) {
			check_link(document, value, LINK_ELEMENT);
		} else if (g_str_equal(element, "include")) {
			check_link(document, value, LINK_INCLUSION);
		}
	}
}

/* Frees @reader. Returns whether the XML is well formed. */
static bool check_xml(const struct document *document, void *reader)
{
	bool in_style = false;
	int status = -1;

	while (reader && (status = SVG(xmlTextReaderRead)(reader)) == 1) {
		const char *name = SVG(xmlTextReaderConstLocalName)(reader);
		const char *text = SVG(xmlTextReaderConstValue)(reader) ?: "";
		int type = SVG(xmlTextReaderNodeType)(reader);

		if (type == XML_ELEMENT || type == XML_END_ELEMENT)
			in_style = type == XML_ELEMENT && g_str_equal(name, "style");
		if (type == XML_ELEMENT)
			check_attributes(document, reader, name);
		else if (in_style && (type == XML_TEXT || type == XML_CDATA))
			check_matches(document, CSS_LINK, text);
		else if (type == XML_INSTRUCTION && g_str_equal(name, "xml-stylesheet"))
			check_matches(document, STYLE_SHEET_LINK, text);
	}
	SVG(xmlFreeTextReader)(reader);
	return !status;
}

static void require_memory(const struct document *document, guint64 bytes)
{
	struct survey *survey = document->survey;

	survey->bytes += bytes;
	if (survey->bytes > survey->available)
		die(EXIT_BAD_PICTURE, "%s: its link to %s needs more than the %d MiB of memory %s",
		    survey->name, document->name, (int)(survey->available >> 20), "that are free");
}

/* librsvg would draw the part that is there, and grey for the rest. */
static void require_whole_picture(const struct document *document)
{
	g_autofree char *data = NULL;
	size_t length;

	if (g_file_get_contents(document->path, &data, &length, NULL) &&
	    picture_is_cut_short((uint8_t *)data, length))
		die(EXIT_BAD_PICTURE, "%s links to %s: " CUT_SHORT, document->parent->name,
		    document->name);
}

/* Reads a linked file. Returns why it cannot be drawn, or NULL. */
static const char *check_content(const struct document *document, enum link_kind kind,
				 guint64 size)
{
	g_autofree char *text = NULL;
	void *reader;

	if (kind == LINK_PICTURE) {
		int width, height;
		GdkPixbufFormat *format;

		require_memory(document, size);
		format = gdk_pixbuf_get_file_info(document->path, &width, &height);
		if (!format)
			return "it is not a picture, or not one that this system can decode";
		require_memory(document, BYTES_PER_PIXEL * (guint64)width * height);
		if (!gdk_pixbuf_format_is_scalable(format)) {
			require_whole_picture(document);
			return NULL;
		}
	}
	require_memory(document, size * BYTES_PER_TEXT_BYTE);
	if (kind == LINK_STYLE_SHEET) {
		if (g_file_get_contents(document->path, &text, NULL, NULL))
			check_matches(document, CSS_LINK, text);
		return NULL;
	}
	reader = SVG(xmlReaderForFile)(document->path, NULL, XML_QUIET_AND_OFFLINE);
	/* An inclusion may be plain text. */
	if (check_xml(document, reader) || kind == LINK_INCLUSION)
		return NULL;
	return "it is not an SVG, or a broken one";
}

/*
 * @path is the result of realpath(). Returns why the file, or its element @id, cannot be drawn; or
 * NULL.
 */
static const char *check_file(const struct document *from, const char *name, const char *path,
			      const char *id, enum link_kind kind)
{
	g_autofree char *folder = g_path_get_dirname(path);
	struct survey *survey = from->survey;
	struct document document = {
		.survey = survey,
		.parent = from,
		.name = name,
		.path = path,
		.drawing_folder = kind == LINK_PICTURE ? folder : from->drawing_folder,
		.loading_folder = kind == LINK_INCLUSION ? from->loading_folder : folder,
		.in_picture = from->in_picture || kind == LINK_PICTURE,
		.lends_elements = kind == LINK_ELEMENT,
		.ids = g_hash_table_lookup(survey->files, path),
	};
	const char *why = NULL;
	struct stat status;

	for (const struct document *above = from; above; above = above->parent)
		if (g_str_equal(above->path, path))
			die(EXIT_BAD_PICTURE, "%s links to itself%s%s", above->name,
			    above == from ? "" : " through ", above == from ? "" : from->name);
	if (stat(path, &status) || access(path, R_OK))
		return g_strerror(errno);
	if (S_ISDIR(status.st_mode))
		return g_strerror(EISDIR);
	if (!S_ISREG(status.st_mode))
		die(EXIT_BAD_PICTURE, "%s links to %s, which is a pipe or a device and not a file",
		    from->name, name);
	if (!document.ids) {
		document.ids = new_set();
		g_hash_table_insert(survey->files, g_strdup(path), document.ids);
		why = check_content(&document, kind, status.st_size);
	}
	if (!why && from->in_picture)
		return "an SVG in an <image> cannot link to other files";
	if (!why && kind == LINK_ELEMENT && !(id && g_hash_table_contains(document.ids, id)))
		return id ? "the file has no element with that id" : "it names no element with '#'";
	return why;
}

static bool is_inside(const char *path, const char *folder)
{
	return g_str_equal(folder, "/") ||
	       (g_str_has_prefix(path, folder) && strchr("/", path[strlen(folder)]));
}

/* Returns why the element @id of the file at @address cannot be drawn, or NULL. */
static const char *follow(const struct document *from, const char *address, const char *id,
			  enum link_kind kind)
{
	const char *folder = kind == LINK_ELEMENT || kind == LINK_PICTURE ? from->drawing_folder :
									    from->loading_folder;
	const char *scheme = g_uri_peek_scheme(address);
	g_autofree char *name = NULL, *path = NULL, *real = NULL, *host = NULL;
	int error;

	name = scheme ? g_filename_from_uri(address, &host, NULL) :
			g_uri_unescape_string(address, NULL) ?: g_strdup(address);
	if (!name || (host && !g_str_equal(host, "localhost")) || g_str_has_prefix(address, "//"))
		return "a URL is never fetched; save the file beside the SVG";
	if (!folder)
		return "a piped SVG has no folder to look in; name the SVG's file";
	path = g_canonicalize_filename(name, folder);
	real = realpath(path, NULL);
	error = errno;
	if (!is_inside(real ?: path, folder))
		return is_inside(path, folder) ? "a symbolic link leads outside the SVG's folder" :
						 "it is outside the SVG's folder";
	return real ? check_file(from, name, real, id, kind) : g_strerror(error);
}

/* Frees @warning. */
static void warn_once(struct survey *survey, char *warning)
{
	if (g_hash_table_add(survey->warnings, warning))
		note("%s", warning);
}

static void check_link(const struct document *from, const char *link, enum link_kind kind)
{
	g_autofree char *address = NULL;
	const char *why;
	char *id;

	link += strspn(link, " \t\r\n");
	/* librsvg looks for such an id in the outermost SVG. */
	if (*link == '#' && from->lends_elements)
		warn_once(from->survey,
			  g_strdup_printf("%s: its links to its own elements, with '#', are left out; %s",
					  from->name, "put the icon in an <image>"));
	if (!*link || *link == '#' || !g_ascii_strncasecmp(link, "data:", strlen("data:")))
		return;
	address = g_strchomp(g_strdup(link));
	id = strchr(address, '#');
	if (id)
		*id++ = '\0';
	why = follow(from, address, id, id && kind == LINK_PICTURE ? LINK_ELEMENT : kind);
	if (why)
		warn_once(from->survey,
			  g_strdup_printf("%s: %s is left out: %s", from->name, link, why));
}

/* The real path of the folder in the SVG's file name, or NULL if the SVG is not a regular file */
static char *folder_of(const struct picture_file *file)
{
	g_autofree char *folder = g_path_get_dirname(file->name);
	struct stat status;

	if (file->fd == STDIN_FILENO || fstat(file->fd, &status) || !S_ISREG(status.st_mode))
		return NULL;
	return realpath(folder, NULL);
}

char *svg_links_check(const struct picture_file *file, bool *checked)
{
	g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
							    (GDestroyNotify)g_hash_table_unref);
	g_autoptr(GHashTable) warnings = new_set(), ids = new_set();
	g_autofree char *folder = folder_of(file), *path = realpath(file->name, NULL), *base = NULL;
	struct survey survey = { file->name, files, warnings, .available = memory_free() };
	struct document document = {
		&survey, NULL, file->name, path ?: file->name, folder, folder, .ids = ids,
	};
	void *reader = SVG(xmlReaderForMemory)(file->data->str, file->data->len, NULL, NULL,
					       XML_QUIET_AND_OFFLINE);

	*checked = check_xml(&document, reader);
	if (!*checked || !g_hash_table_size(files))
		return NULL;
	base = g_build_filename(folder, basename(file->name), NULL);
	return g_filename_to_uri(base, NULL, NULL);
}
