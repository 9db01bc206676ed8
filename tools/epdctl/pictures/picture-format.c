// SPDX-License-Identifier: GPL-2.0-only
#include <glib.h>

#include "picture-format.h"

#define PNG_SIGNATURE_BYTES 8
#define PNG_CHUNK_OVERHEAD 12
#define JPEG_START_OF_SCAN 0xda
#define BMP_SIZE_AT 2
#define BMP_COMPRESSION_AT 30
#define BMP_RLE8 1
#define BMP_RLE4 2
#define EXIF_ENTRY_BYTES 12
#define EXIF_ORIENTATION 0x0112

static const struct {
	size_t offset;
	const char *magic;
	const char *name;
	const char *loader;
} signatures[] = {
	{ 0, "\x89PNG", "PNG", "png" },
	{ 0, "\xff\xd8\xff", "JPEG", "jpeg" },
	{ 0, "BM", "BMP", "bmp" },
	{ 0, "GIF8", "GIF", "gif" },
	{ 0, "P1", "PNM", "pnm" },
	{ 0, "P2", "PNM", "pnm" },
	{ 0, "P3", "PNM", "pnm" },
	{ 0, "P4", "PNM", "pnm" },
	{ 0, "P5", "PNM", "pnm" },
	{ 0, "P6", "PNM", "pnm" },
	{ 8, "WEBP", "WebP" },
	{ 4, "ftyp", "HEIF, AVIF or video" },
	{ 0, "II*", "TIFF" },
	{ 0, "MM", "TIFF" },
	{ 0, "%PDF", "PDF" },
	{ 0, "<", "HTML or SVG" },
};

static uint32_t read_number(const uint8_t *data, int bytes, bool big_endian)
{
	uint32_t value = 0;

	for (int i = 0; i < bytes; i++)
		value = value << 8 | data[big_endian ? i : bytes - 1 - i];
	return value;
}

static int exif_orientation(const uint8_t *exif, size_t length)
{
	bool big_endian = length && exif[0] == 'M';
	size_t at, entries;

	if (length < 8)
		return 0;
	at = read_number(exif + 4, 4, big_endian);
	if (at > length - 2)
		return 0;
	entries = read_number(exif + at, 2, big_endian);
	for (at += 2; entries-- && length - at >= EXIF_ENTRY_BYTES; at += EXIF_ENTRY_BYTES)
		if (read_number(exif + at, 2, big_endian) == EXIF_ORIENTATION)
			return read_number(exif + at + 8, 2, big_endian);
	return 0;
}

static void inspect_png(struct picture_format *format, const uint8_t *data, size_t length)
{
	size_t at = PNG_SIGNATURE_BYTES;

	while (at + PNG_CHUNK_OVERHEAD <= length) {
		size_t size = read_number(data + at, 4, true);

		if (size > length - at - PNG_CHUNK_OVERHEAD)
			break;
		if (!memcmp(data + at + 4, "IEND", 4))
			return;
		if (!memcmp(data + at + 4, "eXIf", 4))
			format->orientation = exif_orientation(data + at + 8, size);
		at += size + PNG_CHUNK_OVERHEAD;
	}
	format->truncated = true;
}

/* A thumbnail in the headers has an end marker of its own, and phones append data to the end. */
static bool jpeg_is_truncated(const uint8_t *data, size_t length)
{
	size_t at = 2;

	while (at + 4 <= length) {
		bool is_marker = data[at] == 0xff && data[at + 1] != 0xff;

		if (is_marker && data[at + 1] == JPEG_START_OF_SCAN)
			return !memmem(data + at, length - at, "\xff\xd9", 2);
		at += is_marker ? 2 + read_number(data + at + 2, 2, true) : 1;
	}
	return true;
}

/* Run-length coding may leave rows out, so there the stated size of the file has to do. */
static void inspect_bmp(struct picture_format *format, const uint8_t *data, size_t length)
{
	uint32_t compression = 0;

	if (length >= BMP_COMPRESSION_AT + 4)
		compression = read_number(data + BMP_COMPRESSION_AT, 4, false);
	if (compression == BMP_RLE8 || compression == BMP_RLE4)
		format->truncated = length < read_number(data + BMP_SIZE_AT, 4, false);
	else
		format->row_by_row = true;
}

static void inspect_pnm(struct picture_format *format, const uint8_t *data)
{
	format->row_by_row = true;
	format->is_text = data[1] <= '3';
}

struct picture_format picture_format_inspect(const uint8_t *data, size_t length)
{
	struct picture_format format = {};

	for (size_t i = 0; i < G_N_ELEMENTS(signatures) && !format.name; i++) {
		size_t size = strlen(signatures[i].magic);

		if (length >= signatures[i].offset + size &&
		    !memcmp(data + signatures[i].offset, signatures[i].magic, size)) {
			format.name = signatures[i].name;
			format.loader = signatures[i].loader;
		}
	}
	if (!g_strcmp0(format.loader, "png"))
		inspect_png(&format, data, length);
	else if (!g_strcmp0(format.loader, "jpeg"))
		format.truncated = jpeg_is_truncated(data, length);
	else if (!g_strcmp0(format.loader, "bmp"))
		inspect_bmp(&format, data, length);
	else if (!g_strcmp0(format.loader, "pnm"))
		inspect_pnm(&format, data);
	return format;
}
