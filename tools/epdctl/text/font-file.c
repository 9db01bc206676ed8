// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <freetype/tttables.h>
#include <sys/stat.h>
#include <unistd.h>

#include "font-file.h"
#include "lazy.h"
#include "pictures/memory.h"

#define SUFFIXES ".ttf .otf .ttc .otc .otb .woff .woff2"
/* The largest fonts in use, collections for Chinese, Japanese and Korean, have about 160 MiB. */
#define MAX_FILE_MIB 256
/* The file is mapped by FreeType, by HarfBuzz, and once more by check_glyphs(). */
#define MAPPINGS 3

/* The header of a TrueType or OpenType font, big-endian. A list of the font's tables follows. */
struct header {
	char tag[4];
	guint16 tables;
	guint16 unused[3];
};

struct table {
	char tag[4];
	guint32 checksum;
	guint32 offset;
	guint32 length;
};

bool font_is_file(const char *font)
{
	g_autofree char *suffix = g_ascii_strdown(strrchr(font, '.') ?: "", -1);

	return strchr(font, '/') || has_word(SUFFIXES, suffix);
}

static void read_part(int fd, const char *path, void *part, size_t size, off_t offset)
{
	ssize_t count = pread(fd, part, size, offset);

	if (count != (ssize_t)size)
		die(EXIT_USAGE, "the font %s: %s", path,
		    count < 0 ? g_strerror(errno) : "the file is cut short");
}

/* Rejects a truncated download, which FreeType would load while ignoring the missing tables. */
static void check_tables(int fd, const char *path)
{
	struct header header;
	guint32 start = 0;

	read_part(fd, path, &header, sizeof(header), 0);
	if (!memcmp(header.tag, "ttcf", 4)) {
		read_part(fd, path, &start, sizeof(start), sizeof(header));
		start = GUINT32_FROM_BE(start);
		read_part(fd, path, &header, sizeof(header), start);
	}
	if (!memcmp(header.tag, "wOF", 3))
		die(EXIT_USAGE, "the font %s is in WOFF, a format for web pages; use its TTF or OTF",
		    path);
	if (memcmp(header.tag, "\0\1\0\0", 4) && memcmp(header.tag, "OTTO", 4) &&
	    memcmp(header.tag, "true", 4))
		die(EXIT_USAGE, "%s is not a TrueType or OpenType font", path);

	for (int i = 0; i < GUINT16_FROM_BE(header.tables); i++) {
		struct table table;
		off_t end;
		char last;

		read_part(fd, path, &table, sizeof(table),
			  (off_t)start + sizeof(header) + i * sizeof(table));
		end = (off_t)GUINT32_FROM_BE(table.offset) + GUINT32_FROM_BE(table.length);
		read_part(fd, path, &last, 1, MAX(end, 1) - 1);
	}
}

static void check_file(const char *path)
{
	/* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
	struct stat status;

	if (fd < 0 || fstat(fd, &status))
		die(EXIT_USAGE, "the font %s: %s", path, g_strerror(errno));
	if (!S_ISREG(status.st_mode))
		die(EXIT_USAGE, "the font %s is not a regular file", path);
	if (!status.st_size)
		die(EXIT_USAGE, "the font %s is empty", path);
	if (status.st_size > MAX_FILE_MIB << 20)
		die(EXIT_USAGE, "the font %s is larger than the limit of %d MiB", path,
		    MAX_FILE_MIB);
	check_tables(fd, path);
	close(fd);
	memory_prepare_library(path, PANGO_MIB + (MAPPINGS * status.st_size >> 20), EXIT_FAILURE);
}

static void check_glyphs(const char *path, const char *text)
{
	typeof(&FT_Load_Char) load = LAZY(FT_Load_Char);
	FT_Library library;
	FT_Face face;

	if (LAZY(FT_Init_FreeType)(&library))
		die(EXIT_FAILURE, "%s: out of memory", path);
	if (LAZY(FT_New_Face)(library, path, 0, &face))
		die(EXIT_USAGE, "the font %s is damaged: its tables cannot be read", path);
	/* FreeType can synthesise a character map from glyph names, but Pango does not use that. */
	if (!face->charmap || LAZY(FT_Get_CMap_Format)(face->charmap) < 0)
		die(EXIT_USAGE, "the font %s has no table of Unicode characters", path);
	for (; *text && FT_IS_SCALABLE(face); text = g_utf8_next_char(text))
		if (load(face, g_utf8_get_char(text), FT_LOAD_NO_SCALE))
			die(EXIT_USAGE, "the font %s is damaged: it cannot draw U+%04X", path,
			    g_utf8_get_char(text));
	LAZY(FT_Done_FreeType)(library);
}

FcPattern *font_file_add(const char *path, const char *text)
{
	FcFontSet *added;

	check_file(path);
	check_glyphs(path, text);
	LAZY(FcConfigAppFontAddFile)(NULL, (const FcChar8 *)path);
	added = LAZY(FcConfigGetFonts)(NULL, FcSetApplication);
	if (!added || !added->nfont)
		die(EXIT_USAGE, "the font %s is damaged: fontconfig finds no face in it", path);
	return added->fonts[0];
}
